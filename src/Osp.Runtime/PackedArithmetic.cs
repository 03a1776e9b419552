using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;

namespace Osp.Runtime;

/// <summary>Updates and compares the numeric fluents of packed states. Immutable.</summary>
internal sealed class PackedArithmetic(TaskStructure structure, StateLayout layout)
{
    /// <summary>Null for a task that has nothing to compute.</summary>
    public static PackedArithmetic? For(TaskStructure structure, StateLayout layout)
    {
        bool computes = !structure.Numerics.Fluents.IsEmpty;
        foreach (GroundOperator action in structure.Operators)
            computes |= !action.Numeric.VariablePenalties.IsEmpty;
        return computes ? new PackedArithmetic(structure, layout) : null;
    }

    /// <summary>Writes the fluents that an operator changes, and the comparisons, into a successor that starts as a copy of them.</summary>
    public void Update(int action, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        ImmutableArray<FluentUpdate> updates = structure.Operators[action].Numeric.Updates;
        if (updates.IsEmpty)
            return;
        Span<Rational> before = stackalloc Rational[layout.Fluents.Length], after = stackalloc Rational[layout.Fluents.Length];
        Read(state, before);
        before.CopyTo(after);
        foreach (FluentUpdate update in updates)
        {
            if (Holds(update.Conditions, state))
                after[update.Fluent] = update.Value.Evaluate(before) + (update.Adds ? after[update.Fluent] : default);
        }

        Write(successor, after);
    }

    public long VariablePenalty(int action, ReadOnlySpan<ulong> state)
    {
        Span<Rational> fluents = stackalloc Rational[layout.Fluents.Length];
        Read(state, fluents);
        long penalty = 0;
        foreach (VariablePenalty part in structure.Operators[action].Numeric.VariablePenalties)
            penalty = Magnitudes.Checked(penalty + (Holds(part.Conditions, state) ? part.In(fluents) : 0));
        return penalty;
    }

    /// <summary>Writes all fluents, and the comparisons of them.</summary>
    public void Write(Span<ulong> state, ReadOnlySpan<Rational> fluents)
    {
        for (int fluent = 0; fluent < fluents.Length; fluent++)
            layout.Fluents[fluent].Write(state, fluents[fluent]);
        foreach (Comparison comparison in structure.Numerics.Comparisons)
        {
            WordTest bits = layout.TestOf(new Fact(comparison.Variable, comparison.Holds(fluents) ? 1 : 0));
            state[bits.Word] = (state[bits.Word] & ~bits.Mask) | bits.Value;
        }
    }

    private void Read(ReadOnlySpan<ulong> state, Span<Rational> fluents)
    {
        for (int fluent = 0; fluent < fluents.Length; fluent++)
            fluents[fluent] = layout.Fluents[fluent].Read(state);
    }

    private bool Holds(ImmutableArray<Fact> facts, ReadOnlySpan<ulong> state)
    {
        foreach (Fact fact in facts)
        {
            WordTest test = layout.TestOf(fact);
            if ((state[test.Word] & test.Mask) != test.Value)
                return false;
        }

        return true;
    }
}
