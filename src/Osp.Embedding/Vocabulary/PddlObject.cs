using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>An object of a problem or a constant of a domain. Each generated type converts to this. Objects of one name are equal.</summary>
public sealed class PddlObject : IEquatable<PddlObject>
{
    private readonly LiftedDomain _domain;

    internal PddlObject(LiftedDomain domain, LiftedObject declaration, int index) => (_domain, Declaration, Index) = (domain, declaration, index);

    /// <summary>The name in PDDL, in lower case.</summary>
    public string Name => Declaration.Name;

    internal LiftedObject Declaration { get; }

    /// <summary>Its place in the problem that it came from.</summary>
    internal int Index { get; }

    /// <summary>Whether two objects have one name.</summary>
    public static bool operator ==(PddlObject? left, PddlObject? right) => left?.Name == right?.Name;

    /// <summary>Whether two objects have different names.</summary>
    public static bool operator !=(PddlObject? left, PddlObject? right) => !(left == right);

    /// <summary>Whether it is of a PDDL type or of one of its subtypes.</summary>
    public bool Is(string type)
    {
        foreach (int declared in Declaration.Types)
        {
            foreach (int ancestor in _domain.Types[declared].Ancestors)
            {
                if (string.Equals(_domain.Types[ancestor].Name, type, StringComparison.OrdinalIgnoreCase))
                    return true;
            }
        }

        return false;
    }

    /// <inheritdoc/>
    public bool Equals(PddlObject? other) => this == other;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => this == obj as PddlObject;

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name in PDDL.</summary>
    public override string ToString() => Name;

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
}
