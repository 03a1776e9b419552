using Osp.Cli.Shell;
using Osp.Cli.Supervision;
using Osp.Pddl.Lifted;
using Osp.Search;
using Osp.Search.Scheduling;

namespace Osp.Cli.Solving;

/// <summary>How a solve ended. A number is null where the run was stopped before it could be known.</summary>
internal sealed record Outcome
{
    /// <summary>None when the search ran to its end.</summary>
    public StopReasons Stop { get; init; }

    public LiftedProblem? Problem { get; init; }

    public Answer? Answer { get; init; }

    /// <summary>Only from a search for the whole trade-off.</summary>
    public Curve? Curve { get; init; }

    public decimal? UpperBound { get; init; }

    public decimal? MetricBound { get; init; }

    /// <summary>Whether plans are judged by the problem's metric, and not by utility or by cost alone.</summary>
    public bool IsMetric => Problem?.Metric is { IsPlainCost: false };

    /// <summary>What ran, if that was asked for.</summary>
    public List<TechniqueReport>? Techniques { get; init; }

    public decimal? InitialUpperBound { get; init; }

    public decimal? MaxUtility { get; init; }

    public SearchStatistics Statistics { get; init; }

    public required PhaseClock Clock { get; init; }

    public long PeakMemoryBytes { get; init; }

    public string Status => Stop switch
    {
        StopReasons.None => Answer is null ? "unsolvable" : "optimal",
        _ when Stop.HasFlag(StopReasons.Signal) => "cancelled",
        _ when Stop.HasFlag(StopReasons.Memory) => "memory",
        _ => "timeout",
    };

    /// <summary>What stopped the run, and in which phase.</summary>
    public string Stopped => $"{Status switch { "memory" => "Stopped at the memory limit", "timeout" => "Stopped at the time limit", _ => "Interrupted" }} while {Clock.Phase.ToString().ToLowerInvariant()}";

    public int Exit => (Stop.HasFlag(StopReasons.Memory), (Stop & ~StopReasons.Memory) != 0, Answer is not null) switch
    {
        (false, false, true) => ExitCode.Success,
        (false, false, false) => ExitCode.Unsolvable,
        (true, false, true) => ExitCode.PlanButOutOfMemory,
        (false, true, true) => ExitCode.PlanButOutOfTime,
        (true, true, true) => ExitCode.PlanButOutOfBoth,
        (true, _, false) when Clock.Phase == Phase.Translating => ExitCode.TranslationOutOfMemory,
        (false, true, false) when Clock.Phase == Phase.Translating => ExitCode.TranslationOutOfTime,
        (true, false, false) => ExitCode.SearchOutOfMemory,
        (false, true, false) => ExitCode.SearchOutOfTime,
        (true, true, false) => ExitCode.SearchOutOfBoth,
    };
}
