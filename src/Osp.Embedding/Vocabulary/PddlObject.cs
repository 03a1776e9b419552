using System.ComponentModel;
using System.Text.Json.Serialization;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>An object of a problem or a constant of a domain. Each generated type converts to this.</summary>
/// <remarks>Objects of one name, in any letter case, are equal, except that a builder may give a name to objects of different types.</remarks>
public sealed class PddlObject : IEquatable<PddlObject>
{
    private readonly LiftedDomain? _domain;

    /// <summary>For System.Text.Json. The object has no type; a problem finds it by its name.</summary>
    [JsonConstructor]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PddlObject(string name)
        : this(null, name, [])
    {
    }

    /// <summary>An object of no problem.</summary>
    internal PddlObject(LiftedDomain? domain, string name, ImmutableArray<int> types)
        : this(domain, new LiftedObject(Lower(name), types), int.MaxValue, name)
    {
    }

    internal PddlObject(LiftedDomain? domain, LiftedObject declaration, int index, string? name = null) =>
        (_domain, Declaration, Index, Name, LowerName) = (domain, declaration, index, name ?? declaration.Name, name?.ToLowerInvariant() ?? declaration.Name);

    /// <summary>The name in PDDL, in lower case; or the name that a builder was given, as it was typed.</summary>
    public string Name { get; }

    internal string LowerName { get; }

    /// <summary>Its name is unique in the problem, and differs from <see cref="LowerName"/> only if an earlier object has that.</summary>
    internal LiftedObject Declaration { get; }

    /// <summary>Its place in the problem that it came from.</summary>
    internal int Index { get; }

    /// <summary>Whether two objects are the same.</summary>
    public static bool operator ==(PddlObject? left, PddlObject? right) => left is null ? right is null : left.Equals(right);

    /// <summary>Whether two objects differ.</summary>
    public static bool operator !=(PddlObject? left, PddlObject? right) => !(left == right);

    /// <summary>Whether it is of a PDDL type or of one of its subtypes.</summary>
    public bool Is(string type)
    {
        foreach (int declared in Declaration.Types)
        {
            foreach (int ancestor in _domain!.Types[declared].Ancestors)
            {
                if (string.Equals(_domain.Types[ancestor].Name, type, StringComparison.OrdinalIgnoreCase))
                    return true;
            }
        }

        return false;
    }

    /// <inheritdoc/>
    public bool Equals(PddlObject? other) =>
        other is not null && LowerName == other.LowerName && ((Declaration.Name == LowerName && other.Declaration.Name == LowerName) || MayShareType(other));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => this == obj as PddlObject;

    /// <inheritdoc/>
    public override int GetHashCode() => LowerName.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <exception cref="ArgumentException">The name is missing.</exception>
    internal static string Lower(string name) => string.IsNullOrWhiteSpace(name) ? throw new ArgumentException("A name must not be empty.", nameof(name)) : name.ToLowerInvariant();

    /// <summary>Whether the type of one includes that of the other, or is unknown.</summary>
    internal bool MayShareType(PddlObject other) => HasTypesOf(other) || other.HasTypesOf(this);

    /// <summary>A generated type is a struct, and its default value has no object.</summary>
    internal static void ThrowIfMissing(ReadOnlySpan<PddlObject> arguments, string symbol)
    {
        for (int index = 0; index < arguments.Length; index++)
        {
            if (arguments[index] is null)
                throw new ArgumentException($"Argument {index + 1} of '{symbol}' is a default value, not an object.", nameof(arguments));
        }
    }

    internal static string Print(string symbol, ReadOnlySpan<PddlObject> arguments) =>
        arguments.IsEmpty ? $"({symbol})" : $"({symbol} {string.Join<PddlObject>(' ', arguments.ToArray())})";

    internal static int Hash(string symbol, ReadOnlySpan<PddlObject> arguments)
    {
        var hash = new HashCode();
        hash.Add(symbol);
        foreach (PddlObject argument in arguments)
            hash.Add(argument);
        return hash.ToHashCode();
    }

    private bool HasTypesOf(PddlObject other)
    {
        foreach (int type in other.Declaration.Types)
        {
            if (!Is(other._domain!.Types[type].Name))
                return false;
        }

        return true;
    }
}
