using System.ComponentModel;
using System.Text.Json.Serialization;

namespace OspCompiled;

/// <summary>A numeric function applied to objects, such as <c>(charge kite)</c>. The generated class <c>Fluents</c> makes them.</summary>
/// <remarks>Making one of up to six arguments allocates nothing.</remarks>
public readonly record struct FluentTerm
{
    /// <summary>The name and the objects, which an atom holds in the same way.</summary>
    internal readonly Atom Call;

    /// <summary>For System.Text.Json. A problem finds the term by its names.</summary>
    [JsonConstructor]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public FluentTerm(string function, ImmutableArray<PddlObject> arguments) => Call = new Atom(PddlObject.Lower(function), arguments.AsSpan());

    internal FluentTerm(string function, ReadOnlySpan<PddlObject> arguments) => Call = new Atom(function, arguments);

    /// <summary>The function's name in PDDL.</summary>
    public string Function => Call.Predicate;

    /// <summary>A copy of the objects, in order.</summary>
    public ImmutableArray<PddlObject> Arguments => [.. Call.Arguments];

    /// <summary>The term as PDDL writes it.</summary>
    public override string ToString() => Call.ToString();
}
