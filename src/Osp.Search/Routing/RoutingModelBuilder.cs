using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>Reads a task as a routing problem: finds its movers, the jobs and their stops, and the paths between those.</summary>
internal sealed class RoutingModelBuilder(TaskView view, MemoryAccount memory, RoutingMeter meter) : IDisposable
{
    private const int LeastJobs = 3, MostRefills = 2000;

    private readonly int[] _start = new int[view.Variables.Length];
    private readonly List<MoverGraph> _movers = [];
    private readonly Dictionary<(Errand Errand, Errand? Consumer, int Mover, int Place), RouteStop> _stops = [];
    private RoutingModel _model = null!;
    private ErrandIndex _index = null!;

    /// <summary>Null until it is built, and for a task without the structure.</summary>
    public RoutingModel? Model { get; private set; }

    public IEnumerable<Pause> Build()
    {
        var origin = new RouteOrigin(view);
        foreach (Pause pause in origin.FindMovers(_start, _movers, meter))
            yield return pause;
        if (_movers.Count == 0)
            yield break;
        _model = new RoutingModel(origin, new RouteSupplies(view, origin));
        _index = new ErrandIndex(view, _movers, _model.Supplies, meter);
        foreach (Pause pause in _index.Build())
            yield return pause;
        for (int mover = 0; mover < _movers.Count; mover++)
            AddRoute(mover);

        (var finder, double offered, double gains) = (new ChainFinder(view, _start, _movers, _index, meter), 0, 0);
        Dictionary<int, int> goals = view.Goal.ToDictionary(fact => fact.Variable, fact => fact.Value);
        for (int variable = 0; variable < _start.Length; variable++)
        {
            if (!_index.IsWanted(variable) || _index.MoverOf(variable) >= 0)
                continue;
            (int goal, long now) = (goals.GetValueOrDefault(variable, -1), view.UtilitiesOf(variable)[_start[variable]]);
            List<JobWay> ways = [];
            for (int value = 0; value < view.Variables[variable].Size; value++)
            {
                bool isTarget = value != _start[variable] && (goal >= 0 ? value == goal : view.UtilitiesOf(variable)[value] > now);
                for (int mover = 0; mover < _movers.Count && isTarget; mover++)
                {
                    ways.AddRange(finder.Find(new Fact(variable, value), mover).Where(chain => goal >= 0 || chain.Gain > 0).Select(WayOf));
                    if (meter.Add())
                        yield return Pause.Here;
                }
            }

            if (ways.Count == 0 && goal >= 0 && goal != _start[variable])
                yield break;
            offered += goal >= 0 ? 0 : view.RangeOf(variable).Best - now;
            gains += goal >= 0 || ways.Count == 0 ? 0 : ways.Max(way => way.Gain);
            if (ways.Count > 0)
                _model.Jobs.Add(new RouteJob([.. ways], goal >= 0));
        }

        // Tours are of no use where most of the utility is out of their reach.
        if (_model.Jobs.Count < LeastJobs || 2 * gains < offered || !_model.Supplies.AreSmall || !_model.Roads.Exists(roads => roads.Points > MoverGraph.LeastPlaces))
            yield break;
        _model.Supplies.SetPrices(gains);
        AddRefills();
        if (_model.Roads.Exists(roads => roads.Points > RoadMap.MostPoints))
            yield break;
        foreach (Pause pause in _model.Roads.SelectMany(roads => roads.Build(view, meter)).Concat(new StopCompiler(view, _model, _index, meter).Compile()))
            yield return pause;
        _model.BaseUtility = view.UtilityOf(origin.State, origin.Cost) - _movers.Sum(mover => (double)view.UtilitiesOf(mover.Variable)[mover.Start]);
        Model = _model;
    }

    public void Dispose() => _model?.Dispose();

    private RouteStop AddStop(int mover, int entry, int exit, Errand? errand = null, double endGain = 0)
    {
        _model.Stops.Add(new RouteStop(_model.Stops.Count, mover, _model.Roads[mover], entry, exit, errand) { EndGain = endGain });
        return _model.Stops[^1];
    }

    private void AddRoute(int mover)
    {
        MoverGraph graph = _movers[mover];
        var roads = new RoadMap(graph, _model.Supplies, memory);
        _model.Roads.Add(roads);
        _model.Starts.Add(AddStop(mover, RoadMap.Anywhere, roads.PointOf(graph.Start)));
        (int goal, long worst) = (view.Goal.Where(fact => fact.Variable == graph.Variable).Select(fact => fact.Value).DefaultIfEmpty(-1).First(), view.RangeOf(graph.Variable).Worst);
        List<RouteStop> ends = goal >= 0 ? [] : [AddStop(mover, RoadMap.Anywhere, RoadMap.Anywhere, endGain: worst)];
        for (int place = 0; place < graph.Places; place++)
        {
            if (view.UtilitiesOf(graph.Variable)[place] is var utility && (goal >= 0 ? place == goal : utility > worst))
                ends.Add(AddStop(mover, roads.PointOf(place), RoadMap.Anywhere, endGain: utility));
        }

        _model.Ends.Add(ends);
    }

    private JobWay WayOf(ErrandChain chain)
    {
        Errand[] errands = chain.Errands;
        var way = new JobWay(_model.Jobs.Count, new RouteStop[errands.Length], chain.Gain);
        for (int step = 0, place = -1; step < errands.Length; step++)
        {
            // Jobs share a stop, unless what it brings about is used up for one of them.
            Errand errand = errands[step];
            bool isUsedUp = step > Array.IndexOf(errands, chain.Last) || errands.Skip(step + 1).Any(later => later.Effects.Any(effect => errand.Effects.Any(own => own.Fact.Variable == effect.Fact.Variable)));

            // What can be done anywhere is done beside the chain's other errands, or at the start if it serves all jobs.
            int next = isUsedUp ? errands.Skip(step).FirstOrDefault(later => later.Mover >= 0)?.From ?? -1 : -1;
            int from = errand.Mover >= 0 ? errand.From : next >= 0 ? next : place >= 0 ? place : _movers[chain.Mover].Start;
            var key = (errand, isUsedUp ? chain.Last : null, chain.Mover, from);
            if (!_stops.TryGetValue(key, out RouteStop? stop) || way.Stops.Contains(stop))
                _stops[key] = stop = StopAt(chain.Mover, from, errand);
            (way.Stops[step], place) = (stop, errand.Mover >= 0 ? errand.To : place);
            stop.Ways.Add(way);
            meter.Ticks += 300;
        }

        return way;
    }

    private RouteStop StopAt(int mover, int from, Errand errand)
    {
        (RoadMap roads, bool isArrival) = (_model.Roads[mover], errand.IsArrival);
        return AddStop(mover, roads.PointOf(from, isArrival), roads.PointOf(errand.Mover >= 0 ? errand.To : from, isArrival), errand);
    }

    private void AddRefills()
    {
        HashSet<Errand> inJobs = [.. _stops.Keys.Select(key => key.Errand)];
        var users = _model.Stops.SelectMany(stop => (stop.Errand?.Needs ?? []).SelectMany(fact => stop.Ways.Select(way => (fact, way.Job)))).Distinct();
        HashSet<Fact> shared = [.. users.GroupBy(user => user.fact).Where(group => group.Count() > 1).Select(group => group.Key)];
        (int Mover, int Place)[] places = [.. _stops.Keys.Select(key => (key.Mover, key.Place)).Distinct()];
        foreach (Errand errand in _index.Errands)
        {
            bool resets = errand.Effects.Length == 0
                ? view.Operators[errand.Actions[0]].Effects.Any(effect => _index.IsCounter(effect.Fact.Variable))
                : Array.TrueForAll(errand.Effects, effect => shared.Contains(effect.Fact));
            if (inJobs.Contains(errand) || Array.Exists(errand.Effects, effect => _index.IsWanted(effect.Fact.Variable)) || !(resets || Raises(errand.Actions[0])))
                continue;
            foreach ((int mover, int place) in errand.Mover >= 0 ? [(errand.Mover, errand.From)] : places)
            {
                if (_model.Refills.Count < MostRefills)
                    _model.Refills.Add(StopAt(mover, place, errand));
            }
        }
    }

    private bool Raises(int action)
    {
        foreach (ResourceUse use in view.Labels.UsesOf(action))
        {
            if (use.Sets ? use.Change > use.AtLeast : use.Change > 0)
                return true;
        }

        return false;
    }
}
