using Osp.Pddl;

namespace OspCompiled;

/// <summary>How a problem is read and grounded at run time. For a problem in the project, MSBuild settings of the same names say this.</summary>
public sealed record GroundingOptions
{
    internal static GroundingOptions Default { get; } = new();

    /// <summary>The predicates whose facts may be anything in a start state, static ones too; <c>*</c> for all.</summary>
    public IReadOnlyList<string> VaryStart { get; init; } = [];

    /// <summary>The predicates whose facts may be given any utility; <c>*</c> for all.</summary>
    public IReadOnlyList<string> VaryUtilities { get; init; } = [];

    /// <summary>The largest file or text that is read, in megabytes.</summary>
    public int MaxFileSize { get; init => field = Within(value, Limits.FileMegabytesCeiling); } = Limits.Default.MaxFileBytes >> 20;

    /// <summary>The deepest nesting of parentheses that is read.</summary>
    public int MaxDepth { get; init => field = Within(value, Limits.NestingCeiling); } = Limits.Default.MaxNestingDepth;

    /// <summary>The most ground operators that a problem may have.</summary>
    public int MaxOperators { get; init => field = Within(value, int.MaxValue); } = Limits.Default.MaxOperators;

    /// <summary>The most ground facts that a problem may have.</summary>
    public int MaxFacts { get; init => field = Within(value, int.MaxValue); } = Limits.Default.MaxFacts;

    internal Limits Limits => new(MaxFileSize << 20, MaxDepth, MaxOperators, MaxFacts);

    private static int Within(int value, int ceiling)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, ceiling);
        return value;
    }
}
