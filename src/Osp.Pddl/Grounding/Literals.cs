namespace Osp.Pddl.Grounding;

/// <summary>A literal is twice an atom's number, plus one when it is negated. A conjunction is a sorted array of them.</summary>
internal static class Literals
{
    public static int Positive(int atom) => atom * 2;

    public static int Negative(int atom) => (atom * 2) + 1;

    public static int AtomOf(int literal) => literal >> 1;

    public static bool IsNegative(int literal) => (literal & 1) != 0;

    public static int Negate(int literal) => literal ^ 1;

    public static bool Has(this int[] conjunction, int literal)
    {
        if (conjunction.Length > 8)
            return Array.BinarySearch(conjunction, literal) >= 0;
        foreach (int member in conjunction)
        {
            if (member == literal)
                return true;
        }

        return false;
    }

    /// <summary>Whether a sorted list holds a literal and its negation.</summary>
    public static bool IsContradictory(ReadOnlySpan<int> sorted)
    {
        for (int index = 1; index < sorted.Length; index++)
        {
            if (sorted[index] == Negate(sorted[index - 1]))
                return true;
        }

        return false;
    }

    /// <summary>Whether each wanted literal is in one of two conjunctions, or is the extra one.</summary>
    public static bool Follow(int[] wanted, int[] first, int[] second, int extra = -1)
    {
        foreach (int literal in wanted)
        {
            if (literal != extra && !first.Has(literal) && !second.Has(literal))
                return false;
        }

        return true;
    }

    /// <summary>Whether one conjunction negates a literal of the other.</summary>
    public static bool Clash(int[] first, int[] second)
    {
        foreach (int literal in first)
        {
            if (second.Has(Negate(literal)))
                return true;
        }

        return false;
    }
}
