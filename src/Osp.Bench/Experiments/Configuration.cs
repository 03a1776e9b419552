using System.Text.Json;
using System.Text.Json.Serialization;
using Osp.Bench.Results;

namespace Osp.Bench.Experiments;

/// <summary>A named way to solve a task: <c>osp solve</c> with flags, or another planner's command.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Configuration(
    string Name,
    string[]? Flags = null,
    Template[]? Command = null,
    Template? Stdin = null,
    string? PlanFile = null,
    bool Json = false,
    Dictionary<int, RunStatus>? ExitCodes = null,
    Dictionary<Measure, OutputPattern>? Patterns = null) : IJsonOnDeserialized
{
    private static readonly string[] ReservedFlags = ["--bound", "--json", "--time-limit", "--memory-limit"];

    void IJsonOnDeserialized.OnDeserialized()
    {
        if (Mistake() is { } mistake)
            throw new JsonException($"Configuration '{Name}': {mistake}");
    }

    private string? Mistake()
    {
        if (string.IsNullOrWhiteSpace(Name))
            return "the name is empty.";
        if (Command is null)
        {
            if (Stdin is not null || PlanFile is not null || Json || ExitCodes is not null || Patterns is not null)
                return "'stdin', 'planFile', 'json', 'exitCodes' and 'patterns' need a 'command'.";
            if (Flags is not null && Array.IndexOf(Flags, null) >= 0)
                return "a flag is null.";
            return Flags?.FirstOrDefault(flag => ReservedFlags.Contains(flag.Split('=', ':')[0])) is { } reserved
                ? $"{reserved} is not for a configuration to set: all runs share the tasks and the limits."
                : null;
        }

        if (Flags is not null)
            return "give 'flags' or 'command', not both.";
        if (Command.Length == 0 || Command[0].Placeholders.Any(placeholder => placeholder.Slot is not (Slot.Here or Slot.Environment)))
            return "'command' must start with a program, the same for every task.";
        if (Json && (Patterns is not null || PlanFile is not null || ExitCodes is not null))
            return "'json' replaces 'patterns', 'planFile' and 'exitCodes'.";
        return PlanFile is not null && (PlanFile.Length == 0 || Path.IsPathRooted(PlanFile) || PlanFile.Split('/', '\\').Contains(".."))
            ? "'planFile' must lie within the run's working folder."
            : null;
    }
}
