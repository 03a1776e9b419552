using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Testing;

/// <summary>What a random task may have beside its one cost.</summary>
[Flags]
public enum CostFeatures
{
    None = 0,

    /// <summary>Two to four budgets in all, limited by guards, at the end, or both.</summary>
    Budgets = 1,

    /// <summary>Operator costs in the objective.</summary>
    Penalties = 2,

    /// <summary>Negative penalties, on operators that use a budget.</summary>
    Gains = 4,

    /// <summary>A resource that can be filled up again.</summary>
    Refills = 8,

    /// <summary>A counter in the state that conditions and penalties read.</summary>
    Fluents = 16,
}

/// <summary>Gives seeded tasks more cost functions. An operator's numbers follow from its name's symbol and the seed, so like operators stay alike.</summary>
public sealed class RandomCosts
{
    private const int Tank = 5, CounterTop = 2;

    private readonly OspTask _task;
    private readonly int _seed;
    private readonly CostFeatures _features;
    private readonly List<Resource> _resources = [];
    private readonly List<bool> _isGuarded = [];
    private readonly int _penaltyPerCost;

    private RandomCosts(OspTask task, int seed, CostFeatures features)
    {
        var random = new Random(seed);
        (_task, _seed, _features, _penaltyPerCost) = (task, seed, features, random.Next(3));
        int budgets = features.HasFlag(CostFeatures.Budgets) ? random.Next(task.Bound == OspTask.NoBound ? 2 : 1, 4) : features.HasFlag(CostFeatures.Gains) ? 1 : 0;
        for (int budget = 0; budget < budgets; budget++)
        {
            _isGuarded.Add(random.Next(4) > 0);
            _resources.Add(new Resource(new GroundName($"budget{budget}"), random.Next(2, 8), _isGuarded[^1] && random.Next(3) > 0 ? long.MinValue : random.Next(2)));
        }

        if (features.HasFlag(CostFeatures.Refills))
            _resources.Add(new Resource(new GroundName("tank"), random.Next(Tank + 1), random.Next(4) == 0 ? 1 : long.MinValue));
    }

    private int Comparison => _task.Variables.Length;

    /// <summary>A task whose features are drawn from the seed too. Every third loses its bound, so that another cost function is the main one.</summary>
    public static OspTask Mixed(OspTask task, int seed)
    {
        var random = new Random(~seed);
        var features = (CostFeatures)(random.Next(1, 4) | (random.Next(32) & random.Next(32)));
        return Add(random.Next(3) > 0 ? task : new OspTask(task.Structure, task.InitialState, task.Rewards, OspTask.NoBound, task.Goal), seed, features);
    }

    public static OspTask Add(OspTask task, int seed, CostFeatures features) => new RandomCosts(task, seed, features).Build();

    private OspTask Build()
    {
        var numerics = new NumericModel { Resources = [.. _resources] };
        ImmutableArray<Variable> variables = _task.Variables;
        List<GroundOperator> operators = [.. _task.Operators.Select(Priced)];
        if (_features.HasFlag(CostFeatures.Refills))
        {
            var refuel = new ResourceUse(_resources.Count - 1, Tank, AtMost: _seed % 2 == 0 ? Tank - 1 : long.MaxValue, Sets: true);
            operators.Add(new GroundOperator(new GroundName("refuel"), _task.Operators[^1].Preconditions, [], 1) { Numeric = new NumericEffects { Uses = [refuel] } });
        }

        if (_features.HasFlag(CostFeatures.Fluents))
        {
            variables = variables.Add(new Variable([null, new GroundName("below-top")], stratum: 0));
            var distance = new BinaryExpression(Arithmetic.Subtract, new FluentExpression(0), new ConstantExpression(CounterTop));
            numerics = numerics with { Fluents = [new Fluent(new GroundName("counter"), 0, 1, 0, CounterTop)], Comparisons = [new Comparison(Comparison, distance, Signs.Negative)] };
        }

        var structure = new TaskStructure(variables, [.. operators], _task.Structure.Axioms) { Numerics = numerics };
        return new OspTask(structure, [.. _task.InitialState, .. new int[variables.Length - _task.Variables.Length]], _task.Rewards, _task.Bound, _task.Goal);
    }

    private GroundOperator Priced(GroundOperator action)
    {
        var random = new Random(action.Name.Symbol.Aggregate(_seed, (hash, letter) => (hash * 131) + letter));
        List<ResourceUse> uses = [];
        for (int resource = 0; resource < _resources.Count; resource++)
        {
            // Now and then a guard asks for more than the operator takes, or for less.
            long amount = random.Next(3), guard = amount + (random.Next(12) == 0 ? random.Next(-1, 2) : 0);
            if (amount > 0 || guard > 0)
                uses.Add(new ResourceUse(resource, -amount, resource >= _isGuarded.Count || _isGuarded[resource] ? guard : long.MinValue));
        }

        long penalty = !_features.HasFlag(CostFeatures.Penalties) ? 0 : _penaltyPerCost > 0 ? _penaltyPerCost * action.Cost : random.Next(4);
        if (_features.HasFlag(CostFeatures.Gains) && uses is [{ Resource: 0, Change: < 0 }, ..] && random.Next(3) == 0)
            penalty = -random.Next(1, 4);
        var numeric = new NumericEffects { Penalty = penalty, Uses = [.. uses] };
        ImmutableArray<Fact> preconditions = action.Preconditions;
        (preconditions, numeric) = (_features.HasFlag(CostFeatures.Fluents) ? random.Next(8) : -1) switch
        {
            0 or 1 => (preconditions.Add(new Fact(Comparison, 1)), numeric with { Updates = [new FluentUpdate(0, new ConstantExpression(1), Adds: true, [])] }),
            2 => (preconditions.Add(new Fact(Comparison, 0)), numeric),
            3 => (preconditions, numeric with { VariablePenalties = [new VariablePenalty(new FluentExpression(0), [])] }),
            _ => (preconditions, numeric),
        };
        return new GroundOperator(action.Name, preconditions, action.Effects, action.Cost) { Numeric = numeric };
    }
}
