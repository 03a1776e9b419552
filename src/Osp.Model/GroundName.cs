namespace Osp.Model;

/// <summary>The user's name for a ground atom or action, such as <c>(fly kite base cliff)</c>.</summary>
/// <param name="symbol">The predicate or action.</param>
/// <param name="arguments">The objects, in order.</param>
public sealed class GroundName(string symbol, params ImmutableArray<string> arguments) : IEquatable<GroundName>
{
    /// <summary>The predicate or action.</summary>
    public string Symbol { get; } = symbol;

    /// <summary>The objects, in order.</summary>
    public ImmutableArray<string> Arguments { get; } = arguments;

    /// <inheritdoc/>
    public bool Equals(GroundName? other) =>
        other is not null && Symbol == other.Symbol && Arguments.AsSpan().SequenceEqual(other.Arguments.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as GroundName);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        int hash = Symbol.GetHashCode();
        foreach (string argument in Arguments)
            hash = unchecked((hash * 31) + argument.GetHashCode());
        return hash;
    }

    /// <summary>The name as PDDL writes it.</summary>
    public override string ToString() =>
        Arguments.IsEmpty ? $"({Symbol})" : $"({Symbol} {string.Join(" ", Arguments)})";
}
