using Osp.Cli;
using Osp.Cli.Commands;
using Osp.Cli.Native;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;

// Any spelling of `--engine compiled` ends in that word. A file that does too only starts more slowly.
bool isPlanning = args is [var name, ..] && Array.Exists(PlanningCommands.List, command => command.Name == name);
if (!isPlanning || Array.Exists(args, word => word.EndsWith("compiled", StringComparison.OrdinalIgnoreCase)))
    return ManagedTool.TakeOver(args);

Watchdog.OwnsProcess = true;
return Tool.Run(args, StandardStreams.Output(), StandardStreams.Error(), PlanningCommands.List);
