using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>One level of the diagrams: a digit of a variable's value. Most variables are a single digit.</summary>
internal readonly record struct Digit(int Variable, int Size, int Weight)
{
    public bool IsLast => Weight == 1;

    public int Of(int value) => value / Weight % Size;
}

/// <summary>Maps variables to levels, and so states to paths and operators to rules.</summary>
internal sealed class StateEncoding
{
    private readonly ImmutableArray<Variable> _variables;
    private readonly int[] _firstLevel;

    /// <param name="variables">The task's variables.</param>
    /// <param name="order">The variables from the top of the diagrams down.</param>
    /// <param name="radix">The most values on a level; a larger variable is split into digits of like size.</param>
    public StateEncoding(ImmutableArray<Variable> variables, int[] order, int radix)
    {
        _variables = variables;
        _firstLevel = new int[variables.Length];
        List<Digit> digits = [];
        foreach (int variable in order)
        {
            _firstLevel[variable] = digits.Count;
            int size = variables[variable].Size, count = 1, digitSize = 1, weight = 1;
            while (Math.Pow(radix, count) < size)
                count++;
            while (Math.Pow(digitSize, count) < size)
                digitSize++;
            while ((long)weight * digitSize < size)
                weight *= digitSize;
            digits.Add(new Digit(variable, (size + weight - 1) / weight, weight));
            while (weight > 1)
                digits.Add(new Digit(variable, digitSize, weight /= digitSize));
        }

        Order = order;
        Digits = [.. digits];
    }

    public int[] Order { get; }

    public Digit[] Digits { get; }

    public int[] Sizes => Array.ConvertAll(Digits, static digit => digit.Size);

    /// <summary>The set that continues, after each value of a variable, with the set that <paramref name="below"/> gives for it.</summary>
    public int Branch(Forest forest, int variable, Func<int, int> below) => Branch(forest, _firstLevel[variable], 0, below);

    /// <summary>Shows each value with which a set at a variable's level starts, rising, and the set that follows it.</summary>
    public void VisitValues(Forest forest, int variable, int set, Action<int, int> visit) => VisitValues(forest, _firstLevel[variable], 0, set, visit);

    public int Singleton(Forest forest, IReadOnlyList<int> state)
    {
        int set = Forest.Terminal;
        for (int level = Digits.Length - 1; level >= 0; level--)
            set = forest.Node(Digits[level].Of(state[Digits[level].Variable]), set);
        return set;
    }

    /// <summary>The first state of a set that is not empty and holds only codes that stand for values.</summary>
    public int[] AnyState(Forest forest, int set)
    {
        int[] state = new int[_variables.Length];
        foreach (Digit digit in Digits)
        {
            int value = int.TrailingZeroCount((int)forest.Values(set));
            state[digit.Variable] += value * digit.Weight;
            set = forest.Child(set, value);
        }

        return state;
    }

    /// <summary>Adds an operator's rules: one, or with conditional effects one for each way that their conditions can fall.</summary>
    public void AddRules(GroundOperator action, List<Move[]> rules)
    {
        List<Move> moves = [];
        foreach (Fact fact in action.Preconditions)
        {
            foreach ((int level, uint bit) in Bits(fact))
                moves.Add(new Move(level, bit, Move.Keep));
        }

        AddCases(action.Effects.AsSpan(), moves, rules);
    }

    private void AddCases(ReadOnlySpan<Effect> effects, List<Move> moves, List<Move[]> rules)
    {
        for (int index = 0; index < effects.Length; index++)
        {
            if (!Assume(effects[index].Conditions, effects[(index + 1)..], moves, rules))
                continue;
            foreach ((int level, uint bit) in Bits(effects[index].Fact))
            {
                int at = Find(moves, level);
                moves[at] = moves[at] with { Targets = bit };
            }
        }

        moves.Sort(static (left, right) => left.Level - right.Level);
        rules.Add([.. moves.Select(static move => move.Targets == move.Sources ? move with { Targets = Move.Keep } : move)]);
    }

    /// <summary>Narrows a case to where the conditions hold, if they can, and adds the rules of the cases where they fail.</summary>
    private bool Assume(ImmutableArray<Fact> conditions, ReadOnlySpan<Effect> laterEffects, List<Move> moves, List<Move[]> rules)
    {
        foreach (Fact condition in conditions)
        {
            foreach ((int level, uint bit) in Bits(condition))
            {
                int at = Find(moves, level);
                Move move = moves[at];
                if ((move.Sources & bit) == 0)
                    return false;
                if (move.Sources == bit)
                    continue;
                moves[at] = move with { Sources = move.Sources & ~bit };
                AddCases(laterEffects, [.. moves], rules);
                moves[at] = move with { Sources = bit };
            }
        }

        return true;
    }

    private int Find(List<Move> moves, int level)
    {
        for (int index = 0; index < moves.Count; index++)
        {
            if (moves[index].Level == level)
                return index;
        }

        moves.Add(new Move(level, uint.MaxValue >> (32 - Digits[level].Size), Move.Keep));
        return moves.Count - 1;
    }

    private IEnumerable<(int Level, uint Bit)> Bits(Fact fact)
    {
        for (int level = _firstLevel[fact.Variable]; level < Digits.Length && Digits[level].Variable == fact.Variable; level++)
            yield return (level, 1u << Digits[level].Of(fact.Value));
    }

    private void VisitValues(Forest forest, int level, int prefix, int set, Action<int, int> visit)
    {
        Digit digit = Digits[level];
        for (uint rest = forest.Values(set); rest != 0; rest &= rest - 1)
        {
            int value = (int)uint.TrailingZeroCount(rest);
            if (digit.IsLast)
                visit(prefix + value, forest.Child(set, value));
            else
                VisitValues(forest, level + 1, prefix + (value * digit.Weight), forest.Child(set, value), visit);
        }
    }

    private int Branch(Forest forest, int level, int prefix, Func<int, int> below)
    {
        Digit digit = Digits[level];
        Span<int> children = stackalloc int[digit.Size];
        for (int index = 0, value = prefix; index < digit.Size; index++, value += digit.Weight)
            children[index] = value >= _variables[digit.Variable].Size ? Forest.Empty : digit.IsLast ? below(value) : Branch(forest, level + 1, value, below);
        return forest.Node(children);
    }
}
