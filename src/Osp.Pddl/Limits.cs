namespace Osp.Pddl;

/// <summary>The sizes past which a task is refused, so that no input exhausts its host's stack or memory.</summary>
internal sealed record Limits(
    int MaxFileBytes = 64 << 20,
    int MaxNestingDepth = 200,
    int MaxOperators = 3_000_000,
    int MaxFacts = 2_000_000)
{
    public static Limits Default { get; } = new();
}
