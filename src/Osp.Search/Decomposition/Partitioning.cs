using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Decomposition;

/// <summary>Variables, and the operators that change them. No other operator reads or changes one that can change.</summary>
internal sealed class TaskPart
{
    public List<int> Variables { get; } = [];

    public List<int> Actions { get; } = [];

    public List<Fact> Goal { get; } = [];

    /// <summary>The logarithm of how many states it may have.</summary>
    public double Bits { get; set; }
}

/// <summary>Splits a task into the connected components of its causal graph.</summary>
internal sealed class Partitioning
{
    /// <summary>With more of the state in one part, listing that part is hardly less than the whole search, and has none of its bounds.</summary>
    private const double LargestShare = 0.7;

    private readonly TaskView _view;
    private readonly int[] _parent;
    private readonly bool[] _changes;

    private Partitioning(TaskView view) => (_view, _parent, _changes) = (view, new int[view.Variables.Length], new bool[view.Variables.Length]);

    /// <summary>The parts, smallest first; null if one of them is most of the task.</summary>
    public static List<TaskPart>? Split(TaskView view) => new Partitioning(view).Split();

    private List<TaskPart>? Split()
    {
        JoinAll();
        var partOf = new TaskPart?[_parent.Length];
        List<TaskPart> parts = [];
        for (int variable = 0; variable < _parent.Length; variable++)
        {
            if (partOf[Root(variable)] is not { } part)
                parts.Add(part = partOf[Root(variable)] = new TaskPart());
            part.Variables.Add(variable);
            part.Bits += _changes[variable] && !_view.Variables[variable].IsDerived ? Math.Log(_view.Variables[variable].Size, 2) : 0;
        }

        // An operator without effects may still gain, as often as the budgets allow.
        for (int action = 0; action < _view.Operators.Length; action++)
        {
            if (_view.Operators[action].Effects.IsEmpty && _view.IsAllowed(action) && _view.Labels.Penalty(action) < 0 && Anchor(action) < 0)
                parts.Add(new TaskPart { Actions = { action }, Bits = 1 });
        }

        (double all, double largest) = (0, 0);
        foreach (TaskPart part in parts)
            (all, largest) = (all + part.Bits, Math.Max(largest, part.Bits));
        if (largest >= LargestShare * all)
            return null;
        foreach (int action in _view.AllowedOperators())
        {
            if (Anchor(action) is >= 0 and int anchor)
                partOf[Root(anchor)]!.Actions.Add(action);
        }

        foreach (Fact fact in _view.Goal)
            partOf[Root(fact.Variable)]!.Goal.Add(fact);
        return [.. parts.OrderBy(part => part.Bits)];
    }

    private void JoinAll()
    {
        for (int variable = 0; variable < _parent.Length; variable++)
            (_parent[variable], _changes[variable]) = (variable, _view.Variables[variable].IsDerived);
        foreach (int action in _view.AllowedOperators())
        {
            foreach (Effect effect in _view.Operators[action].Effects)
                _changes[effect.Fact.Variable] = true;
        }

        foreach (Axiom axiom in _view.Structure.Axioms)
            Join(axiom.Head, axiom.Conditions);
        foreach (int action in _view.AllowedOperators())
        {
            int anchor = Anchor(action);
            Join(anchor, _view.Operators[action].Preconditions);
            foreach (Effect effect in _view.Operators[action].Effects)
            {
                _parent[Root(effect.Fact.Variable)] = Root(anchor);
                Join(anchor, effect.Conditions);
            }
        }
    }

    /// <summary>A changing variable that an operator mentions, or -1.</summary>
    private int Anchor(int action)
    {
        if (_view.Operators[action].Effects is [var first, ..])
            return first.Fact.Variable;
        foreach (Fact fact in _view.Operators[action].Preconditions)
        {
            if (_changes[fact.Variable])
                return fact.Variable;
        }

        return -1;
    }

    private void Join(int variable, ImmutableArray<Fact> facts)
    {
        foreach (Fact fact in facts)
        {
            if (_changes[fact.Variable])
                _parent[Root(fact.Variable)] = Root(variable);
        }
    }

    private int Root(int variable)
    {
        while (_parent[variable] != variable)
            variable = (_parent[variable] = _parent[_parent[variable]]);
        return variable;
    }
}
