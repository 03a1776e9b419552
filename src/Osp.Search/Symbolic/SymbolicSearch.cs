using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic;

/// <summary>Optimal search on sets of states, by cost layers, in slices of time. docs/symbolic.md has the method.</summary>
/// <remarks>It looks only for plans better than the incumbent. Dispose it: until it ends it holds a parked thread.</remarks>
internal sealed class SymbolicSearch : IDisposable
{
    private const int MaxCases = 1024;
    private const int MaxVariables = 100_000;
    private const int StackBytesPerBit = 2048;
    private const int OperatorsPerHeadStart = 10_000;

    private readonly Findings _findings = new();
    private readonly Coroutine _coroutine;
    private readonly OrderContest _contest;

    /// <param name="task">A task for which <see cref="WhyNot"/> is null.</param>
    /// <param name="account">Where the memory comes from. All of it is returned when the search ends or is disposed.</param>
    /// <param name="options">For ablation and tests.</param>
    public SymbolicSearch(OspTask task, MemoryAccount account, SymbolicOptions? options = null)
    {
        if (WhyNot(task) is { } reason)
            throw new ArgumentException(reason, nameof(task));
        long bits = task.Variables.Sum(static variable => 1L + int.Log2(variable.Size - 1));
        _coroutine = new Coroutine(Run, () => IsAtStepLimit, (int)Math.Min(1 << 30, (1 << 20) + (bits * StackBytesPerBit)));
        options ??= new SymbolicOptions();
        options = options with { HeadStart = options.HeadStart * (1 + (task.Operators.Length / OperatorsPerHeadStart)) };
        _contest = new OrderContest(task, account, options, _coroutine, _findings);
    }

    /// <summary>Whether it is proven that no plan is better than both <see cref="Utility"/> and every incumbent given.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Whether it has stopped for good without that proof.</summary>
    public bool IsOutOfMemory { get; private set; }

    /// <summary>Whether it has found a plan that was better than the incumbent at the time.</summary>
    public bool HasPlan => !_findings.Plan.IsDefault;

    /// <summary>The operators of its best plan, which is a cheapest one of its utility.</summary>
    public ImmutableArray<int> Plan => HasPlan ? _findings.Plan : [];

    /// <summary>The plan's utility, the constant included; <see cref="long.MinValue"/> without a plan.</summary>
    public long Utility => _findings.Utility;

    public long Cost => _findings.Cost;

    /// <summary>The cost up to which the forward layers are complete, or -1: no plan within it is better than both <see cref="Utility"/> and the incumbent.</summary>
    public long CompleteCost => _contest.Champion?.ForwardCost ?? -1;

    /// <summary>The cost up to which the backward layers are complete, or -1. Little is left to do once it and <see cref="CompleteCost"/> add up to the bound.</summary>
    public long BackwardCost => _contest.Champion?.BackwardCost ?? -1;

    /// <summary>The states in the forward layers: what explicit search without pruning stores to get to <see cref="CompleteCost"/>.</summary>
    public double ForwardStates => Layers.Sum(static layer => layer.Direction == Direction.Forward ? layer.States : 0);

    /// <summary>The layers so far, as they were completed. A change of variable order replaces the list and drops the backward ones.</summary>
    public IReadOnlyList<LayerReport> Layers => _contest.Champion?.Layers ?? [];

    /// <summary>The work so far, in a unit that is the same in every run.</summary>
    public long Steps => _contest.Steps;

    /// <summary>It pauses once <see cref="Steps"/> reaches this, at a point that no clock decides.</summary>
    public long StepLimit { get; set; } = long.MaxValue;

    public bool IsAtStepLimit => Steps >= StepLimit;

    /// <summary>The time spent in <see cref="Advance"/>.</summary>
    public TimeSpan Elapsed => _coroutine.Elapsed;

    /// <summary>Why symbolic search cannot take a task, as a sentence; null when it can.</summary>
    public static string? WhyNot(OspTask task)
    {
        if (task.Variables.Any(static variable => variable.IsDerived))
            return "Symbolic search does not support derived predicates.";
        if (task.Variables.Length > MaxVariables)
            return $"Symbolic search supports at most {MaxVariables} variables.";
        foreach (GroundOperator action in task.Operators)
        {
            if (action.Effects.Any(static effect => !effect.Conditions.IsEmpty) && Cases(action) > MaxCases)
                return $"Symbolic search does not support {action.Name}: the conditions of its effects can fall in more than {MaxCases} ways.";
        }

        return null;

        double Cases(GroundOperator action) => action.Effects
            .SelectMany(static effect => effect.Conditions)
            .Distinct()
            .GroupBy(static fact => fact.Variable)
            .Aggregate(1.0, (cases, facts) => cases * Math.Min(facts.Count() + 1, task.Variables[facts.Key].Size));
    }

    /// <summary>Works until it ends, or until just after the deadline or the cancellation; neither throws, and no work is lost.</summary>
    /// <param name="deadline">A <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
    /// <param name="incumbent">The utility to beat, or <see cref="long.MinValue"/>. The highest ever given counts. One less than a known utility asks for the cheapest plan that has it.</param>
    /// <param name="cancellation">Ends the slice.</param>
    public void Advance(long deadline, long incumbent, CancellationToken cancellation = default)
    {
        _findings.Incumbent = Math.Max(_findings.Incumbent, incumbent);
        _coroutine.Resume(deadline, cancellation);
    }

    public void Dispose()
    {
        _coroutine.Dispose();
        _contest.Dispose();
    }

    private void Run()
    {
        try
        {
            _contest.Run();
            IsFinished = true;
        }
        catch (MemoryLimitException)
        {
            IsOutOfMemory = true;
        }
        finally
        {
            _contest.Dispose();
        }
    }
}
