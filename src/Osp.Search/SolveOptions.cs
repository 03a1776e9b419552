using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Heuristics;
using Osp.Search.Tasks;

namespace Osp.Search;

/// <summary>The search algorithm.</summary>
public enum SearchKind
{
    /// <summary>Best-first branch and bound.</summary>
    BranchAndBound,

    /// <summary>A* over the soft-goals task: the heuristic orders as well as prunes.</summary>
    AStar,
}

/// <summary>How to search, and when to stop.</summary>
public sealed record SolveOptions
{
    /// <summary>The defaults: the automatic heuristic, one thread and no limit but the machine's memory.</summary>
    public static SolveOptions Default { get; } = new();

    /// <summary>The heuristic that prunes: one of <see cref="HeuristicNames.All"/>.</summary>
    public string Heuristic { get; init; } = HeuristicNames.Auto;

    /// <summary>The heuristic that orders. The default, blind, expands the cheapest node first.</summary>
    public string Guidance { get; init; } = HeuristicNames.Blind;

    /// <summary>Builds an admissible heuristic of your own, which then prunes in place of <see cref="Heuristic"/>.</summary>
    /// <remarks>A task with fluents is given relaxed to one budget, and without penalties. The search takes those off the bounds itself.</remarks>
    public Func<OspTask, BuildBudget, IOspHeuristic>? CustomHeuristic { get; init; }

    /// <summary>The search algorithm.</summary>
    public SearchKind Search { get; init; }

    /// <summary>Among the plans of the highest utility, find the one of least cost.</summary>
    public bool Cheapest { get; init; }

    /// <summary>The most time to spend searching. The pauses between time slices do not count.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most bytes that the planner may hold. The default is three quarters of the machine's or container's memory.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Stop once this many states are expanded. The search works in batches, and finishes the one that it is in.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>The threads that a long search may use, with the automatic or the blind heuristic.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Gets a report about ten times a second, on the thread that searches.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }

    /// <summary>Parts of the automatic search to switch off, to measure what they are worth.</summary>
    public Techniques Without { get; init; }

    /// <summary>An integer-programming solver for the automatic search to call on. The package OspCompiled.OrTools has one.</summary>
    public IntegerSolver? IntegerSolver { get; init; }

    /// <summary>The successors that the automatic search makes before it prepares anything: a few milliseconds. Tests lower it.</summary>
    internal long FirstInvestment { get; init; } = 50_000;

    /// <summary>Find the best plan at every budget up to the bound.</summary>
    internal bool TradeOff { get; init; }

    /// <summary>With <see cref="TradeOff"/>: the resource whose use the curve is drawn over, in place of the cost. It must be a plain budget.</summary>
    internal int? TradeOffResource { get; init; }

    /// <summary>Builds a heuristic that sees the labels, in place of all others.</summary>
    internal Func<TaskView, IEvaluator>? Evaluator { get; init; }

    /// <summary>Whether the platform can start a thread. Without, every technique runs on the caller's.</summary>
    internal bool HasThreads { get; init; } = !OperatingSystem.IsBrowser() && !OperatingSystem.IsWasi();

    /// <summary>The most bytes that the whole process may take.</summary>
    internal long? ProcessMemoryLimit { get; init; }

    internal bool Uses(Techniques technique) => (Without & technique) == 0;

    /// <summary>Throws for options that make no sense.</summary>
    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(TimeLimit ?? TimeSpan.Zero, TimeSpan.Zero, nameof(TimeLimit));
        ArgumentOutOfRangeException.ThrowIfNegative(MemoryLimit ?? 0, nameof(MemoryLimit));
        ArgumentOutOfRangeException.ThrowIfNegative(NodeLimit ?? 0, nameof(NodeLimit));
        HeuristicNames.Check(Heuristic);
        HeuristicNames.Check(Guidance);
    }
}
