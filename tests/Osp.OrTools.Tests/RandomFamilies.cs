using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.OrTools.Tests;

public enum Family
{
    /// <summary>Places on a sparse directed map, whose moves set marks on arrival or on leaving.</summary>
    Tours,

    /// <summary>Two movers with a battery each, which share the jobs and meet for some.</summary>
    Fleets,

    /// <summary>Jobs with time windows, and waits.</summary>
    Windows,

    /// <summary>Loading and delivering, with a limit on the load.</summary>
    Deliveries,

    /// <summary>Coverage, prerequisites that may go round in circles, conflicts and derived facts.</summary>
    Covers,
}

/// <summary>Seeded tasks of the kinds for which the model is meant to be exact, small enough for brute force.</summary>
internal sealed class RandomFamilies
{
    private readonly Random _random;
    private readonly List<Variable> _variables = [];
    private readonly List<GroundOperator> _operators = [];
    private readonly List<Axiom> _axioms = [];
    private readonly List<Resource> _resources = [];
    private readonly List<Reward> _rewards = [];
    private readonly List<Fact> _goal = [];
    private readonly int _places;

    private RandomFamilies(int seed) => (_random, _places) = (new Random(seed), 3 + (seed % 3));

    public static OspTask Create(Family family, int seed)
    {
        var maker = new RandomFamilies(seed);
        long bound = family switch
        {
            Family.Tours => maker.Tours(),
            Family.Fleets => maker.Fleets(),
            Family.Windows => maker.Windows(),
            Family.Deliveries => maker.Deliveries(),
            _ => maker.Covers(),
        };
        var structure = new TaskStructure([.. maker._variables], [.. maker._operators], [.. maker._axioms]) { Numerics = new NumericModel { Resources = [.. maker._resources] } };
        return new OspTask(structure, [.. new int[maker._variables.Count]], [.. maker._rewards], bound, [.. maker._goal]);
    }

    private long Tours()
    {
        Fact[] marks = [.. Enumerable.Range(0, _places).Select(_ => Prize())];
        bool onLeaving = _random.Next(6) == 0, isPaid = _random.Next(3) == 0;
        int mover = AddMover((from, to) => [new Effect(marks[onLeaving ? from : to])], length => new NumericEffects { Penalty = isPaid ? length : 0 });
        Add([Somewhere(mover)], [new Effect(Prize())], _random.Next(3));
        return isPaid && _random.Next(2) == 0 ? OspTask.NoBound : _random.Next(3, 14);
    }

    private long Fleets()
    {
        Fact[] marks = [.. Enumerable.Range(0, _places).Select(_ => Prize())];
        int[] movers = [.. Enumerable.Range(0, 2).Select(_ => AddResource(_random.Next(2, 7)))
            .Select(battery => AddMover((_, to) => [new Effect(marks[to])], length => Using(new ResourceUse(battery, -length, length))))];
        Add([Somewhere(movers[0]), Somewhere(movers[1])], [new Effect(Prize())], 0);
        return OspTask.NoBound;
    }

    private long Windows()
    {
        // The level is the time that is left.
        int clock = AddResource(16), mover = AddMover((_, _) => [], length => Using(new ResourceUse(clock, -length, length)));
        int waited = AddVariable(6);
        for (int job = 1; job <= 5; job++)
        {
            (Fact place, Fact done, int opens) = (Somewhere(mover), Prize(), _random.Next(3, 17));
            Add([place], [new Effect(new Fact(waited, job))], 0, Using(new ResourceUse(clock, opens, opens + 1, Sets: true)));
            Add([place, done with { Value = 0 }], [new Effect(done), new Effect(new Fact(waited, 0))], 0, Using(new ResourceUse(clock, -1, Math.Max(1, opens - _random.Next(4)), opens)));
        }

        return OspTask.NoBound;
    }

    private long Deliveries()
    {
        int room = AddResource(_random.Next(2, 5)), mover = AddMover((_, _) => [], _ => NumericEffects.None);
        for (int count = 0; count < 3; count++)
        {
            (int parcel, int weight) = (AddVariable(3), _random.Next(1, 3));
            Add([Somewhere(mover), new Fact(parcel, 0)], [new Effect(new Fact(parcel, 1))], _random.Next(2), Using(new ResourceUse(room, -weight, weight)));
            Add([Somewhere(mover), new Fact(parcel, 1)], [new Effect(new Fact(parcel, 2))], _random.Next(2), Using(new ResourceUse(room, weight)));
            Value(new Fact(parcel, 2));
        }

        return _random.Next(5, 20);
    }

    private long Covers()
    {
        Fact[] facts = [.. Enumerable.Range(0, 7).Select(_ => _random.Next(4) == 0 ? new Fact(AddVariable(2), 1) : Prize())];
        ImmutableArray<Fact> Some(int least, int most) => [.. _random.GetItems(facts, _random.Next(least, most + 1)).Distinct().OrderBy(fact => fact.Variable)];
        for (int count = 0; count < 10; count++)
            Add([.. Some(0, 2).Select(fact => _random.Next(10) == 0 ? fact with { Value = 0 } : fact)], [.. Some(1, 2).Select(fact => new Effect(fact))], _random.Next(5));
        int derived = AddVariable(2, stratum: 0);
        _axioms.AddRange(new Axiom(derived, Some(1, 3)), new Axiom(derived, Some(1, 3)));
        Value(new Fact(derived, 1));
        return _random.Next(2, 12);
    }

    /// <summary>A ring, so that every place can be reached, with other roads across. The plan may have to end somewhere, or be paid for it.</summary>
    private int AddMover(Func<int, int, Effect[]> marks, Func<int, NumericEffects> numbers)
    {
        int mover = AddVariable(_places);
        for (int from = 0; from < _places; from++)
        {
            for (int to = 0; to < _places; to++)
            {
                if (to != from && (to == (from + 1) % _places || _random.Next(2) == 0) && _random.Next(1, 5) is var length)
                    Add([new Fact(mover, from)], [new Effect(new Fact(mover, to)), .. marks(from, to)], length, numbers(length));
            }
        }

        int ending = _random.Next(4);
        if (ending == 0)
            _goal.Add(Somewhere(mover));
        else if (ending == 1)
            Value(Somewhere(mover));
        return mover;
    }

    private static NumericEffects Using(ResourceUse use) => new() { Uses = [use] };

    private Fact Somewhere(int mover) => new(mover, _random.Next(_places));

    private Fact Prize() => Value(new Fact(AddVariable(2), 1));

    private Fact Value(Fact fact)
    {
        _rewards.Add(new Reward(_variables[fact.Variable].Values[fact.Value]!, _random.Next(1, 10), fact));
        return fact;
    }

    private int AddVariable(int size, int stratum = -1)
    {
        _variables.Add(new Variable([.. Enumerable.Range(0, size).Select(value => new GroundName($"v{_variables.Count}", $"x{value}"))], stratum));
        return _variables.Count - 1;
    }

    private int AddResource(long start)
    {
        _resources.Add(new Resource(new GroundName($"r{_resources.Count}"), start));
        return _resources.Count - 1;
    }

    private void Add(ImmutableArray<Fact> preconditions, ImmutableArray<Effect> effects, long cost, NumericEffects? numbers = null) =>
        _operators.Add(new GroundOperator(new GroundName($"o{_operators.Count}"), preconditions, effects, cost) { Numeric = numbers ?? NumericEffects.None });
}
