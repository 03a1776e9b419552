using Osp.Pddl.Collections;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Grounding;

/// <summary>Works out what the action under the database's binding costs: a fixed part, and a surcharge for each condition on the state.</summary>
internal sealed class CostCalculator : IOperatorCases
{
    /// <summary>The action is split into an operator for each combination of its cost's conditions.</summary>
    public const int MaxConditions = 12;

    private readonly Database _database;
    private readonly Evaluator _evaluator;
    private readonly AtomTable _table;
    private readonly DiagnosticBag _diagnostics;
    private readonly (TupleSet Arguments, List<decimal> Values)[] _functions;
    private readonly bool[] _hasWarned;
    private readonly Dictionary<decimal, int> _ids = [];
    private readonly List<(int Condition, decimal Amount)> _surcharges = [];
    private decimal _fixed;
    private int _lastId = -1;

    public CostCalculator(Database database, Evaluator evaluator, AtomTable table, DiagnosticBag diagnostics)
    {
        _database = database;
        _evaluator = evaluator;
        _table = table;
        _diagnostics = diagnostics;
        _hasWarned = new bool[database.Problem.Domain.Functions.Length];
        _functions = new (TupleSet, List<decimal>)[_hasWarned.Length];
        for (int function = 0; function < _functions.Length; function++)
            _functions[function] = (new TupleSet(), []);
        foreach (AtomValue value in database.Problem.FunctionValues)
        {
            database.Meter.Poll();
            if (_functions[value.Atom.Symbol].Arguments.Add(value.Atom.Arguments.AsSpan()))
                _functions[value.Atom.Symbol].Values.Add(value.Value);
        }
    }

    public List<decimal> Costs { get; } = [];

    public IntList Requirements { get; } = new();

    public int CaseCount => 1 << _surcharges.Count;

    public void Calculate(Schema schema, int action)
    {
        Requirements.Clear();
        _surcharges.Clear();
        _fixed = _database.Problem.UsesCosts ? 0 : 1;
        if (!_database.Problem.UsesCosts)
            return;
        foreach (CostSchema term in schema.Costs)
        {
            if (term.Scope is null)
            {
                Charge(term);
                continue;
            }

            for (Join join = _evaluator.Start(term.Scope); join.MoveNext();)
                Charge(term);
        }
    }

    /// <summary>The bits of the choice say which surcharges apply.</summary>
    public (int Cost, OperatorNumbers? Numbers) Case(int choice, Circuit circuit, IntList conjuncts)
    {
        decimal cost = _fixed;
        for (int index = 0; index < _surcharges.Count; index++)
        {
            bool applies = (choice >> index & 1) != 0;
            circuit.Push(conjuncts, _surcharges[index].Condition ^ (applies ? 0 : 1));
            cost = applies ? Sum(cost, _surcharges[index].Amount) : cost;
        }

        if ((_lastId < 0 || Costs[_lastId] != cost) && !_ids.TryGetValue(cost, out _lastId))
        {
            _ids[cost] = _lastId = Costs.Count;
            Costs.Add(cost);
        }

        return (_lastId, null);
    }

    private void Charge(CostSchema term)
    {
        int condition = term.Condition == Condition.True ? Circuit.True : _evaluator.Evaluate(term.Condition);
        if (condition == Circuit.False)
            return;
        if (AmountOf(term) is not { } amount)
            Requirements.Add(Literals.Negate(condition));
        else if (condition == Circuit.True)
            _fixed = Sum(_fixed, amount);
        else if (amount != 0)
            AddSurcharge(condition, amount, term.Source);
    }

    private void AddSurcharge(int condition, decimal amount, LiftedCost source)
    {
        int index = _surcharges.FindIndex(surcharge => surcharge.Condition == condition);
        if (index >= 0)
            _surcharges[index] = (condition, Sum(_surcharges[index].Amount, amount));
        else
            _surcharges.Add((condition, amount));
        if (_surcharges.Count > MaxConditions)
        {
            throw new RefusalException(Catalogue.TooManyCostConditions, source.Span,
                $"The cost of {_database.Meter.Subject} depends on more than the limit of {MaxConditions} conditions that change. Charge them in actions of their own.");
        }
    }

    private decimal? AmountOf(CostSchema term)
    {
        int function = term.Source.Function;
        if (function < 0)
            return term.Source.Amount;
        ReadOnlySpan<int> arguments = _database.Bind(term.Terms);
        if (_functions[function].Arguments.Find(arguments) is var found and >= 0)
            return _functions[function].Values[found];
        if (!_hasWarned[function])
        {
            _hasWarned[function] = true;
            string name = _database.Problem.Domain.Functions[function].Name;
            _diagnostics.Report(Catalogue.UndefinedCost, term.Source.Span,
                $"{_table.Name(name, arguments)} has no value in problem '{_database.Problem.Name}', so {_database.Meter.Subject} cannot apply there, nor wherever else '{name}' has none.");
        }

        return null;
    }

    /// <summary>A decimal sum rounds silently past 28 digits.</summary>
    private decimal Sum(decimal first, decimal second)
    {
        if (first == 0)
            return second;
        if (first < decimal.MaxValue - second && first + second is var sum && sum - first == second && sum - second == first)
            return sum;
        Subject subject = _database.Meter.Subject;
        throw new RefusalException(Catalogue.NumbersOutOfRange, subject.Span, $"The terms of the cost of {subject} have too many digits to add exactly.");
    }
}
