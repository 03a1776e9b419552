using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Symmetry;

/// <summary>Decides exactly whether a map of the facts is a symmetry. Hashes only propose maps, so no collision can cost an optimum.</summary>
/// <remarks>Entangled variables must stay as they are, and entangled operators must map to themselves. Resources are not permuted.</remarks>
internal sealed class SymmetryCheck
{
    private readonly TaskView _view;
    private readonly int[] _identity;
    private readonly Dictionary<long, int> _operatorOf = [];
    private readonly List<int> _left = [];
    private readonly List<int> _right = [];

    public SymmetryCheck(TaskView view)
    {
        (_view, _identity) = (view, new int[view.Facts.Count]);
        for (int fact = 0; fact < _identity.Length; fact++)
            _identity[fact] = fact;
        for (int action = 0; action < view.Operators.Length; action++)
        {
            if (view.IsAllowed(action))
                _operatorOf[Describe(action, _identity, _left)] = action;
        }
    }

    /// <summary>Whether the map is its own inverse, and keeps the variables, the utilities, the start, the goal and the operators with all their costs.</summary>
    public bool IsSwap(int[] image)
    {
        FactNumbering facts = _view.Facts;
        for (int variable = 0; variable < _view.Variables.Length; variable++)
        {
            int other = facts.FactOf(image[facts.First(variable)]).Variable;
            if (image[facts.First(variable) + _view.StartValue(variable)] != facts.First(other) + _view.StartValue(other))
                return false;
            for (int fact = facts.First(variable); fact < facts.End(variable); fact++)
            {
                bool keepsVariable = image[fact] >= facts.First(other) && image[fact] < facts.End(other) && (image[fact] == fact || !_view.Entanglement.HasVariable(variable));
                if (!keepsVariable || image[image[fact]] != fact || _view.Utilities[fact] != _view.Utilities[image[fact]])
                    return false;
            }
        }

        foreach (Fact goal in _view.Goal)
        {
            if (!_view.Goal.Contains(facts.FactOf(image[facts.Number(goal)])))
                return false;
        }

        for (int action = 0; action < _view.Operators.Length; action++)
        {
            if (_view.IsAllowed(action) && !HasImage(action, image))
                return false;
        }

        return true;
    }

    private bool HasImage(int action, int[] image)
    {
        if (!_operatorOf.TryGetValue(Describe(action, image, _left), out int other) || !CostAlike(action, other))
            return false;
        Describe(other, _identity, _right);
        return _left.Count == _right.Count && _left.TrueForAll(_right.Contains) && _right.TrueForAll(_left.Contains);
    }

    private bool CostAlike(int action, int other) =>
        action == other || (!_view.Entanglement.HasOperator(action) && !_view.Entanglement.HasOperator(other)
            && _view.Costs[action] == _view.Costs[other] && _view.Labels.UsesOf(action).SequenceEqual(_view.Labels.UsesOf(other)));

    /// <summary>Lists an operator's mapped preconditions and, as complements, its effects. Returns a hash of them and its costs.</summary>
    private long Describe(int action, int[] image, List<int> facts)
    {
        GroundOperator whole = _view.Operators[action];
        facts.Clear();
        foreach (Fact fact in whole.Preconditions)
            facts.Add(image[_view.Facts.Number(fact)]);
        foreach (Effect effect in whole.Effects)
            facts.Add(~image[_view.Facts.Number(effect.Fact)]);
        ulong hash = ColourRefinement.ColourOf(_view, action);
        foreach (int fact in facts)
            hash += ColourRefinement.Mix((uint)fact + 1UL);
        return (long)hash;
    }
}
