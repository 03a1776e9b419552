using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Numerics;

/// <summary>The part of grounding that only tasks with fluents, preferences or a metric need.</summary>
internal sealed class NumericGrounder
{
    private readonly Database _database;
    private readonly Evaluator _evaluator;
    private readonly NormalForm _normalForm;
    private readonly QuantityGrounder _quantities;
    private readonly CancellationToken _cancellation;
    private int _metricIsDefined = Circuit.True;

    public NumericGrounder(Database database, Evaluator evaluator, Circuit circuit, NormalForm normalForm, QuantityGrounder quantities, CancellationToken cancellation)
    {
        (_database, _evaluator, _normalForm, _quantities, _cancellation) = (database, evaluator, normalForm, quantities, cancellation);
        NumericSchema[] schemas = [.. Problem.Domain.Actions.Select(action => NumericSchema.Of(action, database, cancellation))];
        for (int action = 0; action < schemas.Length; action++)
            NoteChanges(database.Program.Schemas[action], schemas[action]);
        if (Problem.Metric is { IsPlainCost: false } metric)
            GroundMetric(metric);
        Cases = new UpdateGrounder(database, evaluator, circuit, normalForm, quantities, schemas);
    }

    public IOperatorCases Cases { get; }

    public NumericTask Task => _quantities.Task;

    private LiftedProblem Problem => _database.Problem;

    /// <summary>Grounds what is judged in the last state, and gives the node that must hold there beside the goal.</summary>
    public int Finish(List<AtomOperator> operators, Circuit circuit)
    {
        if (Problem.Goal is { } goal)
        {
            _database.Meter.Subject = new Subject("the goal", null, goal.Span);
            ConditionCompiler compiler = CompilerFor(goal.SlotCount);
            foreach (LiftedPreference preference in goal.Preferences.Where(preference => _quantities.CounterOf(preference.Name) >= 0))
                Wish(preference, ScopedCondition.Violating(compiler, preference));
        }

        foreach (FormulaUtility utility in Problem.FormulaUtilities)
        {
            _database.Meter.Subject = new Subject("the utility", null, utility.Span);
            string text = new PddlPrinter(Problem).Condition(utility.Condition, Array.Empty<Parameter>());
            int holds = _normalForm.Name(_evaluator.Evaluate(CompilerFor(utility.SlotCount).Compile(utility.Condition)));
            Task.Wishes.Add(new AtomWish(holds, new GroundName(text.Substring(1, text.Length - 2)), -1, utility));
        }

        return Task.HasComputedCosts ? circuit.And(_metricIsDefined, FollowCost(operators)) : _metricIsDefined;
    }

    private ConditionCompiler CompilerFor(int slotCount) => new(slotCount, _database.Program.IsFluent, _database.TypeSets, _cancellation);

    private void NoteChanges(Schema schema, NumericSchema numbers)
    {
        UpdateSchema[] updates = Array.FindAll(numbers.Updates, update => update.Source.Target.Function != LiftedFunction.TotalCost);
        if (updates.Length == 0)
            return;
        _database.ForEachBinding(schema, _ =>
        {
            _database.Meter.Step(updates.Length);
            foreach (UpdateSchema update in updates)
                update.When.ForEach(_evaluator, () => _quantities.NoteChange(_quantities.Bind(update.Source.Target), update.Source.Kind == UpdateKind.Assign));
        });
    }

    private void GroundMetric(LiftedMetric metric)
    {
        _database.Meter.Subject = new Subject("the metric", null, metric.Span);
        foreach (GroundAtom term in metric.Value.Descendants().OfType<Quantity.Call>().Select(_quantities.Bind))
        {
            if (_quantities.TermOf(term) < 0)
                throw new RefusalException(Catalogue.UndefinedMetric, metric.Span, $"The metric reads {new PddlPrinter(Problem).FunctionTerm(term)}, which has no value. Give it one under ':init'.");
        }

        LinearForm form = Task.Terms.Fold(_quantities.Ground(metric.Value, metric.Span, out _metricIsDefined)
            ?? throw new RefusalException(Catalogue.UndefinedMetric, metric.Span, "The metric divides by zero."));
        if (Enumerable.Range(0, Task.Terms.Count).Any(term => Task.Terms[term].Operands.Length > 0))
            throw new RefusalException(Catalogue.UnsupportedMetric, metric.Span, "The metric is not supported, since it is not linear: it multiplies two values that change, or divides by one.");
        SetMetric(form, metric.Maximizes);
    }

    private void SetMetric(LinearForm form, bool maximizes)
    {
        Task.Metric = form;
        foreach (Summand summand in form.Summands)
            Task.Terms[summand.Term].Worth = maximizes ? summand.Factor : -summand.Factor;
    }

    private void Wish(LiftedPreference preference, ScopedCondition violated) => violated.ForEach(_evaluator, () =>
    {
        _database.Meter.Store(8);
        int holds = _normalForm.Name(Literals.Negate(_evaluator.Evaluate(violated.Condition)));
        GroundName name = new("preference", [preference.Name, .. preference.Variables.Select(variable => Problem.Objects[_database.Binding[variable.Slot]].Name)]);
        Task.Wishes.Add(new AtomWish(holds, name, _quantities.CounterOf(preference.Name)));
    });

    /// <summary>Where operators cannot carry the costs, <c>total-cost</c> is a fluent like any other, and the bound a condition on it.</summary>
    private int FollowCost(List<AtomOperator> operators)
    {
        LinearForm cost = LinearForm.Of(_quantities.TermOf(LiftedFunction.TotalCostTerm));
        if (Problem.IsClassical)
            SetMetric(cost, maximizes: false);
        if (Problem.Bound is not { } bound)
            return Circuit.True;
        int isWithin = _quantities.Compare(cost with { Constant = -Fractions.Of(bound) - Task.Terms.StartOf(cost) }, Signs.Negative | Signs.Zero);
        operators.RemoveAll(action => action.Preconditions.Has(Literals.Negate(isWithin)));
        foreach (AtomOperator action in operators)
            action.Preconditions = [.. action.Preconditions.Append(isWithin).Distinct().OrderBy(literal => literal)];
        return isWithin;
    }
}
