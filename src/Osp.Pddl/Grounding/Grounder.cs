using Osp.Pddl.Collections;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Grounding;

/// <summary>Finds the reachable bindings of each schema, and writes them out as operators and axioms over atoms.</summary>
internal sealed class Grounder
{
    private readonly Database _database;
    private readonly Meter _meter;
    private readonly Circuit _circuit;
    private readonly Evaluator _evaluator;
    private readonly AtomTable _table;
    private readonly IOperatorCases _costs;
    private readonly NumericGrounder? _numbers;
    private readonly NormalForm _normalForm;
    private readonly List<AtomInfo> _atoms;
    private readonly List<AtomOperator> _operators = [];
    private readonly List<AtomAxiom> _axioms = [];
    private readonly IntList _conjuncts = new();
    private readonly EffectList _effects = new();

    private Grounder(Database database, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        _database = database;
        _meter = database.Meter;
        _circuit = new Circuit(_meter);
        _evaluator = new Evaluator(database, _circuit);
        new RelaxedExploration(database, _evaluator).Run();
        _evaluator.Atoms = _table = new AtomTable(database);
        _atoms = new List<AtomInfo>(_table.Count);
        for (int atom = 0; atom < _table.Count; atom++)
        {
            int predicate = _table.PredicateOf(atom);
            _atoms.Add(new AtomInfo
            {
                Role = AtomRole.Fact,
                Stratum = database.Problem.Domain.Predicates[predicate].Stratum,
                IsInitial = _table.IsInitial(atom),
                IsVarying = database.Program.IsVarying[predicate],
            });
        }

        _normalForm = new NormalForm(_circuit, _atoms, _axioms, _meter);
        if (Mentions.IsNumeric(database.Problem))
        {
            _evaluator.Quantities = new QuantityGrounder(database, _circuit, _atoms, diagnostics);
            _numbers = new NumericGrounder(database, _evaluator, _circuit, _normalForm, _evaluator.Quantities, cancellation);
        }

        _costs = _numbers?.Cases ?? new CostCalculator(database, _evaluator, _table, diagnostics);
    }

    public static AtomTask Ground(LiftedProblem problem, bool[] isVarying, Meter meter, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var program = DomainProgram.For(problem.Domain, isVarying, cancellation);
        Grounder grounder = new(new Database(problem, program, meter), diagnostics, cancellation);
        for (int schema = 0; schema < program.Schemas.Length; schema++)
            grounder.Instantiate(schema);
        int[]? goal = grounder.GroundGoal(problem.Goal, cancellation);
        return new AtomTask(grounder._table, [.. grounder._atoms], meter)
        {
            Operators = grounder._operators,
            Axioms = grounder._axioms,
            Costs = grounder._costs.Costs,
            Goal = goal,
            Numbers = grounder._numbers?.Task,
        };
    }

    private int[]? GroundGoal(LiftedGoal? goal, CancellationToken cancellation)
    {
        int node = _numbers?.Finish(_operators, _circuit) ?? Circuit.True;
        if (goal is not null)
        {
            _meter.Subject = new Subject("the goal", null, goal.Span);
            ConditionCompiler compiler = new(goal.SlotCount, _database.Program.IsFluent, _database.TypeSets, cancellation);
            node = _circuit.And(node, _evaluator.Evaluate(compiler.Compile(goal.Condition)));
        }

        return _normalForm.Alternatives(node, limit: 1).FirstOrDefault();
    }

    private void Instantiate(int index)
    {
        Schema schema = _database.Program.Schemas[index];
        Condition[] preconditions = schema.Precondition.Conjuncts;
        _database.ForEachBinding(schema, binding =>
        {
            if (index >= _database.Problem.Domain.Actions.Length)
                _normalForm.Define(AtomOf(schema.Effects[0].Changes[0]), _evaluator.Evaluate(schema.Precondition));
            else if (TryCollect(preconditions))
                AddOperators(schema, index, binding);
        });
    }

    private bool TryCollect(Condition[] preconditions)
    {
        _conjuncts.Clear();
        foreach (Condition precondition in preconditions)
        {
            // The join has tested the static atoms.
            int node = precondition is Pattern { IsStatic: true } ? Circuit.True : _evaluator.Evaluate(precondition);
            if (node == Circuit.False)
                return false;
            if (node != Circuit.True)
                _circuit.Push(_conjuncts, node);
        }

        return true;
    }

    private void AddOperators(Schema schema, int action, int binding)
    {
        _costs.Calculate(schema, action);
        foreach (int requirement in _costs.Requirements)
            _circuit.Push(_conjuncts, requirement);
        CollectEffects(schema);
        int[] shared = _costs.CaseCount > 1 ? _conjuncts.ToArray() : [];
        for (int choice = 0; choice < _costs.CaseCount; choice++)
        {
            if (choice > 0)
            {
                _conjuncts.Clear();
                _conjuncts.AddRange(shared);
            }

            (int cost, OperatorNumbers? numbers) = _costs.Case(choice, _circuit, _conjuncts);
            _conjuncts.SortDistinct();
            _meter.Step(_conjuncts.Count / 4);
            if (Literals.IsContradictory(_conjuncts.AsSpan()))
                continue;
            if (_conjuncts.Count == 0 || !Circuit.IsGate(_conjuncts[0]))
            {
                AddOperator(action, binding, cost, numbers, _conjuncts.ToArray());
                continue;
            }

            foreach (int[] preconditions in _normalForm.Alternatives(_conjuncts.AsSpan()))
                AddOperator(action, binding, cost, numbers is null ? null : new OperatorNumbers(numbers.Updates), preconditions);
        }
    }

    private void AddOperator(int action, int binding, int cost, OperatorNumbers? numbers, int[] preconditions)
    {
        _meter.Poll();
        _meter.Store(_effects.Count + (preconditions.Length / 2));
        _operators.Add(new AtomOperator(action, binding, cost, preconditions, _effects.Under(preconditions)) { Numbers = numbers });
        _meter.CheckOperators(_operators.Count);
    }

    private void CollectEffects(Schema schema)
    {
        _effects.Clear();
        foreach (EffectSchema effect in schema.Effects)
        {
            if (effect.Scope is null)
            {
                Collect(effect);
                continue;
            }

            for (Join join = _evaluator.Start(effect.Scope); join.MoveNext();)
                Collect(effect);
        }
    }

    private void Collect(EffectSchema effect)
    {
        int condition = effect.Condition == Condition.True ? Circuit.True : _evaluator.Evaluate(effect.Condition);
        if (condition == Circuit.True)
        {
            Collect(effect.Changes, []);
        }
        else if (condition != Circuit.False)
        {
            foreach (int[] conditions in _normalForm.Alternatives(condition))
            {
                _meter.Store(effect.Changes.Length * (2 + (conditions.Length / 2)));
                Collect(effect.Changes, conditions);
            }
        }
    }

    private void Collect(Pattern[] changes, int[] conditions)
    {
        _meter.Step(changes.Length);
        foreach (Pattern change in changes)
        {
            if (AtomOf(change) is var atom and >= 0)
                _effects.Add(change.IsNegated ? Literals.Negative(atom) : Literals.Positive(atom), conditions);
        }

        _meter.CheckRoom(_effects.Count);
    }

    private int AtomOf(Pattern pattern) => _database.Find(pattern) is var tuple and >= 0 ? _table.Number(pattern.Relation, tuple) : -1;
}
