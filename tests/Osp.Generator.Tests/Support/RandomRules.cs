using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Generator.Tests;

/// <summary>Seeded ground tasks with conditional effects, recursive axioms, and fluents of every kind of field.</summary>
internal sealed class RandomRules(int seed)
{
    private const int Comparisons = 3, Derived = 5, Fluents = 5;

    private readonly Random _random = new(seed);
    private readonly int _basic = seed % 2 == 0 ? 4 : 40;

    /// <summary>The variables are basic ones, then comparisons, then two strata of derived ones.</summary>
    public OspTask Create()
    {
        ImmutableArray<Variable> variables =
        [
            .. Many(_basic, index => new Variable(Many<GroundName?>(3, value => new GroundName($"v{index}", $"{value}")))),
            .. Many(Comparisons + Derived, index => new Variable([null, new GroundName($"d{index}")], index < Comparisons ? 0 : index < Comparisons + 3 ? 1 : 2)),
        ];
        var structure = new TaskStructure(variables, Many(10, Operator), Many(9, _ => Axiom()))
        {
            Numerics = new NumericModel
            {
                Resources = [new Resource(new GroundName("time"), 1000, seed % 2 == 0 ? long.MinValue : 3)],
                Fluents =
                [
                    new Fluent(new GroundName("gold"), 3, 1),
                    new Fluent(new GroundName("rank"), 0, 1, -9, 20),
                    new Fluent(new GroundName("fuel"), new Rational(5, 2), 4, -4000, 4000),
                    new Fluent(new GroundName("heat"), 1, 12),
                    new Fluent(new GroundName("odds"), new Rational(-1, 3)),
                ],
                Comparisons = Many(Comparisons, index => new Comparison(_basic + index, Expression(2, Fluents), (Signs)_random.Next(1, 7))),
                MostVariableGain = NumericModel.Unlimited,
            },
        };
        return new OspTask(structure, Many(variables.Length, index => index < _basic ? _random.Next(3) : 0), [new Reward(new GroundName("d7"), 2, new Fact(variables.Length - 1, 1))], 6, []);
    }

    private static ImmutableArray<T> Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    private GroundOperator Operator(int index) =>
        new(new GroundName("act", $"{index}"), Conditions(1), Many(_random.Next(5), _ => new Effect(new Fact(Basic(), _random.Next(3)), Conditions(2))), 1)
        {
            Numeric = index % 4 == 0 ? NumericEffects.None : new NumericEffects
            {
                Penalty = _random.Next(3),
                VariablePenalties = Many(_random.Next(3), _ => new VariablePenalty(_random.Next(5) == 0 ? Expression(1, Fluents) : Expression(1, 2), Conditions(1))),
                Uses = [index % 2 == 0 ? new ResourceUse(0, -2, AtLeast: 2) : new ResourceUse(0, 900, AtMost: 5000, Sets: true)],
                Updates = Many(_random.Next(4), _ => Update(_random.Next(Fluents))),
            },
        };

    /// <summary>It reads no fluent of a finer unit, so that most values fit.</summary>
    private FluentUpdate Update(int fluent) => new(fluent, Expression(2, fluent + 1), _random.Next(3) > 0, Conditions(1));

    private Axiom Axiom()
    {
        int head = _random.Next(Derived), first = _basic + Comparisons;
        int other = _random.Next(head < 3 ? 3 : Derived);
        Fact derived = new(first + other, head >= 3 && other < 3 ? _random.Next(2) : 1);
        return new Axiom(first + head, _random.Next(2) == 0 ? [.. Conditions(1, Comparisons), derived] : Conditions(2, Comparisons));
    }

    private Expression Expression(int depth, int fluents) => _random.Next(depth == 0 ? 2 : 5) switch
    {
        0 => new ConstantExpression(new Rational(_random.Next(-3, 4), fluents > 2 ? _random.Next(1, 3) : 1)),
        1 => new FluentExpression(_random.Next(fluents)),
        _ => new BinaryExpression((Arithmetic)_random.Next(fluents > 2 ? 4 : 3), Expression(depth - 1, fluents), Expression(depth - 1, fluents)),
    };

    /// <summary>Few variables are used, so that rules meet; in a wide task they lie in two words.</summary>
    private int Basic() => _random.Next(4) * (_basic - 1) / 3;

    private ImmutableArray<Fact> Conditions(int most, int derived = Comparisons + Derived) =>
    [
        .. Many(_random.Next(most + 1), _ => _random.Next(2) == 0 ? new Fact(Basic(), _random.Next(3)) : new Fact(_basic + _random.Next(derived), _random.Next(2)))
            .DistinctBy(fact => fact.Variable),
    ];
}
