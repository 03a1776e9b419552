using System.Diagnostics;
using Osp.Model;
using Osp.Runtime;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Scheduling;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search;

/// <summary>Finds optimal plans for one ground task. Its numbers are in the task's units.</summary>
/// <remarks>A planner keeps its memory from one solve to the next. It is for one thread at a time, and shares nothing that changes with other planners.</remarks>
public sealed partial class Planner : IDisposable
{
    private readonly Situation _situation;
    private readonly SearchScope _scope;
    private readonly Director _director;
    private bool _isDisposed;

    private Planner(OspTask task, Situation situation, SearchScope scope, SolveOptions options)
    {
        (Task, _situation, _scope, _director, Options) = (task, situation, scope, new Director(scope), options);
        scope.Memory.LeaveToOwner();
    }

    /// <summary>A search that was dropped between two slices may have a parked thread, which would keep all its memory alive.</summary>
    ~Planner() => Free();

    /// <summary>The task.</summary>
    public OspTask Task { get; }

    /// <summary>The options of the next search.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or names no heuristic.</exception>
    public SolveOptions Options
    {
        get;
        set
        {
            if (!ReferenceEquals(field, value))
                value.Validate();
            field = value;
        }
    }

    /// <summary>How far the search has come.</summary>
    public SolveStatus Status { get; private set; }

    /// <summary>Whether a plan is known. Only a hard goal can make this false after a search has begun.</summary>
    public bool HasPlan => Incumbent.HasPlan;

    /// <summary>The best plan so far, as indices into the task's operators. It is valid until the search goes on.</summary>
    public ReadOnlySpan<int> Plan => Traced.Plan;

    /// <summary>The utility of <see cref="Plan"/>. In a task with a metric, that is net of what its steps take off the metric.</summary>
    public long Utility
    {
        get
        {
            long utility = Incumbent.PlanUtility;
            GC.KeepAlive(this);
            return utility;
        }
    }

    /// <summary>The cost of <see cref="Plan"/>.</summary>
    public long Cost => Traced.OwnCost;

    /// <summary>No plan has more utility than this. It is <see cref="long.MaxValue"/> while steps may go on improving a metric with no known limit.</summary>
    public long UpperBound => Presentable(Incumbent.UpperBound);

    /// <summary>The pruning heuristic's value in the start state.</summary>
    public long InitialUpperBound => Presentable(Incumbent.InitialUpperBound);

    /// <summary>The paper's M: the utility of every variable at its best.</summary>
    public long MaxUtility => _scope.View.MaxUtility;

    /// <summary>The work of the present search.</summary>
    public SearchStatistics Statistics => new(_scope.Control.Expanded, _scope.Control.Generated, _scope.Control.Stored, _scope.Memory.Used, Stopwatch.GetElapsedTime(0, _elapsed));

    /// <summary>Whether <see cref="UpperBound"/> is finite.</summary>
    internal bool HasUpperBound => Incumbent.UpperBound != PathValue.Unlimited;

    /// <summary>What the next search solves. Edit it only between searches.</summary>
    internal Situation Situation
    {
        get
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            return _situation;
        }
    }

    /// <summary>With <see cref="SolveOptions.TradeOff"/>: the best plans by rising cost, or by rising use of <see cref="SolveOptions.TradeOffResource"/>.</summary>
    internal IReadOnlyList<CurvePoint> Curve => Incumbent.Curve.Points;

    internal MemoryAccount Memory => _scope.Memory;

    /// <summary>The code that makes the successors.</summary>
    internal Kernel Kernel => _scope.Space.Kernel;

    private Incumbent Incumbent
    {
        get
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            return _scope.Incumbent;
        }
    }

    /// <summary>Tracing a plan reads native memory, which the finalizer must not free meanwhile.</summary>
    private Incumbent Traced
    {
        get
        {
            Incumbent incumbent = Incumbent;
            incumbent.Trace();
            GC.KeepAlive(this);
            return incumbent;
        }
    }

    /// <summary>Creates a planner that runs the task from tables.</summary>
    public static Planner Create(OspTask task) => Create(task, null);

    /// <summary>Creates a planner that runs the task from tables.</summary>
    public static Planner Create(OspTask task, SolveOptions? options) => Create(task, new TableTask(task), options);

    /// <summary>Creates a planner that runs generated code.</summary>
    public static Planner Create<TTask>()
        where TTask : struct, ICompiledTask => Create<TTask>(null);

    /// <summary>Creates a planner that runs generated code.</summary>
    public static Planner Create<TTask>(SolveOptions? options)
        where TTask : struct, ICompiledTask => Create(default(TTask).Model, default(TTask), options);

    /// <summary>Frees the planner's native memory.</summary>
    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    /// <summary>Creates a planner over a task's packed form, which must have been made from that task.</summary>
    internal static Planner Create<TTask>(OspTask task, TTask packed, SolveOptions? options)
        where TTask : struct, IPackedTask
    {
        (options ??= SolveOptions.Default).Validate();
        (var situation, var memory) = (new Situation(task), new MemoryAccount());
        var view = new TaskView(task, situation, packed.EffectMasks, packed.StateDeltaCosts, memory);
        view.Rules.Use(packed);
        return new Planner(task, situation, new SearchScope(new StateSpace(view, memory, new Kernel<TTask>(packed))), options);
    }

    /// <summary>From now on a search starts from the plan, the proof and the tables of the last long one, as far as they still hold.</summary>
    internal void BuildOnEarlierSolves() => _scope.Legacy.IsWanted = true;

    /// <summary>Carries on with code generated for the same task. Any thread may call this, also in the middle of a search.</summary>
    internal void SwitchTo<TTask>()
        where TTask : struct, IPackedTask
    {
        _scope.View.Rules.Use(default(TTask));
        _scope.Space.Kernel = new Kernel<TTask>(default);
    }

    /// <summary>What has run in the present search, for how long, and what it pruned or found. The engine comes first. Only on the searching thread.</summary>
    internal List<TechniqueReport> Report()
    {
        List<TechniqueReport> activities = _director.Report();
        TimeSpan rest = activities.Aggregate(Statistics.Elapsed, (time, activity) => time - activity.Time);
        string text = FormattableString.Invariant($"expanded {Statistics.Expanded:N0} states; the step bound pruned {_scope.Control.Spared.Dropped:N0} successors");
        activities.Insert(0, new TechniqueReport(Techniques.StepBound, "branch and bound", rest < TimeSpan.Zero ? TimeSpan.Zero : rest, TimeSpan.Zero, new Achievement(_scope.Control.Spared.Dropped, text)));
        if (_scope.Control.Spared.Skipped is > 0 and long skipped)
            activities.Insert(1, new TechniqueReport(Techniques.MovePruning, "move pruning", default, default, new Achievement(skipped, FormattableString.Invariant($"skipped {skipped:N0} successors"))));
        return activities;
    }

    /// <summary>The value of each variable at the end of <see cref="Plan"/>.</summary>
    internal int[] EndValues()
    {
        TaskView view = _scope.View;
        (ulong[] state, ulong[] next, int[] values) = (view.Start.ToArray(), new ulong[view.Words], new int[view.Variables.Length]);
        foreach (int action in Plan)
        {
            view.Table.Apply(action, state, next);
            (state, next) = (next, state);
        }

        view.Layout.Unpack(state, values);
        return values;
    }

    private void Free()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        _director?.End();
        _scope?.Memory.Dispose();
    }

    /// <summary>Where no plan exists every number is a bound; 0 reads better than the least long.</summary>
    private long Presentable(long bound) => bound == long.MinValue ? Math.Min(0, MaxUtility) : bound;
}
