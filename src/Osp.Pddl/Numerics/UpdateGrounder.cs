using Osp.Pddl.Collections;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Numerics;

/// <summary>Works out what the action under the database's binding does to the numbers. While few conditions decide that, it has a case for each outcome.</summary>
internal sealed class UpdateGrounder(Database database, Evaluator evaluator, Circuit circuit, NormalForm normalForm, QuantityGrounder quantities, NumericSchema[] schemas) : IOperatorCases
{
    private const int MaxConditions = 4;

    private static readonly LinearForm One = LinearForm.Number(1);

    private readonly HashSet<int> _read = NumericSchema.ReadFunctions(database.Problem);
    private readonly Dictionary<decimal, int> _costIds = [];

    // Here the conditions are still nodes of the circuit.
    private readonly List<AtomUpdate> _updates = [];
    private readonly List<(int Term, int Condition, bool IsAdditive)> _written = [];
    private int[] _splits = [];

    public List<decimal> Costs { get; } = [];

    public IntList Requirements { get; } = new();

    public int CaseCount => 1 << _splits.Length;

    private NumericTask Task => quantities.Task;

    public void Calculate(Schema schema, int action)
    {
        Requirements.Clear();
        _updates.Clear();
        _written.Clear();
        foreach (ScopedCondition when in schemas[action].Comparing)
            when.ForEach(evaluator, () => Decide(when));
        foreach (UpdateSchema update in schemas[action].Updates)
            update.When.ForEach(evaluator, () => Collect(update));
        foreach ((ScopedCondition when, string name) in schemas[action].Violations)
        {
            if (quantities.CounterOf(name) is var counter and >= 0)
                when.ForEach(evaluator, () => Add(new AtomUpdate(counter, One, Adds: true, Decide(when))));
        }

        if (quantities.Steps >= 0)
            Add(new AtomUpdate(quantities.Steps, One, Adds: true));
        ForbidConflicts();
        _splits = ConditionsOf(_updates);
        if (_splits.Length > MaxConditions)
            _splits = ConditionsOf(_updates.Where(IsCost)) is { Length: <= CostCalculator.MaxConditions } ofCosts ? ofCosts : [];
    }

    public (int Cost, OperatorNumbers? Numbers) Case(int choice, Circuit circuit, IntList conjuncts)
    {
        for (int index = 0; index < _splits.Length; index++)
            circuit.Push(conjuncts, _splits[index] ^ (choice >> index & 1));
        List<AtomUpdate> fired = [];
        foreach (AtomUpdate update in _updates)
        {
            if (Array.IndexOf(_splits, update.Condition & ~1) is not (>= 0 and var index))
                fired.Add(update with { Condition = normalForm.Name(update.Condition) });
            else if ((choice >> index & 1) == (update.Condition & 1))
                fired.Add(update with { Condition = Circuit.True });
        }

        AtomUpdate[] updates = AtomUpdate.Merge(fired);
        database.Meter.Store(2 * updates.Length);
        decimal cost = database.Problem.UsesCosts ? FixedCost(updates) : 1;
        if (!_costIds.TryGetValue(cost, out int id))
        {
            _costIds[cost] = id = Costs.Count;
            Costs.Add(cost);
        }

        return (id, new OperatorNumbers(updates));
    }

    /// <summary>A condition and its negation count as one.</summary>
    private static int[] ConditionsOf(IEnumerable<AtomUpdate> updates) => [.. updates.Where(update => update.IsConditional).Select(update => update.Condition & ~1).Distinct()];

    private bool IsCost(AtomUpdate update) => Task.Terms[update.Term] is { Kind: TermKind.Fluent, Atom.Symbol: LiftedFunction.TotalCost };

    private decimal FixedCost(AtomUpdate[] updates)
    {
        decimal cost = 0;
        foreach (AtomUpdate update in updates.Where(IsCost))
        {
            if (update is { Adds: true, IsConditional: false, Value.IsConstant: true } && Fractions.AsDecimal(update.Value.Constant) is { } amount)
                cost = amount;
            else
                Task.HasComputedCosts = true;
        }

        return cost;
    }

    /// <summary>The node of a condition. The action applies only where it has a value.</summary>
    private int Decide(ScopedCondition when)
    {
        int holds = evaluator.Evaluate(when.Condition);
        if (when.Opposite is not null && evaluator.Evaluate(when.Opposite) is var fails && fails != Literals.Negate(holds))
            Requirements.Add(circuit.Or(holds, fails));
        return holds;
    }

    private void Collect(UpdateSchema update)
    {
        int condition = Decide(update.When);
        if (condition == Circuit.False)
            return;
        LinearForm? result = quantities.Ground(update.Result, update.Source.Span, out int isDefined);
        Requirements.Add(circuit.Or(Literals.Negate(condition), isDefined));
        if (result is null)
            return;

        int term = quantities.TermOf(quantities.Bind(update.Source.Target));
        _written.Add((term, condition, update.Source.IsAdditive));
        if (Task.Terms[term].HasValue >= 0 && update.Source.Kind == UpdateKind.Assign)
            Add(new AtomUpdate(Task.Terms[term].HasValue, One, Adds: false, condition));
        if (!_read.Contains(update.Source.Target.Function))
            return;

        result = Task.Terms.Fold(result);
        bool adds = update.Source.IsAdditive || Array.IndexOf(result.Summands, new Summand(term, 1)) >= 0;
        AtomUpdate ground = new(term, adds ? result.Minus(LinearForm.Of(term)) : result, adds, condition);
        if (IsCost(ground) && ground.Value is { IsConstant: true, Constant.Sign: < 0 })
            throw new RefusalException(Catalogue.NegativeCost, update.Source.Span, $"An action cannot have the negative cost {Fractions.Format(ground.Value.Constant)}.");
        Add(ground);
    }

    private void Add(AtomUpdate update)
    {
        if (update.Condition != Circuit.False)
            _updates.Add(update);
        database.Meter.CheckRoom(_updates.Count);
    }

    /// <summary>The clash gets an atom of its own, since mutexes often show later that it cannot happen.</summary>
    private void ForbidConflicts()
    {
        if (_written.Count < 2 || _written.TrueForAll(write => write.IsAdditive))
            return;
        IntList apart = new();
        foreach (var writes in _written.GroupBy(write => write.Term, (_, group) => group.OrderBy(write => write.IsAdditive).ToArray()))
        {
            for (int first = 0; first < writes.Length && !writes[first].IsAdditive; first++)
            {
                database.Meter.Step(writes.Length);
                for (int second = first + 1; second < writes.Length; second++)
                    circuit.Push(apart, Literals.Negate(circuit.And(writes[first].Condition, writes[second].Condition)));
            }
        }

        int clash = normalForm.Name(Literals.Negate(circuit.And(apart, 0)));
        if (clash != Circuit.False)
            Task.Conflicts.Add((clash, database.Meter.Subject));
        Requirements.Add(Literals.Negate(clash));
    }
}
