using System.Diagnostics;
using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic;

/// <summary>Optimal search on sets of states, by cost layers, in slices of time. docs/symbolic.md has the method.</summary>
/// <remarks>It looks only for plans better than the incumbent. Dispose it: until it ends it holds a parked thread for each direction.</remarks>
internal sealed class SymbolicSearch : IDisposable
{
    private const int MaxCases = 1024;
    private const int MaxVariables = 100_000;
    private const int StackBytesPerBit = 2048;
    private const int OperatorsPerHeadStart = 10_000;
    private const double LeastBackwardShare = 0.5, MostBackwardShare = 2;

    /// <summary>A direction that is this far ahead of its share is not worth a thread.</summary>
    private const double Lead = 1.15;

    private readonly Findings _findings = new();
    private readonly SymbolicOptions _options;
    private readonly Coroutine _forward;
    private readonly Coroutine _backward;
    private readonly OrderContest _contest;
    private readonly Pursuer _pursuer;
    private Coroutine _inTurn;
    private long _turnEnd;
    private bool _isBeside;

    /// <param name="task">A task for which <see cref="WhyNot"/> is null.</param>
    /// <param name="account">Where the memory comes from. All of it is returned when the search ends or is disposed.</param>
    /// <param name="options">For ablation and tests.</param>
    public SymbolicSearch(OspTask task, MemoryAccount account, SymbolicOptions? options = null)
    {
        if (WhyNot(task, options) is { } reason)
            throw new ArgumentException(reason, nameof(task));
        long bits = task.Variables.Sum(static variable => 1L + int.Log2(variable.Size - 1));
        int stack = (int)Math.Min(1 << 30, (1 << 20) + (bits * StackBytesPerBit));
        options ??= new SymbolicOptions();
        _options = options with { HeadStart = options.HeadStart * (1 + (task.Operators.Length / OperatorsPerHeadStart)) };
        _inTurn = _forward = new Coroutine(RunForward, HasDoneEnough, stack);
        _backward = new Coroutine(() => _pursuer!.Run(), HasDoneEnough, stack);
        _contest = new OrderContest(task, account, _options, _forward, _findings);
        _pursuer = new Pursuer(task, account, _options, _backward, _findings);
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
    public long CompleteCost => _findings.Meeting?.ForwardCost ?? -1;

    /// <summary>The cost up to which the backward layers are complete, or -1. Little is left to do once it and <see cref="CompleteCost"/> add up to the bound.</summary>
    public long BackwardCost => _findings.Meeting?.BackwardCost ?? -1;

    /// <summary>The forward layers so far.</summary>
    public IReadOnlyList<LayerReport> Layers => _contest.Champion?.Layers ?? [];

    /// <summary>The work so far, in a unit that is the same in every run.</summary>
    public long Steps => _contest.Steps + _pursuer.Steps;

    /// <summary><see cref="Advance"/> pauses once <see cref="Steps"/> reaches this, at a point that no clock decides.</summary>
    public long StepLimit { get; set; } = long.MaxValue;

    public bool IsAtStepLimit => Steps >= StepLimit;

    /// <summary>The backward search's steps over those that it is due: more are due, the more ground it has gained in comparison.</summary>
    private double BackwardProgress => _contest.Champion is { } forward && _contest.Steps >= _options.HeadStart && _pursuer.HasWork
        ? _pursuer.StepsInThisOrder / ((forward.Steps + 1) * _options.BackwardWeight * Math.Clamp(2.0 * BackwardCost / Math.Max(1, CompleteCost), LeastBackwardShare, MostBackwardShare))
        : double.PositiveInfinity;

    /// <summary>Why symbolic search cannot take a task, as a sentence; null when it can.</summary>
    public static string? WhyNot(OspTask task, SymbolicOptions? options = null)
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

    /// <summary>Works in both directions by turns until it ends, or until just after the deadline or the cancellation; neither throws, and no work is lost.</summary>
    /// <param name="deadline">A <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
    /// <param name="incumbent">The utility to beat, or <see cref="long.MinValue"/>. The highest ever given counts. One less than a known utility asks for the cheapest plan that has it.</param>
    /// <param name="cancellation">Ends the slice.</param>
    public void Advance(long deadline, long incumbent, CancellationToken cancellation = default)
    {
        _findings.Incumbent = Math.Max(_findings.Incumbent, incumbent);
        do
        {
            if (Steps >= _turnEnd || (_inTurn == _backward && !_pursuer.HasWork))
                (_inTurn, _turnEnd) = (BackwardProgress < 1 ? _backward : _forward, Steps + 1 + Math.Max(_options.HeadStart / 4, Steps / 32));
            _inTurn.Start(deadline, cancellation);
            Wait();
        }
        while (!_forward.HasEnded && !IsAtStepLimit && !cancellation.IsCancellationRequested && Stopwatch.GetTimestamp() < deadline);
    }

    /// <summary>As <see cref="Advance"/>, but beside the caller, who must call <see cref="EndBy"/> before any other use. Returns the threads that it took.</summary>
    public int StartBeside(int threads, long deadline, long incumbent, CancellationToken cancellation = default)
    {
        _findings.Incumbent = Math.Max(_findings.Incumbent, incumbent);
        double progress = BackwardProgress;
        bool takesTwo = threads > 1 && progress is > 1 / Lead and < Lead;
        _isBeside = true;
        if (takesTwo || progress < 1)
            _backward.Start(deadline, cancellation);
        if (takesTwo || progress >= 1)
            _forward.Start(deadline, cancellation);
        return takesTwo ? 2 : 1;
    }

    /// <summary>Waits for the end of the work beside the caller, which is now to stop at this deadline.</summary>
    public void EndBy(long deadline)
    {
        _forward.EndBy(deadline);
        _backward.EndBy(deadline);
        Wait();
    }

    public void Dispose()
    {
        _forward.Dispose();
        _backward.Dispose();
        _contest.Dispose();
        _pursuer.Dispose();
    }

    private void Wait()
    {
        _forward.Wait();
        if (_forward.HasEnded)
            Dispose();
        _backward.Wait();
        _isBeside = false;
    }

    private bool HasDoneEnough() => !_isBeside && Steps >= Math.Min(StepLimit, _turnEnd);

    private void RunForward()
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
    }
}
