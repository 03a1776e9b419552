using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>
/// Works out what each stop does to the supplies and to the <em>tracked</em> variables: those that stops both read and write,
/// and so fix an order within a job or set jobs against each other.
/// </summary>
internal sealed class StopCompiler(TaskView view, RoutingModel model, ErrandIndex index, RoutingMeter meter)
{
    private const int Nobody = -1, Several = -2;

    private readonly RouteSupplies _supplies = model.Supplies;
    private readonly bool[] _isTracked = new bool[view.Variables.Length];

    /// <summary>The operators that do nothing but lower a supply to a level, by that supply and level.</summary>
    private readonly Dictionary<(int Label, long Level), List<Errand>> _waits = [];

    public IEnumerable<Pause> Compile()
    {
        index.Errands.ForEach(NoteWait);
        int[] jobOf = new int[_isTracked.Length];
        (bool[] isRead, bool[] isWritten, bool[] isOrdered) = (new bool[jobOf.Length], new bool[jobOf.Length], new bool[jobOf.Length]);
        jobOf.AsSpan().Fill(Nobody);
        foreach (Fact fact in model.Roads.SelectMany(roads => roads.Graph.Guard))
            (isRead[fact.Variable], jobOf[fact.Variable]) = (true, Several);
        foreach (RouteStop stop in model.Stops)
        {
            int job = stop.Ways.Count > 0 && stop.Ways.TrueForAll(way => way.Job == stop.Ways[0].Job) ? stop.Ways[0].Job : Several;
            bool isInChain = stop.Ways.Exists(way => way.Stops.Length > 1);
            foreach ((Fact fact, bool writes) in stop.Errand is null ? [] : Touches(stop, 0))
            {
                int variable = fact.Variable;
                (writes ? isWritten : isRead)[variable] = true;
                (jobOf[variable], isOrdered[variable]) = (jobOf[variable] == Nobody || jobOf[variable] == job ? job : Several, isOrdered[variable] || isInChain);
            }

            if (meter.Add(200))
                yield return Pause.Here;
        }

        long[] contested = new long[_supplies.Count + view.Layout.Words];
        for (int variable = 0; variable < jobOf.Length; variable++)
        {
            // A refill's needs have no chain that sees to them, so they are checked even if nothing writes them.
            _isTracked[variable] = isRead[variable] && (jobOf[variable] == Several ? isWritten[variable] || model.Refills.Count > 0 : isWritten[variable] && isOrdered[variable]);
            if (_isTracked[variable] && jobOf[variable] == Several && RuleOf(new Fact(variable, 0), false) is var rule)
                contested[rule.Word] |= rule.TestMask;
        }

        bool tracks = _isTracked.Contains(true);
        model.Start = [.. _supplies.Start, .. model.Origin.State.Take(tracks ? view.Layout.Words : 0).Select(word => unchecked((long)word))];
        model.Contested = Array.Exists(contested, bits => bits != 0) ? contested : [];
        model.IsAdditive = model.Contested.Length == 0 && Enumerable.Range(0, _supplies.Count).All(_supplies.IsAdditive);
        foreach (RouteStop stop in model.Stops)
        {
            Compile(stop);
            if (meter.Add(400 + (200 * stop.Cases.Length)))
                yield return Pause.Here;
        }
    }

    private void NoteWait(Errand errand)
    {
        if (errand.Effects.Length > 0 || view.Labels.UsesOf(errand.Actions[0]) is not [{ Sets: true } use] || use.Change > use.AtLeast)
            return;
        _waits.TryAdd((use.Resource, use.Change), []);
        _waits[(use.Resource, use.Change)].Add(errand);
    }

    /// <summary>The facts that one of a stop's operators reads and writes.</summary>
    private IEnumerable<(Fact Fact, bool Writes)> Touches(RouteStop stop, int variant)
    {
        Errand errand = stop.Errand!;
        IEnumerable<Fact> reads = errand.Needs.Where(fact => !view.Variables[fact.Variable].IsDerived), writes = errand.Effects.Select(effect => effect.Fact);
        if (stop.Ways is [var way, ..] && (errand.Needs.Any(fact => view.Variables[fact.Variable].IsDerived) || errand.Effects.Any(effect => !effect.Conditions.IsEmpty)))
        {
            // What a derived fact or an effect's condition needs is not spelt out, so all that the chain has done before must hold.
            IEnumerable<Effect> earlier = way.Stops.TakeWhile(other => other != stop).SelectMany(other => other.Errand!.Effects);
            reads = reads.Union(earlier.GroupBy(effect => effect.Fact.Variable).Select(group => group.Last().Fact));
        }

        if (errand.Actions.Count > 0 && view.Operators[errand.Actions[variant]] is var ground)
        {
            reads = reads.Concat(ground.Preconditions.Where(fact => index.IsCounter(fact.Variable)));
            writes = writes.Concat(ground.Effects.Select(effect => effect.Fact).Where(fact => index.IsCounter(fact.Variable)));
        }

        return reads.Select(fact => (fact, false)).Concat(writes.Select(fact => (fact, true)));
    }

    private WordRule RuleOf(Fact fact, bool writes)
    {
        Field field = view.Layout.Fields[fact.Variable];
        (int word, long mask, long value) = (_supplies.Count + field.Word, unchecked((long)((ulong)field.Mask << field.Shift)), (long)fact.Value << field.Shift);
        return writes ? new WordRule(word, 0, 0, mask, value) : new WordRule(word, mask, value, 0, 0);
    }

    private WordRule[] RulesOf(IEnumerable<(Fact Fact, bool Writes)> touches) =>
    [
        .. touches.Where(touch => _isTracked[touch.Fact.Variable]).Select(touch => RuleOf(touch.Fact, touch.Writes)).GroupBy(rule => rule.Word).Select(rules => rules.Aggregate((all, rule) =>
            new WordRule(rule.Word, all.TestMask | rule.TestMask, all.TestValue | rule.TestValue, all.SetMask | rule.SetMask, (all.SetValue & ~rule.SetMask) | rule.SetValue))),
    ];

    private void Compile(RouteStop stop)
    {
        bool isLast = stop.Errand is null && stop.Exit == RoadMap.Anywhere && stop.Mover == model.Roads.Count - 1;
        var uses = new SupplyUse[_supplies.Count];
        for (int supply = 0; supply < uses.Length; supply++)
            uses[supply] = new SupplyUse(supply, Math.Max(stop.Roads.Floor(stop.Entry, supply), isLast || supply == 0 ? _supplies.AtEnd[supply] : -RouteSupplies.Plenty));
        if (stop.Errand is { Actions: [int action, ..] })
            AddUses(stop, action, uses);
        stop.Uses = Array.FindAll(uses, use => use.AtLeast > -RouteSupplies.Plenty || use.Change != 0 || use.Sets || use.Cap < RouteSupplies.Plenty);
        if (model.Start.Length == _supplies.Count)
            return;
        stop.Guard = RulesOf(stop.Roads.Graph.Guard.Select(fact => (fact, false)));
        if (stop.Errand is { } errand)
            stop.Cases = [.. Enumerable.Range(0, Math.Max(1, errand.Actions.Count)).Select(variant => RulesOf(Touches(stop, variant)))];
    }

    private void AddUses(RouteStop stop, int action, SupplyUse[] uses)
    {
        uses[0] = new SupplyUse(0, view.Costs[action], -view.Costs[action]);
        foreach (ResourceUse use in view.Labels.UsesOf(action))
        {
            int supply = use.Resource + 1;
            uses[supply] = new SupplyUse(supply, Math.Max(uses[supply].AtLeast, RouteSupplies.Cut(use.AtLeast)), use.Change, RouteSupplies.Cut(use.AtMost), use.Sets);
            if (_waits.GetValueOrDefault((use.Resource, use.AtMost))?.Find(wait => wait.Mover < 0 || (wait.Mover == stop.Mover && wait.From == stop.Errand!.From)) is { } found)
                stop.Waits.Add(found.Actions[0]);
        }

        for (int supply = 0; supply < uses.Length; supply++)
        {
            double effort = _supplies.Prices[supply] * _supplies.Amount(action, supply);
            stop.Effort += _supplies.IsTravelled[supply] ? effort : 0;
            stop.Load += _supplies.IsTravelled[supply] ? 0 : effort;
            stop.Loss -= _supplies.Worths[supply] * uses[supply].Change;
        }
    }
}
