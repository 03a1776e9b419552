using System.Text.Json.Serialization;
using Osp.Bench.Experiments;
using Osp.Bench.Tasks;

namespace Osp.Bench.Results;

[JsonConverter(typeof(WordConverter<RunStatus>))]
internal enum RunStatus { Optimal, Unsolvable, Exhausted, Satisficing, Incomplete, Timeout, Memory, Hang, Crash, Refused, Invalid }

[JsonConverter(typeof(WordConverter<MetricDirection>))]
internal enum MetricDirection { Minimize, Maximize }

/// <summary>One line of a results file. This is a stored format, described in docs/experiments.md: add fields, and change none.</summary>
internal sealed record RunRecord(int Version, string Task, string Configuration, RunStatus Status)
{
    public const int CurrentVersion = 1;

    /// <summary>The configuration's place in the experiment. Runs end in any order, and reports keep the user's.</summary>
    public int Position { get; init; }

    /// <summary>From the task's own file, where its name does not tell.</summary>
    public string? Suite { get; init; }

    public string? Cause { get; init; }

    public int? ExitCode { get; init; }

    public decimal? Utility { get; init; }

    public decimal? Cost { get; init; }

    public decimal? UpperBound { get; init; }

    public decimal? Metric { get; init; }

    public decimal? MetricBound { get; init; }

    /// <summary>Present when the task's objective is its metric. Known only once a plan has been validated.</summary>
    public MetricDirection? Direction { get; init; }

    public decimal? InitialUpperBound { get; init; }

    public decimal? MaxUtility { get; init; }

    public long? Expanded { get; init; }

    public long? Generated { get; init; }

    public long? Stored { get; init; }

    public long? PeakMemoryBytes { get; init; }

    public double? TranslateSeconds { get; init; }

    public double? CompileSeconds { get; init; }

    public double? SearchSeconds { get; init; }

    public double? CpuSeconds { get; init; }

    /// <summary>What <c>osp solve</c> was given, as its share of the cores or by its flags.</summary>
    public int? Threads { get; init; }

    public required double WallSeconds { get; init; }

    /// <summary>The task asks for the cheapest plan. Known only once a plan has been validated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Classical { get; init; }

    /// <summary>Present only when it has been validated.</summary>
    public string[]? Plan { get; init; }

    public DateTime Finished { get; init; }

    public required string Product { get; init; }

    public required RunSettings Settings { get; init; }

    public required RunInputs Inputs { get; init; }

    public required Machine Machine { get; init; }

    [JsonIgnore]
    public bool IsSolved => Status is RunStatus.Optimal or RunStatus.Unsolvable or RunStatus.Exhausted;

    /// <summary>Something went wrong, other than stopping without a proof in good order.</summary>
    [JsonIgnore]
    public bool IsFault => Status is RunStatus.Hang or RunStatus.Crash or RunStatus.Refused or RunStatus.Invalid;

    /// <summary>Where reports count the task.</summary>
    public (string Domain, string? Suite, string Problem) Place()
    {
        (string domain, string? suite, string problem) = TaskNames.Split(Task);
        return (domain, suite ?? Suite, problem);
    }
}

/// <summary>All that must be the same for two runs to count as one configuration's.</summary>
internal sealed record RunSettings(string[] Command, string DefinitionHash, string ProgramHash, double TimeLimit, int MemoryLimit)
{
    [JsonIgnore]
    public RunLimits Limits => new(TimeLimit, MemoryLimit);

    /// <summary>What has changed since <paramref name="old"/>, in words; null when nothing has.</summary>
    public string? ChangeSince(RunSettings old)
    {
        if (Limits != old.Limits)
            return $"the limits were {old.Limits}, and are now {Limits}";
        if (!Command.SequenceEqual(old.Command))
            return $"the command was '{string.Join(' ', old.Command)}', and is now '{string.Join(' ', Command)}'";
        if (DefinitionHash != old.DefinitionHash)
            return "its definition has changed";
        return ProgramHash != old.ProgramHash ? "the planner is another build" : null;
    }
}

/// <summary>SHA-256 hashes of the task's files, and of whatever else this configuration read for it.</summary>
internal sealed record RunInputs(string Domain, string Problem, string? Other = null)
{
    public bool IsSameTask(RunInputs other) => Domain == other.Domain && Problem == other.Problem;
}
