using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Routing;

/// <summary>
/// A task's errands, by the facts that they achieve. Operators that differ only in a <em>counter</em>, such as the free room of a truck,
/// are one errand, and the tour picks the one that applies.
/// </summary>
internal sealed class ErrandIndex(TaskView view, List<MoverGraph> movers, RouteSupplies supplies, RoutingMeter meter)
{
    private readonly int[] _moverOf = new int[view.Variables.Length];
    private readonly bool[] _isCounter = new bool[view.Variables.Length];
    private readonly bool[] _isWanted = new bool[view.Variables.Length];
    private readonly bool[] _matters = new bool[view.Variables.Length];
    private readonly bool[] _isMove = new bool[view.Operators.Length];
    private readonly List<(Errand Errand, ImmutableArray<Fact> Conditions)>?[] _achievers = new List<(Errand, ImmutableArray<Fact>)>?[view.Facts.Count];

    /// <summary>Those of the operators that are no moves.</summary>
    public List<Errand> Errands { get; } = [];

    public int MoverOf(int variable) => _moverOf[variable] - 1;

    public bool IsCounter(int variable) => _isCounter[variable];

    /// <summary>Whether a variable has a utility or a goal.</summary>
    public bool IsWanted(int variable) => _isWanted[variable];

    /// <summary>Whether a variable is no mover, and is wanted or read by something other than a move.</summary>
    public bool Matters(int variable) => _matters[variable] && _moverOf[variable] == 0;

    public List<(Errand Errand, ImmutableArray<Fact> Conditions)>? AchieversOf(Fact fact) => _achievers[view.Facts.Number(fact)];

    public IEnumerable<Pause> Build()
    {
        for (int mover = 0; mover < movers.Count; mover++)
        {
            _moverOf[movers[mover].Variable] = mover + 1;
            movers[mover].Arcs.ForEach(arc => _isMove[arc.Action] = true);
        }

        for (int variable = 0; variable < _matters.Length; variable++)
            _isWanted[variable] = _matters[variable] = view.RangeOf(variable).Spread > 0;
        foreach (Fact fact in view.Goal)
            _isWanted[fact.Variable] = _matters[fact.Variable] = true;
        foreach (Axiom axiom in view.Structure.Axioms)
            Read(axiom.Conditions);
        HashSet<ulong> seen = [];
        foreach (int action in view.AllowedOperators())
        {
            Survey(action, seen);
            if (meter.Add(_isMove[action] ? 30 : 150))
                yield return Pause.Here;
        }

        Dictionary<ulong, Errand> alike = [];
        foreach (int action in view.AllowedOperators())
        {
            if (!_isMove[action])
                AddOperator(action, alike);
            if (meter.Add(_isMove[action] ? 5 : 300))
                yield return Pause.Here;
        }

        for (int mover = 0; mover < movers.Count; mover++)
        {
            foreach (Pause pause in MoveEffects.Register(view, movers[mover], mover, this, meter))
                yield return pause;
        }
    }

    /// <summary>An operator as an errand in one place; null if it moves another mover.</summary>
    public Errand? Describe(int action, Fact place)
    {
        (GroundOperator ground, int to) = (view.Operators[action], place.Value);
        List<Effect> effects = [];
        foreach (Effect effect in ground.Effects)
        {
            if (effect.Conditions.Any(fact => _moverOf[fact.Variable] > 0 && fact != place))
                continue;
            if (effect.Fact.Variable == place.Variable)
                to = effect.Fact.Value;
            else if (_moverOf[effect.Fact.Variable] > 0)
                return null;
            else if (!_isCounter[effect.Fact.Variable] && _matters[effect.Fact.Variable])
                effects.Add(new Effect(effect.Fact, effect.Conditions.Remove(place)));
        }

        Fact[] needs = [.. ground.Preconditions.Where(fact => fact != place && !_isCounter[fact.Variable])];
        return new Errand(place.Variable < 0 ? -1 : MoverOf(place.Variable), place.Value, to, needs, [.. effects]) { Actions = { action } };
    }

    public void Register(Errand errand, IEnumerable<Effect> effects)
    {
        foreach (Effect effect in effects)
            (_achievers[view.Facts.Number(effect.Fact)] ??= []).Add((errand, effect.Conditions));
    }

    private static ulong Mix(ulong hash, long value) => unchecked((((hash ^ (hash >> 29)) + (ulong)value) * 0x9E3779B97F4A7C15) + 1);

    private void Read(ImmutableArray<Fact> facts)
    {
        foreach (Fact fact in facts)
            _matters[fact.Variable] = true;
    }

    private void Survey(int action, HashSet<ulong> seen)
    {
        supplies.Survey(action, _isMove[action]);
        GroundOperator ground = view.Operators[action];
        if (!_isMove[action])
            Read(ground.Preconditions);
        foreach (Effect effect in ground.Effects)
        {
            Read(effect.Conditions);
            int variable = effect.Fact.Variable;
            if (_isMove[action] || _isWanted[variable] || _moverOf[variable] > 0 || ground.Effects.Length == 1 || ground.PreconditionOn(variable) is not (>= 0 and int before))
                continue;

            // A counter goes from other values to other values, all else being equal.
            ulong rest = Mix(Signature(action, variable), variable);
            bool isNewSource = seen.Add(Mix(Mix(rest, 1), before)), isNewTarget = seen.Add(Mix(Mix(rest, 2), effect.Fact.Value));
            _isCounter[variable] |= !seen.Add(rest) && isNewSource && isNewTarget;
        }
    }

    /// <summary>A hash of an operator without one variable, or without the counters if that is -1. A collision only spoils plans, which are replayed.</summary>
    private ulong Signature(int action, int without)
    {
        ulong hash = Mix(0, view.Costs[action]);
        foreach (Fact fact in view.Operators[action].Preconditions)
            hash = (without < 0 ? _isCounter[fact.Variable] : fact.Variable == without) ? hash : Mix(hash, view.Facts.Number(fact));
        foreach (Effect effect in view.Operators[action].Effects)
            hash = (without < 0 ? _isCounter[effect.Fact.Variable] : effect.Fact.Variable == without) ? hash : Mix(hash, ~view.Facts.Number(effect.Fact));
        foreach (var use in view.Labels.UsesOf(action))
            hash = Mix(Mix(Mix(hash, use.Resource), use.Change), use.AtLeast);
        return hash;
    }

    private void AddOperator(int action, Dictionary<ulong, Errand> alike)
    {
        GroundOperator ground = view.Operators[action];
        ulong? signature = ground.Preconditions.Any(fact => _isCounter[fact.Variable]) ? Signature(action, -1) : null;
        if (signature is not null && alike.TryGetValue(signature.Value, out Errand? known))
        {
            known.Actions.Add(action);
            return;
        }

        Fact[] places = [.. ground.Preconditions.Where(fact => _moverOf[fact.Variable] > 0)];
        if (places.Length > 1)
            return;

        // An operator that applies anywhere may still have its effects only in certain places.
        places = places.Length == 1 ? places : [.. ground.Effects.SelectMany(effect => effect.Conditions).Where(fact => _moverOf[fact.Variable] > 0).Distinct()];
        foreach (Fact place in places.Length > 0 ? places : [new Fact(-1, -1)])
        {
            if (Describe(action, place) is not { } errand)
                continue;
            Errands.Add(errand);
            Register(errand, errand.Effects);
            if (signature is not null)
                alike[signature.Value] = errand;
        }
    }
}
