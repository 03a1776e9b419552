using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>Writes a task's <see cref="SelectionModel"/>. A gate gets only the rows that keep it from the value that would pay: most need support, and few are forced.</summary>
internal sealed class SelectionModeller(SearchScope scope, OneWayChanges changes)
{
    private readonly TaskView _view = scope.View;
    private readonly ChoiceCircuit _circuit = new(scope.View, changes);
    private readonly List<RowTerm[]> _rows = [];
    private readonly List<long> _limits = [];
    private readonly List<(int Literal, long Gain)> _gains = [];

    /// <summary>Null if the task's plans are not sets, or its numbers are too large to add up.</summary>
    public static SelectionModel? Build(SearchScope scope) => OneWayChanges.Read(scope.View) is { } changes ? new SelectionModeller(scope, changes).Build() : null;

    private SelectionModel? Build()
    {
        if (!TryAddBudgets() || !TryAddGains() || ExclusiveChoices.Find(_view, changes) is not { } cliques)
            return null;
        int[] goals = [.. _view.Goal.Select(_circuit.AtEnd)];
        if (_circuit.Order() is not { } order)
            return null;
        AddExclusions(cliques);
        long[] gains = new long[_circuit.Gates.Count];
        foreach ((int literal, long gain) in _gains)
            gains[literal / 2] += literal % 2 == 0 ? gain : -gain;
        bool[] pays = [.. gains.SelectMany(gain => new[] { gain > 0, gain < 0 })];
        foreach (int goal in goals.Append(ChoiceCircuit.True))
        {
            AddClause([goal]);
            pays[goal] = true;
        }

        if (!Enumerable.Reverse(order).All(gate => TryAddGate(gate, pays)))
            return null;
        ILookup<int, RowTerm> columns = _rows.SelectMany((terms, row) => terms.Select(term => (term, row))).ToLookup(entry => entry.term.Index, entry => entry.term with { Index = entry.row });
        return new SelectionModel
        {
            Actions = [.. _circuit.Gates.Select(gate => gate.Action)],
            Order = order,
            MayHarm = FindHarm(order, pays),
            Gains = gains,
            Constant = _view.ConstantUtility + _gains.Where(entry => entry.Literal % 2 == 1).Sum(entry => entry.Gain),
            Rows = [.. _rows],
            Columns = [.. gains.Select((_, gate) => columns[gate].ToArray())],
            Limits = [.. _limits],
        };
    }

    /// <summary>False unless every label is a sum with a limit, whose guards ask for no more than that the sum fits.</summary>
    private bool TryAddBudgets()
    {
        Labels labels = _view.Labels;
        bool countsCost = _view.Costs.IsBounded || scope.Incumbent.Objective == Objective.LeastCost;
        if (!labels.AllowEnd(_view.Start) || !TryAddBudget(countsCost ? _view.AllowedOperators().Select(action => (action, _view.Costs[action])) : [], scope.Incumbent.Bound))
            return false;
        foreach (var uses in _view.AllowedOperators().SelectMany(action => labels.UsesOf(action).ToArray().Select(use => (Action: action, Use: use))).GroupBy(entry => entry.Use.Resource))
        {
            if (labels.HasGain && uses.Key == 0)
                continue;
            if (labels.Budgets.IndexOf(uses.Key) < 0)
                return false;
            long room = labels.Room(_view.Start, uses.Key), lowest = labels.Of(_view.Start)[uses.Key] - room;
            if (!uses.All(entry => IsPlain(entry.Use, lowest)) || !TryAddBudget(uses.Select(entry => (entry.Action, -entry.Use.Change)), room))
                return false;
        }

        return true;
    }

    private static bool IsPlain(ResourceUse use, long lowest) => use is { Sets: false, AtMost: long.MaxValue } && (use.AtLeast == long.MinValue || use.AtLeast + use.Change <= lowest);

    private bool TryAddBudget(IEnumerable<(int Action, long Amount)> uses, long room)
    {
        RowTerm[] terms = [.. uses.Where(use => use.Amount > 0).Select(use => new RowTerm(_circuit.Taken(use.Action) / 2, use.Amount > room ? room + 1 : use.Amount))];
        if (terms.Sum(term => (double)term.Weight) > OspTask.MaxMagnitude)
            return false;
        _rows.Add(terms);
        _limits.Add(Math.Min(room, terms.Sum(term => term.Weight)));
        return true;
    }

    /// <summary>False if an operator gains each time and can be repeated.</summary>
    private bool TryAddGains()
    {
        foreach (int action in _view.AllowedOperators())
        {
            long penalty = (_view.Costs.Weight * _view.Costs[action]) + _view.Labels.Penalty(action);
            if (penalty < 0 && !_view.Operators[action].Preconditions.Any(fact => ExclusiveChoices.Consumes(_view, changes, action, fact)))
                return false;
            _gains.Add((_circuit.Taken(action), -penalty));
        }

        for (int variable = 0; variable < _view.Variables.Length; variable++)
        {
            long[] utilities = _view.UtilitiesOf(variable).ToArray();
            if (changes.IsStaged(variable))
                _gains.Add((ChoiceCircuit.True, utilities[_view.StartValue(variable)]));
            for (int value = 0; value < utilities.Length; value++)
            {
                if (!changes.IsStaged(variable))
                    _gains.Add((_circuit.AtEnd(new Fact(variable, value)), utilities[value]));
                foreach (FactSetter setter in changes.IsStaged(variable) ? changes.SettersOf(new Fact(variable, value)) : [])
                    _gains.Add((_circuit.Taken(setter.Action), utilities[value] - utilities[_view.Operators[setter.Action].PreconditionOn(variable)]));
            }
        }

        return _gains.Sum(entry => Math.Abs((double)entry.Gain)) <= OspTask.MaxMagnitude / 2;
    }

    private void AddExclusions(List<List<int>> cliques)
    {
        foreach (List<int> clique in cliques)
            AddRow(clique.Select(_circuit.Taken), 1);
        for (int number = 0; number < _view.Facts.Count; number++)
        {
            Fact fact = _view.Facts.FactOf(number);
            int[] consumers = [.. changes.DestroyersOf(fact).Select(destroyer => destroyer.Action).Distinct().Where(action => _view.Operators[action].PreconditionOn(fact.Variable) == fact.Value)];
            if (consumers.Length > 1)
                AddRow(consumers.Select(_circuit.Taken).Append(_circuit.Reached(fact) ^ 1), 1);
        }
    }

    /// <summary>False for a conditional effect that is better avoided, which a step might do by coming early.</summary>
    private bool TryAddGate(int gate, bool[] pays)
    {
        (ChoiceGateKind kind, List<int> inputs, _) = _circuit.Gates[gate];

        // One of several inputs holds exactly if not all of their negations do.
        int flip = kind == ChoiceGateKind.Any ? 1 : 0, all = (2 * gate) ^ flip;
        bool needsAll = kind == ChoiceGateKind.Choice || pays[all], followsFromAll = kind != ChoiceGateKind.Choice && pays[all ^ 1];
        foreach (int input in inputs.Select(input => input ^ flip))
        {
            if (needsAll)
                AddClause([all ^ 1, input]);
            pays[input] |= needsAll;
            pays[input ^ 1] |= followsFromAll;
        }

        if (followsFromAll)
            AddClause([all, .. inputs.Select(input => input ^ flip ^ 1)]);
        return !(followsFromAll && kind == ChoiceGateKind.Firing);
    }

    private bool[] FindHarm(List<int> order, bool[] pays)
    {
        bool[] restsOnHarm = new bool[order.Count];
        foreach (int gate in order)
            restsOnHarm[gate] = gate > 0 && (pays[(2 * gate) + 1] || _circuit.Gates[gate].Inputs.Exists(input => restsOnHarm[input / 2]));
        return [.. _circuit.Gates.Select((gate, number) => gate.Kind == ChoiceGateKind.Choice ? restsOnHarm[number] : pays[(2 * number) + 1])];
    }

    private void AddClause(int[] literals)
    {
        int[] negations = [.. literals.Distinct().Select(literal => literal ^ 1)];
        AddRow(negations, negations.Length - 1);
    }

    /// <summary>At most so many of the literals hold.</summary>
    private void AddRow(IEnumerable<int> literals, long most)
    {
        SortedDictionary<int, long> weights = [];
        foreach (int literal in literals)
        {
            weights[literal / 2] = weights.GetValueOrDefault(literal / 2) + (literal % 2 == 0 ? 1 : -1);
            most -= literal % 2;
        }

        _rows.Add([.. weights.Where(entry => entry.Value != 0).Select(entry => new RowTerm(entry.Key, entry.Value))]);
        _limits.Add(most);
    }
}
