using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.OrTools.Structure;

/// <summary>An effect that may change a variable which matters. Facts are given by their numbers.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="From">The fact that holds before, or -1.</param>
/// <param name="To">The fact that it sets.</param>
/// <param name="Conditions">Those of the effect.</param>
/// <param name="IsCertain">Whether it has no condition, and the operator has no other effect on the variable.</param>
internal readonly record struct Change(int Variable, int From, int To, ImmutableArray<Fact> Conditions, bool IsCertain);

/// <summary>What the domain transition graphs say of the variables: which values can be left, and which can come back. It takes linear time.</summary>
internal sealed class DomainGraphs
{
    private readonly TaskView _view;
    private readonly bool[] _isRead, _isInCondition, _isCyclic, _canLeave, _recurs, _isStart;
    private readonly int[] _component, _effectsOn;

    public DomainGraphs(TaskView view)
    {
        (_view, int variables, int facts) = (view, view.Variables.Length, view.Facts.Count);
        (_isRead, _isInCondition, _isCyclic, _effectsOn) = (new bool[variables], new bool[variables], new bool[variables], new int[variables]);
        (_canLeave, _recurs, _isStart) = (new bool[facts], new bool[facts], new bool[facts]);
        foreach (Fact fact in view.Goal)
            _isRead[fact.Variable] = true;
        foreach (Axiom axiom in view.Structure.Axioms)
            NoteConditions(axiom.Conditions);

        // An effect that applies at any value starts from an extra vertex of its variable, which every value leads to.
        var graph = new StrongComponents(facts + variables);
        int[] setFromAnywhere = new int[variables];
        Array.Fill(setFromAnywhere, -1);
        for (int action = 0; action < view.Operators.Length; action++)
        {
            if (view.IsAllowed(action))
                AddEdges(view.Operators[action], graph, setFromAnywhere);
        }

        for (int variable = 0; variable < variables; variable++)
        {
            _isRead[variable] |= view.RangeOf(variable).Spread > 0;
            _isStart[view.Facts.First(variable) + view.StartValue(variable)] = true;
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable) && setFromAnywhere[variable] >= 0; fact++)
            {
                graph.Add(fact, facts + variable);
                _canLeave[fact] |= setFromAnywhere[variable] != fact;
            }
        }

        _component = graph.Find();
        int[] members = new int[_component.Length];
        for (int fact = 0; fact < facts; fact++)
            members[_component[fact]]++;
        for (int variable = 0; variable < variables; variable++)
        {
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable); fact++)
                _isCyclic[variable] |= _recurs[fact] = members[_component[fact]] > 1;
        }
    }

    /// <summary>Whether a utility, the goal or any condition depends on the variable.</summary>
    public bool IsRead(int variable) => _isRead[variable];

    /// <summary>Whether an axiom or the condition of an effect reads the variable.</summary>
    public bool IsInCondition(int variable) => _isInCondition[variable];

    public bool IsCyclic(int variable) => _isCyclic[variable];

    public bool IsStart(int fact) => _isStart[fact];

    /// <summary>Whether a fact of a variable that is not derived holds for ever once it holds.</summary>
    public bool IsSink(int fact) => !_canLeave[fact];

    /// <summary>Whether a fact can become true again after it was left.</summary>
    public bool Recurs(int fact) => _recurs[fact];

    /// <summary>Whether a plan can make the change at most once.</summary>
    public bool IsIrreversible(in Change change) => change is { IsCertain: true, From: >= 0 } && _component[change.From] != _component[change.To];

    /// <summary>Lists what an operator may change.</summary>
    public void ListChanges(int action, List<Change> changes)
    {
        GroundOperator ground = _view.Operators[action];
        changes.Clear();
        foreach (Effect effect in ground.Effects)
            _effectsOn[effect.Fact.Variable]++;
        foreach (Effect effect in ground.Effects)
        {
            (int variable, int from, int to) = (effect.Fact.Variable, Origin(ground, effect), _view.Facts.Number(effect.Fact));
            if (_isRead[variable] && from != to && !(IsStart(to) && IsSink(to)))
                changes.Add(new Change(variable, from, to, effect.Conditions, effect.Conditions.IsEmpty && _effectsOn[variable] == 1));
        }

        foreach (Effect effect in ground.Effects)
            _effectsOn[effect.Fact.Variable] = 0;
    }

    private void AddEdges(GroundOperator action, StrongComponents graph, int[] setFromAnywhere)
    {
        foreach (Fact fact in action.Preconditions)
            _isRead[fact.Variable] = true;
        foreach (Effect effect in action.Effects)
        {
            NoteConditions(effect.Conditions);
            (int variable, int from, int to) = (effect.Fact.Variable, Origin(action, effect), _view.Facts.Number(effect.Fact));
            graph.Add(from >= 0 ? from : _view.Facts.Count + variable, to);
            if (from >= 0)
                _canLeave[from] |= from != to;
            else
                setFromAnywhere[variable] = setFromAnywhere[variable] < 0 || setFromAnywhere[variable] == to ? to : int.MaxValue;
        }
    }

    private int Origin(GroundOperator action, in Effect effect)
    {
        int value = _view.Groups.ValueBefore(action, effect.Fact.Variable);
        foreach (Fact condition in effect.Conditions)
            value = value < 0 && condition.Variable == effect.Fact.Variable ? condition.Value : value;
        return value < 0 ? -1 : _view.Facts.First(effect.Fact.Variable) + value;
    }

    private void NoteConditions(ImmutableArray<Fact> conditions)
    {
        foreach (Fact fact in conditions)
            _isRead[fact.Variable] = _isInCondition[fact.Variable] = true;
    }
}
