namespace Osp.Model;

/// <summary>A state variable with a finite domain.</summary>
/// <param name="values">The atom that each value stands for; <see langword="null"/> for "none of the others".</param>
/// <param name="stratum">For a derived variable, its stratum; otherwise -1.</param>
public sealed class Variable(ImmutableArray<GroundName?> values, int stratum = -1)
{
    /// <summary>The atom that each value stands for; <see langword="null"/> for "none of the others".</summary>
    public ImmutableArray<GroundName?> Values { get; } = values;

    /// <summary>For a derived variable, the round in which its axioms run; otherwise -1.</summary>
    public int Stratum { get; } = stratum;

    /// <summary>The number of values.</summary>
    public int Size => Values.Length;

    /// <summary>Whether axioms set it. Its value is then 1 where an axiom fires and 0 elsewhere, and no effect names it.</summary>
    public bool IsDerived => Stratum >= 0;
}
