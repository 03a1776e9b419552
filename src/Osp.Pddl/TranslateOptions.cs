namespace Osp.Pddl;

/// <summary>How to translate, and what may be changed afterwards without translating again. <see cref="NumberMap"/> says which numbers may.</summary>
internal sealed record TranslateOptions
{
    public static TranslateOptions Default { get; } = new();

    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>
    /// The names of the predicates, static ones too, of which any type-correct atom may be true or false at the start.
    /// A thing that has one position in the problem must still have at most one.
    /// </summary>
    public ImmutableArray<string> VaryingPredicates { get; init; } = [];

    /// <summary>The names of the predicates whose atoms may be given any utility, or be asked for in a goal.</summary>
    public ImmutableArray<string> UtilityPredicates { get; init; } = [];

    /// <summary>
    /// Keeps every reachable action and atom, whether or not it can help. Any atom may then get any utility,
    /// any action may be forbidden, and every state that actions lead to is a valid start.
    /// </summary>
    public bool KeepIrrelevant { get; init; }

    /// <summary>Keeps actions that do the same as another. Without this or <see cref="KeepIrrelevant"/>, forbidding an operator can lose the optimum; so can forbidding one of <see cref="NumberMap.Waits"/>.</summary>
    public bool MayForbidActions { get; init; }

    /// <summary>Whether a task without a bound may be given one. Waiting for a clock is then not free unless it costs nothing.</summary>
    public bool MayChangeBound { get; init; }
}
