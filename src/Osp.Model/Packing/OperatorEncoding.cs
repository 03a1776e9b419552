namespace Osp.Model.Packing;

/// <summary>What the generator precomputes for an operator, and the table engine computes at run time.</summary>
internal static class OperatorEncoding
{
    /// <summary>Writes, for each word, the bits that the operator keeps and then the bits that it sets. Conditional effects are left out.</summary>
    public static void WriteMasks(StateLayout layout, GroundOperator action, Span<ulong> masks)
    {
        for (int word = 0; word < layout.Words; word++)
        {
            masks[2 * word] = ulong.MaxValue;
            masks[(2 * word) + 1] = 0;
        }

        foreach (Effect effect in action.Effects)
        {
            if (!effect.Conditions.IsEmpty)
                continue;
            WordTest bits = layout.TestOf(effect.Fact);
            masks[2 * bits.Word] &= ~bits.Mask;
            masks[(2 * bits.Word) + 1] = (masks[(2 * bits.Word) + 1] & ~bits.Mask) | bits.Value;
        }
    }

    /// <summary>Whether masks alone give the successor: no effect is conditional, and no variable is assigned twice.</summary>
    public static bool IsPlain(GroundOperator action)
    {
        ImmutableArray<Effect> effects = action.Effects;
        for (int index = 0; index < effects.Length; index++)
        {
            if (!effects[index].Conditions.IsEmpty)
                return false;
            for (int other = 0; other < index; other++)
            {
                if (effects[other].Fact.Variable == effects[index].Fact.Variable)
                    return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The state-delta cost of a plain operator (Definition 3): utility lost minus utility gained; 0 for any other.
    /// Where no precondition fixes an old value, the search looks its utility up instead.
    /// </summary>
    public static long StateDeltaCost(OspTask task, GroundOperator action)
    {
        if (!IsPlain(action))
            return 0;
        long cost = 0;
        foreach (Effect effect in action.Effects)
        {
            ReadOnlySpan<long> utilities = task.UtilitiesOf(effect.Fact.Variable);
            int old = action.PreconditionOn(effect.Fact.Variable);
            cost += (old < 0 ? 0 : utilities[old]) - utilities[effect.Fact.Value];
        }

        return cost;
    }
}
