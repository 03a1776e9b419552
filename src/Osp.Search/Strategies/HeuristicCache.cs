using System.Diagnostics;
using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Heuristics;

namespace Osp.Search.Strategies;

/// <summary>Builds named heuristics within the limits, and keeps them while the situation stays the same.</summary>
internal sealed class HeuristicCache(SearchContext context)
{
    private static readonly TimeSpan LongestBuild = TimeSpan.FromSeconds(60);

    private readonly Dictionary<object, IOspHeuristic> _forUtility = [];
    private readonly Dictionary<string, IMcfHeuristic> _forCost = [];
    private readonly StepHeuristic _step = new(context);
    private readonly int[] _start = new int[context.Task.Variables.Length];
    private (long Revision, long Bound) _builtFor;

    public IOspHeuristic ForUtility(string name) =>
        HeuristicNames.IsFromPaper(name) ? Get(_forUtility, name, static (name, task, budget) => PaperHeuristics.Create((string)name, task, budget)) : _step;

    public IOspHeuristic Custom(Func<OspTask, BuildBudget, IOspHeuristic> create) =>
        Get(_forUtility, create, static (create, task, budget) => ((Func<OspTask, BuildBudget, IOspHeuristic>)create)(task, budget));

    public IMcfHeuristic ForCost(string name) => Get(_forCost, name, PaperHeuristics.CreateForCost);

    private THeuristic Get<TKey, THeuristic>(Dictionary<TKey, THeuristic> built, TKey key, Func<TKey, OspTask, BuildBudget, THeuristic> create)
        where TKey : notnull
    {
        Situation situation = context.Situation;
        if (_builtFor != (situation.Revision, situation.Bound) || !situation.Start.SequenceEqual(_start))
        {
            _forUtility.Clear();
            _forCost.Clear();
            _builtFor = (situation.Revision, situation.Bound);
            situation.Start.CopyTo(_start);
        }

        if (!built.TryGetValue(key, out THeuristic? heuristic))
            built[key] = heuristic = create(key, situation.ToTask(), Budget());
        return heuristic;
    }

    /// <summary>A third of the time and half of the memory that are left; the search needs the rest.</summary>
    private BuildBudget Budget()
    {
        TimeSpan time = context.Deadline == long.MaxValue ? LongestBuild : Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), context.Deadline) / 3;
        return new BuildBudget(time < LongestBuild ? time : LongestBuild, Math.Max(0, context.Memory.Available / 2), context.Cancellation);
    }
}
