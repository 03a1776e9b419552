using System.Diagnostics;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Evaluators;
using Osp.Search.Heuristics;
using Osp.Search.MultiCost;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>Builds named heuristics within the limits, and keeps them while the situation stays the same.</summary>
internal sealed class HeuristicCache(SearchScope scope)
{
    private static readonly TimeSpan LongestBuild = TimeSpan.FromSeconds(60);

    private readonly Dictionary<object, IEvaluator> _forUtility = [];
    private readonly Dictionary<string, NodeOrder> _forCost = [];
    private readonly StepEvaluator _step = new(scope.View);
    private readonly ulong[] _start = new ulong[scope.View.Layout.Words];
    private (long Revision, long Bound) _builtFor;
    private BackgroundBuild? _build;

    public IEvaluator ForUtility(string name) => HeuristicNames.IsFromPaper(name)
        ? Get(_forUtility, name, static (name, view, budget) => new OspEvaluator(view, PaperHeuristics.Create((string)name, view.Relaxed, budget)))
        : _step;

    public IEvaluator Custom(Func<OspTask, BuildBudget, IOspHeuristic> create) =>
        Get(_forUtility, create, static (create, view, budget) => new OspEvaluator(view, ((Func<OspTask, BuildBudget, IOspHeuristic>)create)(view.Relaxed, budget)));

    public NodeOrder ForCost(string name) => Get(_forCost, name, static (name, view, budget) => new CostOrder(view, PaperHeuristics.CreateForCost(name, view.Relaxed, budget)));

    /// <summary>In short slices, builds one of the paper's heuristics on another thread and waits until the slice ends; true once asking for it takes no time.</summary>
    public bool TryPrepare(string name, bool forCost)
    {
        RunControl control = scope.Control;
        if (!HeuristicNames.IsFromPaper(name) || !control.HasThreads || (control.IsLongSlice && _build is null))
            return true;
        DropIfStale();
        if (forCost ? _forCost.ContainsKey(name) : _forUtility.ContainsKey(name))
            return true;
        _build ??= StartBuilding(name, forCost);
        if (!_build.WaitUntil(control.NextPause, control.Cancellation))
            return false;
        object heuristic = _build.Result;
        StopBuilding();
        if (forCost)
            _forCost[name] = new CostOrder(scope.View, (IMcfHeuristic)heuristic);
        else
            _forUtility[name] = new OspEvaluator(scope.View, (IOspHeuristic)heuristic);
        return true;
    }

    public void StopBuilding()
    {
        _build?.Dispose();
        _build = null;
    }

    private BackgroundBuild StartBuilding(string name, bool forCost)
    {
        OspTask task = scope.View.Relaxed;
        return new BackgroundBuild(budget => forCost ? PaperHeuristics.CreateForCost(name, task, budget) : PaperHeuristics.Create(name, task, budget), Budget());
    }

    private THeuristic Get<TKey, THeuristic>(Dictionary<TKey, THeuristic> built, TKey key, Func<TKey, TaskView, BuildBudget, THeuristic> create)
        where TKey : notnull
    {
        DropIfStale();
        if (!built.TryGetValue(key, out THeuristic? heuristic))
            built[key] = heuristic = create(key, scope.View, Budget());
        return heuristic;
    }

    private void DropIfStale()
    {
        TaskView view = scope.View;
        if (_builtFor == (view.Revision, view.Costs.Bound) && view.Start.StartsWith(_start))
            return;
        _forUtility.Clear();
        _forCost.Clear();
        _builtFor = (view.Revision, view.Costs.Bound);
        view.Start[.._start.Length].CopyTo(_start);
    }

    /// <summary>A third of the time and half of the memory that are left; the search needs the rest.</summary>
    private BuildBudget Budget()
    {
        RunControl control = scope.Control;
        TimeSpan time = control.Deadline == long.MaxValue ? LongestBuild : Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), control.Deadline) / 3;
        return new BuildBudget(time < LongestBuild ? time : LongestBuild, Math.Max(0, scope.Memory.Available / 2), control.Cancellation);
    }
}
