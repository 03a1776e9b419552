using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>Errands that achieve a fact from the start, in order.</summary>
/// <param name="Errands">Those after <paramref name="Last"/> put back what the goal or the moves need.</param>
/// <param name="Last">The one that achieves the fact.</param>
/// <param name="Mover">The mover that runs them.</param>
/// <param name="Gain">The fact's gain in utility, less what other variables lose.</param>
internal sealed record ErrandChain(Errand[] Errands, Errand Last, int Mover, long Gain);

/// <summary>Chains backwards from a fact to the errands that one mover must run for it, as if travel were free and nothing else had been done.</summary>
internal sealed class ChainFinder(TaskView view, int[] start, List<MoverGraph> movers, ErrandIndex index, RoutingMeter meter)
{
    public const int MostErrands = 12;

    private const int MostChains = 32, MostDepth = 200;

    /// <summary>A fact that takes more tries is part of a puzzle, not of a tour.</summary>
    private const int MostTries = 3000;

    private readonly int[] _state = [.. start];
    private readonly ILookup<int, Axiom> _axioms = view.Structure.Axioms.ToLookup(axiom => axiom.Head);
    private readonly Fact[] _keptGoals = [.. view.Goal.Where(fact => start[fact.Variable] == fact.Value && index.MoverOf(fact.Variable) < 0)];
    private readonly List<Errand> _chain = [];
    private readonly List<ErrandChain> _found = [];
    private Fact _target;
    private int _mover;
    private int _tries;
    private int _depth;

    /// <summary>The list is reused by the next call.</summary>
    public List<ErrandChain> Find(Fact target, int mover)
    {
        (_target, _mover, _tries) = (target, mover, 0);
        _found.Clear();
        Pursue(new Agenda(target, null, null, null), null);
        meter.Ticks += 20 * (1 + _tries);
        return _found;
    }

    /// <param name="agenda">What is left to do.</param>
    /// <param name="last">The errand that achieved the target, once only tidying up is left.</param>
    private void Pursue(Agenda? agenda, Errand? last)
    {
        if (++_tries > MostTries || _found.Count == MostChains || _depth == MostDepth)
            return;
        _depth++;
        if (agenda is null)
            Finish(last);
        else if (agenda.Errand is { } errand)
            Run(errand, agenda.Rest, last);
        else if (_state[agenda.Fact.Variable] == agenda.Fact.Value)
            Pursue(agenda.Rest, last);
        else if (!agenda.IsCircular())
            Achieve(agenda, last);
        _depth--;
    }

    private void Achieve(Agenda need, Errand? last)
    {
        foreach (Axiom axiom in need.Fact.Value == 1 ? _axioms[need.Fact.Variable] : [])
            Pursue(need.Before(need.Rest, axiom.Conditions.AsSpan()), last);
        foreach ((Errand errand, ImmutableArray<Fact> conditions) in index.AchieversOf(need.Fact) ?? [])
        {
            meter.Ticks++;
            if ((errand.Mover < 0 || errand.Mover == _mover) && _tries < MostTries)
                Pursue(need.Before(need.Before(new Agenda(default, errand, need.Rest, null), conditions.AsSpan()), InOrder(errand.Needs)), last);
        }
    }

    /// <summary>What keeps the mover from moving, such as having landed, is seen to last.</summary>
    private Fact[] InOrder(Fact[] needs) =>
        needs.Length < 2 || movers[_mover].Guard.Count == 0 ? needs : [.. needs.OrderBy(need => movers[_mover].Guard.Exists(fact => fact.Variable == need.Variable && fact != need))];

    private bool Holds(Fact fact) => _state[fact.Variable] == fact.Value || view.Variables[fact.Variable].IsDerived;

    private void Run(Errand errand, Agenda? rest, Errand? last)
    {
        if (_chain.Count == MostErrands || !Array.TrueForAll(errand.Needs, Holds))
            return;
        Fact[] changes = [.. errand.Effects.Where(effect => effect.Conditions.All(Holds)).Select(effect => effect.Fact)];
        int[] before = [.. changes.Select(fact => _state[fact.Variable])];
        foreach (Fact fact in changes)
            _state[fact.Variable] = fact.Value;
        _chain.Add(errand);
        meter.Ticks += 100;
        Pursue(rest, last);
        _chain.RemoveAt(_chain.Count - 1);
        for (int change = 0; change < changes.Length; change++)
            _state[changes[change].Variable] = before[change];
    }

    private void Finish(Errand? last)
    {
        if (_chain.Count == 0 || !Holds(_target))
            return;
        if (last is null)
        {
            // A chain after which the mover is stuck can still end its route.
            (int found, Fact[] broken) = (_found.Count, [.. _keptGoals.Concat(movers[_mover].Guard).Where(fact => !Holds(fact))]);
            if (broken.Length > 0)
                Pursue(new Agenda(_target, null, null, null).Before(null, broken), _chain[^1]);
            if (_found.Count > found)
                return;
        }

        if (!Array.TrueForAll(_keptGoals, Holds) || (_mover > 0 && _chain.TrueForAll(errand => errand.Mover < 0)))
            return;
        long gain = GainOf(_target.Variable, _target.Value);
        foreach (int variable in _chain.SelectMany(errand => errand.Effects).Select(effect => effect.Fact.Variable).Distinct())
            gain += variable == _target.Variable ? 0 : Math.Min(0, GainOf(variable, _state[variable]));
        _found.Add(new ErrandChain([.. _chain], last ?? _chain[^1], _mover, gain));
    }

    private long GainOf(int variable, int value) => view.UtilitiesOf(variable)[value] - view.UtilitiesOf(variable)[start[variable]];

    /// <summary>A stack of facts to achieve and errands to run. A fact knows the one that it serves.</summary>
    private sealed record Agenda(Fact Fact, Errand? Errand, Agenda? Rest, Agenda? Served)
    {
        public Agenda? Before(Agenda? rest, ReadOnlySpan<Fact> needs)
        {
            for (int need = needs.Length - 1; need >= 0; need--)
                rest = new Agenda(needs[need], null, rest, this);
            return rest;
        }

        public bool IsCircular()
        {
            Agenda? served = Served;
            while (served is not null && served.Fact != Fact)
                served = served.Served;
            return served is not null;
        }
    }
}
