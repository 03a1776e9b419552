using Osp.Cli;
using Osp.Cli.Shell;
using Osp.Cli.Supervision;

Watchdog.OwnsProcess = true;
return Tool.Run(args, StandardStreams.Output(), StandardStreams.Error());
