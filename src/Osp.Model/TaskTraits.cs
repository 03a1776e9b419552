namespace Osp.Model;

/// <summary>What is known of a task beside its definition.</summary>
/// <param name="costScale">The unit of costs and of the bound.</param>
/// <param name="utilityScale">The unit of utilities.</param>
/// <param name="isClassical">Whether the task has a goal and no utilities, so that the cheapest plan is wanted.</param>
/// <param name="mutexGroups">Sets of facts of which at most one holds in any reachable state.</param>
public sealed class TaskTraits(Scale costScale = default, Scale utilityScale = default, bool isClassical = false, ImmutableArray<ImmutableArray<Fact>> mutexGroups = default)
{
    /// <summary>The unit of costs and of the bound.</summary>
    public Scale CostScale { get; } = costScale;

    /// <summary>The unit of utilities.</summary>
    public Scale UtilityScale { get; } = utilityScale;

    /// <summary>Whether the task has a goal and no utilities, so that the cheapest plan is wanted.</summary>
    public bool IsClassical { get; } = isClassical;

    /// <summary>Sets of facts, each over several variables, of which at most one holds in any reachable state.</summary>
    public ImmutableArray<ImmutableArray<Fact>> MutexGroups { get; } = mutexGroups.IsDefault ? [] : mutexGroups;
}
