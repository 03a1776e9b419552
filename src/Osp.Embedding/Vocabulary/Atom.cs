using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>A predicate applied to objects, such as <c>(at kite base)</c>. The generated class <c>Facts</c> makes them.</summary>
/// <remarks>Making one of up to six arguments allocates nothing.</remarks>
public readonly struct Atom : IEquatable<Atom>
{
    private const int InlineCount = 6;

    private readonly InlineArguments _few;
    private readonly PddlObject[]? _many;

    internal Atom(LiftedDomain domain, int predicate, ReadOnlySpan<PddlObject> arguments)
    {
        (Declaration, Index) = (domain.Predicates[predicate], predicate);
        PddlObject.ThrowIfMissing(arguments, Declaration.Name);
        if (arguments.Length <= InlineCount)
            arguments.CopyTo(_few);
        else
            _many = [.. arguments];
    }

    /// <summary>The predicate's name in PDDL.</summary>
    public string Predicate => Declaration?.Name ?? "";

    /// <summary>The objects, in order.</summary>
    [UnscopedRef]
    public ReadOnlySpan<PddlObject> Arguments => _many ?? ((ReadOnlySpan<PddlObject>)_few)[..(Declaration?.Parameters.Length ?? 0)];

    /// <summary>Null in the default value.</summary>
    internal LiftedPredicate? Declaration { get; }

    internal int Index { get; }

    /// <summary>Whether two atoms read the same in PDDL.</summary>
    public static bool operator ==(Atom left, Atom right) => left.Equals(right);

    /// <summary>Whether two atoms read differently in PDDL.</summary>
    public static bool operator !=(Atom left, Atom right) => !left.Equals(right);

    /// <inheritdoc/>
    public bool Equals(Atom other) => Predicate == other.Predicate && Arguments.SequenceEqual(other.Arguments);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Atom other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => PddlObject.Hash(Predicate, Arguments);

    /// <summary>The atom as PDDL writes it.</summary>
    public override string ToString() => PddlObject.Print(Predicate, Arguments);

    [InlineArray(InlineCount)]
    private struct InlineArguments
    {
        private PddlObject _first;
    }
}
