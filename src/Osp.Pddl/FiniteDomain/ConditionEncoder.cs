using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.FiniteDomain;

/// <summary>
/// Writes a conjunction of literals as facts. A negated atom of a larger variable leaves a choice of values: a few choices
/// become alternatives, and past that the atom gets a derived variable that mirrors it.
/// </summary>
internal sealed class ConditionEncoder(VariableMap map, Meter meter)
{
    public const int MaxAlternatives = 32;

    private readonly Dictionary<Fact, int> _mirrors = [];
    private readonly Marks _isDecided = new(map.Sets.Count);
    private readonly List<Fact> _facts = [];
    private readonly List<Fact> _excluded = [];

    /// <summary>The facts that have a mirror. Their variables follow those of the map, in this order.</summary>
    public List<Fact> Mirrored { get; } = [];

    public static void SortByVariable(Fact[] facts)
    {
        if (facts.Length > 24)
        {
            Array.Sort(facts, (first, second) => first.Variable - second.Variable);
            return;
        }

        for (int next = 1; next < facts.Length; next++)
        {
            for (int place = next; place > 0 && facts[place - 1].Variable > facts[place].Variable; place--)
                (facts[place - 1], facts[place]) = (facts[place], facts[place - 1]);
        }
    }

    /// <summary>Replaces the alternatives with those of the conjunction and of one more atom, if given. Each is sorted by variable.</summary>
    public void Encode(int[] conjunction, List<Fact[]> alternatives, int limit = MaxAlternatives, int extraAtom = -1)
    {
        alternatives.Clear();
        _isDecided.Clear();
        _facts.Clear();
        _excluded.Clear();
        if (extraAtom >= 0)
            Require(map.FactOf(extraAtom));

        // Mutex pruning has removed each conjunction that asks two values of a variable.
        foreach (int literal in conjunction)
        {
            if (!Literals.IsNegative(literal))
                Require(map.FactOf(Literals.AtomOf(literal)));
        }

        foreach (int literal in conjunction)
        {
            if (Literals.IsNegative(literal) && map.FactOf(Literals.AtomOf(literal)) is var fact && !_isDecided[fact.Variable])
            {
                if (map.Sets[fact.Variable].Atoms.Length == 1)
                    _facts.Add(new Fact(fact.Variable, 0));
                else
                    _excluded.Add(fact);
            }
        }

        if (_excluded.Count == 0)
            alternatives.Add(Finish(_facts.ToArray()));
        else
            Branch(alternatives, limit);
    }

    private static Fact[] Finish(Fact[] facts)
    {
        SortByVariable(facts);
        return facts;
    }

    private void Require(Fact fact)
    {
        if (_isDecided.Add(fact.Variable))
            _facts.Add(fact);
    }

    private void Branch(List<Fact[]> alternatives, int limit)
    {
        List<Fact[]> choices = [];
        int product = 1;
        foreach (IGrouping<int, Fact> excluded in _excluded.GroupBy(fact => fact.Variable))
        {
            int size = map.SizeOf(excluded.Key);
            int left = size - excluded.Count();
            if ((long)product * left > limit)
            {
                _facts.AddRange(excluded.Select(fact => new Fact(MirrorOf(fact), 0)));
                continue;
            }

            product *= left;
            choices.Add([.. Enumerable.Range(0, size).Select(value => new Fact(excluded.Key, value)).Except(excluded)]);
        }

        for (Odometer choice = new([.. choices.Select(values => values.Length)]); choice.MoveNext();)
            alternatives.Add(Finish([.. _facts, .. choices.Select((values, place) => values[choice[place]])]));
    }

    private int MirrorOf(Fact fact)
    {
        if (!_mirrors.TryGetValue(fact, out int variable))
        {
            meter.AddFact();
            _mirrors[fact] = variable = map.Sets.Count + Mirrored.Count;
            Mirrored.Add(fact);
        }

        return variable;
    }
}
