namespace Osp.Search.MergeAndShrink;

/// <summary>An abstract transition system over some of the variables. Every step makes a new one.</summary>
/// <param name="Map">From a state of the task to one of the factor.</param>
/// <param name="Initial">The initial state; -1 when it was discarded, and with it all the others.</param>
/// <param name="ExitCosts">The primary cost of ending in each state; infinity where it is no goal state.</param>
/// <param name="Potentials">The tracked regret of each state. Shrinking keeps different ones apart while it can, as joining them makes negative cycles.</param>
/// <param name="Ranks">The distance from each state to the best goal states, which steers merging and shrinking.</param>
/// <param name="Groups">The labels that matter here. Any other loops on every state.</param>
/// <param name="IsGoalRelevant">Whether the goal or a utility names one of its variables.</param>
internal sealed record Factor(StateMap Map, int Initial, long[] ExitCosts, long[] Potentials, long[] Ranks, LabelGroup[] Groups, bool IsGoalRelevant)
{
    public int Size => ExitCosts.Length;

    public long TransitionCount => Groups.Sum(group => (long)group.Transitions.Length);

    public long Bytes => Map.Bytes + (24L * Size) + Groups.Sum(group => LabelGroup.Overhead + (8L * group.Transitions.Length) + (4L * group.Labels.Length));
}

/// <summary>Labels with the same transitions in one factor.</summary>
/// <param name="labels">The labels, of which some may have been removed since.</param>
/// <param name="transitions">A set, as <see cref="MergeAndShrink.Transitions"/> has it.</param>
/// <param name="share">The part of their primary cost that this factor's tracked variables account for.</param>
/// <param name="key">A random number that stands for the group in <see cref="LabelSet"/>.</param>
internal sealed class LabelGroup(int[] labels, long[] transitions, long share, UInt128 key)
{
    public const long Overhead = 112;

    private long _rank = -1;

    public int[] Labels { get; } = labels;

    public long[] Transitions { get; } = transitions;

    public long Share { get; } = share;

    public UInt128 Key { get; } = key;

    /// <summary>The least rank of a state that these labels lead to.</summary>
    public long RankIn(Factor owner)
    {
        if (_rank < 0)
        {
            _rank = long.MaxValue;
            foreach (long transition in Transitions)
                _rank = Math.Min(_rank, owner.Ranks[MergeAndShrink.Transitions.Target(transition)]);
        }

        return _rank;
    }
}
