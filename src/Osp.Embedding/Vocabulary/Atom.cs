using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Osp.Pddl.Lifted;
using OspCompiled.CompilerServices;

namespace OspCompiled;

/// <summary>A predicate applied to objects, such as <c>(at kite base)</c>. The generated class <c>Facts</c> makes them.</summary>
/// <remarks>Making one of up to six arguments allocates nothing.</remarks>
#if NET
[JsonConverter(typeof(AtomJsonConverter))]
#endif
public readonly struct Atom : IEquatable<Atom>
{
    private const int InlineCount = 6;

    private readonly InlineArguments _few;
    private readonly PddlObject[]? _many;
    private readonly string? _predicate;
    private readonly int _count;

    internal Atom(LiftedDomain domain, int predicate, ReadOnlySpan<PddlObject> arguments)
        : this(domain.Predicates[predicate].Name, arguments) => (Declaration, Index) = (domain.Predicates[predicate], predicate);

    /// <summary>An atom of no domain, which a problem finds by its names.</summary>
    internal Atom(string predicate, ReadOnlySpan<PddlObject> arguments)
    {
        (_predicate, _count) = (predicate, arguments.Length);
        PddlObject.ThrowIfMissing(arguments, predicate);
        if (arguments.Length <= InlineCount)
            arguments.CopyTo(MemoryMarshal.CreateSpan(ref _few.First, InlineCount));
        else
            _many = [.. arguments];
    }

    /// <summary>The predicate's name in PDDL.</summary>
    public string Predicate => _predicate ?? "";

    /// <summary>The objects, in order.</summary>
    [UnscopedRef]
    public ReadOnlySpan<PddlObject> Arguments => _many ?? MemoryMarshal.CreateReadOnlySpan(ref Unsafe.AsRef(in _few.First), _count);

    /// <summary>Null in the default value, and in an atom of no domain.</summary>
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

    // Not an inline array, which Mono lacks. References alone lie in the order in which they are declared.
    [StructLayout(LayoutKind.Sequential)]
    private struct InlineArguments
    {
        public PddlObject First;
        public PddlObject Second;
        public PddlObject Third;
        public PddlObject Fourth;
        public PddlObject Fifth;
        public PddlObject Sixth;
    }
}
