using System.Diagnostics;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Evaluators;
using Osp.Search.Heuristics;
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

    public IEvaluator ForUtility(string name) => HeuristicNames.IsFromPaper(name)
        ? Get(_forUtility, name, static (name, view, budget) => new OspEvaluator(view, PaperHeuristics.Create((string)name, view.Relaxed, budget)))
        : _step;

    public IEvaluator Custom(Func<OspTask, BuildBudget, IOspHeuristic> create) =>
        Get(_forUtility, create, static (create, view, budget) => new OspEvaluator(view, ((Func<OspTask, BuildBudget, IOspHeuristic>)create)(view.Relaxed, budget)));

    public NodeOrder ForCost(string name) => Get(_forCost, name, static (name, view, budget) => new CostOrder(view, PaperHeuristics.CreateForCost(name, view.Relaxed, budget)));

    private THeuristic Get<TKey, THeuristic>(Dictionary<TKey, THeuristic> built, TKey key, Func<TKey, TaskView, BuildBudget, THeuristic> create)
        where TKey : notnull
    {
        TaskView view = scope.View;
        if (_builtFor != (view.Revision, view.Costs.Bound) || !view.Start.StartsWith(_start))
        {
            _forUtility.Clear();
            _forCost.Clear();
            _builtFor = (view.Revision, view.Costs.Bound);
            view.Start[.._start.Length].CopyTo(_start);
        }

        if (!built.TryGetValue(key, out THeuristic? heuristic))
            built[key] = heuristic = create(key, view, Budget());
        return heuristic;
    }

    /// <summary>A third of the time and half of the memory that are left; the search needs the rest.</summary>
    private BuildBudget Budget()
    {
        RunControl control = scope.Control;
        TimeSpan time = control.Deadline == long.MaxValue ? LongestBuild : Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), control.Deadline) / 3;
        return new BuildBudget(time < LongestBuild ? time : LongestBuild, Math.Max(0, scope.Memory.Available / 2), control.Cancellation);
    }
}
