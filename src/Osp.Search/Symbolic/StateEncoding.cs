using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>One level of the diagrams: a digit of a variable's value. Most variables are a single digit.</summary>
internal readonly record struct VariableDigit(int Variable, int Size, int Weight)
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
        List<VariableDigit> digits = [];
        foreach (int variable in order)
        {
            _firstLevel[variable] = digits.Count;
            int size = variables[variable].Size, count = LevelsOf(size, radix), digitSize = 1, weight = 1;
            while (Math.Pow(digitSize, count) < size)
                digitSize++;
            while ((long)weight * digitSize < size)
                weight *= digitSize;
            digits.Add(new VariableDigit(variable, (size + weight - 1) / weight, weight));
            while (weight > 1)
                digits.Add(new VariableDigit(variable, digitSize, weight /= digitSize));
        }

        Order = order;
        Digits = [.. digits];
    }

    public int[] Order { get; }

    public VariableDigit[] Digits { get; }

    public int[] Sizes => Array.ConvertAll(Digits, static digit => digit.Size);

    /// <summary>The digits into which a variable of this size is split.</summary>
    public static int LevelsOf(int size, int radix)
    {
        int count = 1;
        while (Math.Pow(radix, count) < size)
            count++;
        return count;
    }

    /// <summary>The set that continues, after each value of a variable, with the set that <paramref name="below"/> gives for it.</summary>
    public int Branch(MddManager mdds, int variable, Func<int, int> below) => Branch(mdds, _firstLevel[variable], 0, below);

    /// <summary>Shows each value with which a set at a variable's level starts, rising, and the set that follows it.</summary>
    public void VisitValues(MddManager mdds, int variable, int set, Action<int, int> visit) => VisitValues(mdds, _firstLevel[variable], 0, set, visit);

    public int Singleton(MddManager mdds, IReadOnlyList<int> state)
    {
        int set = MddManager.Terminal;
        for (int level = Digits.Length - 1; level >= 0; level--)
            set = mdds.Node(Digits[level].Of(state[Digits[level].Variable]), set);
        return set;
    }

    /// <summary>The first state of a set that is not empty and holds only codes that stand for values.</summary>
    public int[] AnyState(MddManager mdds, int set)
    {
        int[] state = new int[_variables.Length];
        foreach (VariableDigit digit in Digits)
        {
            int value = int.TrailingZeroCount((int)mdds.Values(set));
            state[digit.Variable] += value * digit.Weight;
            set = mdds.Child(set, value);
        }

        return state;
    }

    /// <summary>Adds an operator's rules: one, or with conditional effects one for each way that their conditions can fall.</summary>
    public void AddRules(GroundOperator action, List<LevelUpdate[]> rules)
    {
        List<LevelUpdate> updates = [];
        foreach (Fact fact in action.Preconditions)
        {
            foreach ((int level, uint bit) in Bits(fact))
                updates.Add(new LevelUpdate(level, bit, LevelUpdate.Keep));
        }

        AddCases(action.Effects.AsSpan(), updates, rules);
    }

    private void AddCases(ReadOnlySpan<Effect> effects, List<LevelUpdate> updates, List<LevelUpdate[]> rules)
    {
        for (int index = 0; index < effects.Length; index++)
        {
            if (!Assume(effects[index].Conditions, effects[(index + 1)..], updates, rules))
                continue;
            foreach ((int level, uint bit) in Bits(effects[index].Fact))
            {
                int at = Find(updates, level);
                updates[at] = updates[at] with { Targets = bit };
            }
        }

        updates.Sort(static (left, right) => left.Level - right.Level);
        rules.Add([.. updates.Select(static update => update.Targets == update.Sources ? update with { Targets = LevelUpdate.Keep } : update)]);
    }

    /// <summary>Narrows a case to where the conditions hold, if they can, and adds the rules of the cases where they fail.</summary>
    private bool Assume(ImmutableArray<Fact> conditions, ReadOnlySpan<Effect> laterEffects, List<LevelUpdate> updates, List<LevelUpdate[]> rules)
    {
        foreach (Fact condition in conditions)
        {
            foreach ((int level, uint bit) in Bits(condition))
            {
                int at = Find(updates, level);
                LevelUpdate update = updates[at];
                if ((update.Sources & bit) == 0)
                    return false;
                if (update.Sources == bit)
                    continue;
                updates[at] = update with { Sources = update.Sources & ~bit };
                AddCases(laterEffects, [.. updates], rules);
                updates[at] = update with { Sources = bit };
            }
        }

        return true;
    }

    private int Find(List<LevelUpdate> updates, int level)
    {
        for (int index = 0; index < updates.Count; index++)
        {
            if (updates[index].Level == level)
                return index;
        }

        updates.Add(new LevelUpdate(level, uint.MaxValue >> (32 - Digits[level].Size), LevelUpdate.Keep));
        return updates.Count - 1;
    }

    private IEnumerable<(int Level, uint Bit)> Bits(Fact fact)
    {
        for (int level = _firstLevel[fact.Variable]; level < Digits.Length && Digits[level].Variable == fact.Variable; level++)
            yield return (level, 1u << Digits[level].Of(fact.Value));
    }

    private void VisitValues(MddManager mdds, int level, int prefix, int set, Action<int, int> visit)
    {
        VariableDigit digit = Digits[level];
        for (uint rest = mdds.Values(set); rest != 0; rest &= rest - 1)
        {
            int value = (int)uint.TrailingZeroCount(rest);
            if (digit.IsLast)
                visit(prefix + value, mdds.Child(set, value));
            else
                VisitValues(mdds, level + 1, prefix + (value * digit.Weight), mdds.Child(set, value), visit);
        }
    }

    private int Branch(MddManager mdds, int level, int prefix, Func<int, int> below)
    {
        VariableDigit digit = Digits[level];
        Span<int> children = stackalloc int[digit.Size];
        for (int index = 0, value = prefix; index < digit.Size; index++, value += digit.Weight)
            children[index] = value >= _variables[digit.Variable].Size ? MddManager.Empty : digit.IsLast ? below(value) : Branch(mdds, level + 1, value, below);
        return mdds.Node(children);
    }
}
