namespace Osp.Model;

/// <summary>The utility of ending with one atom true.</summary>
/// <param name="name">The atom.</param>
/// <param name="value">Its utility in the task's units; negative for a penalty.</param>
/// <param name="fact">The fact that stands for it; <see langword="null"/> when no plan changes the atom.</param>
/// <param name="isAlwaysTrue">Without a fact: whether the atom is always true rather than never.</param>
public sealed class Reward(GroundName name, long value, Fact? fact, bool isAlwaysTrue = false)
{
    /// <summary>The atom.</summary>
    public GroundName Name { get; } = name;

    /// <summary>Its utility in the task's units; negative for a penalty.</summary>
    public long Value { get; } = value;

    /// <summary>The fact that stands for the atom; <see langword="null"/> when no plan changes it.</summary>
    public Fact? Fact { get; } = fact;

    /// <summary>Whether the atom holds in every state.</summary>
    public bool IsAlwaysTrue { get; } = isAlwaysTrue;
}
