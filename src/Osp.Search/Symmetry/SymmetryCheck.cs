using Osp.Model;
using Osp.Search.Engine;

namespace Osp.Search.Symmetry;

/// <summary>Decides exactly whether a map of the facts is a symmetry. Hashes only propose maps, so no collision can cost an optimum.</summary>
internal sealed class SymmetryCheck
{
    private readonly SearchContext _context;
    private readonly int[] _firstFact;
    private readonly int[] _identity;
    private readonly int[] _variableOf;
    private readonly Dictionary<long, int> _operatorOf = [];
    private readonly List<int> _left = [];
    private readonly List<int> _right = [];

    public SymmetryCheck(SearchContext context)
    {
        (_context, _firstFact) = (context, context.Situation.FirstFact);
        (_identity, _variableOf) = (new int[_firstFact[^1]], new int[_firstFact[^1]]);
        for (int fact = 0, variable = 0; fact < _identity.Length; fact++)
        {
            variable += fact == _firstFact[variable + 1] ? 1 : 0;
            (_identity[fact], _variableOf[fact]) = (fact, variable);
        }

        for (int action = 0; action < context.Task.Operators.Length; action++)
        {
            if (!context.Situation.IsForbidden(action))
                _operatorOf[Describe(action, _identity, _left)] = action;
        }
    }

    /// <summary>Whether the map is its own inverse, and keeps the variables, the utilities, the start, the goal and the operators with their costs.</summary>
    public bool IsSwap(int[] image)
    {
        Situation situation = _context.Situation;
        for (int fact = 0; fact < image.Length; fact++)
        {
            (int variable, int other) = (_variableOf[fact], _variableOf[image[fact]]);
            if (image[image[fact]] != fact || other != _variableOf[image[_firstFact[variable]]] || situation.Utilities[fact] != situation.Utilities[image[fact]])
                return false;
            if (fact - _firstFact[variable] == situation.Start[variable] && image[fact] - _firstFact[other] != situation.Start[other])
                return false;
        }

        foreach (Fact goal in situation.Goal)
        {
            int fact = image[situation.Number(goal)];
            if (!situation.Goal.Contains(new Fact(_variableOf[fact], fact - _firstFact[_variableOf[fact]])))
                return false;
        }

        for (int action = 0; action < _context.Task.Operators.Length; action++)
        {
            if (!situation.IsForbidden(action) && !HasImage(action, image))
                return false;
        }

        return true;
    }

    private bool HasImage(int action, int[] image)
    {
        if (!_operatorOf.TryGetValue(Describe(action, image, _left), out int other) || _context.Task.Operators[other].Cost != _context.Task.Operators[action].Cost)
            return false;
        Describe(other, _identity, _right);
        return _left.Count == _right.Count && _left.TrueForAll(_right.Contains) && _right.TrueForAll(_left.Contains);
    }

    /// <summary>Lists an operator's mapped preconditions and, as complements, its effects. Returns a hash of them and the cost.</summary>
    private long Describe(int action, int[] image, List<int> facts)
    {
        GroundOperator whole = _context.Task.Operators[action];
        facts.Clear();
        foreach (Fact fact in whole.Preconditions)
            facts.Add(image[_context.Situation.Number(fact)]);
        foreach (Effect effect in whole.Effects)
            facts.Add(~image[_context.Situation.Number(effect.Fact)]);
        ulong hash = (ulong)whole.Cost;
        foreach (int fact in facts)
            hash += Colouring.Mix((uint)fact + 1UL);
        return (long)hash;
    }
}
