using System.Runtime.InteropServices;

namespace Osp.Search.MergeAndShrink;

/// <summary>Gathers the label groups of a new factor, joining those that have become equal.</summary>
internal sealed class GroupCollector(LabelSet labelSet, int states)
{
    private readonly Dictionary<LabelGroupKey, List<int>> _groups = [];

    public void Add(ReadOnlySpan<int> labels, long[] transitions, long share)
    {
        if (share == 0 && Transitions.AreLoops(transitions, states))
            return;
        List<int>? members = null;
        foreach (int label in labels)
        {
            // A label with no transition in one factor is in no plan.
            if (transitions.Length == 0)
                labelSet.Remove(label);
            if (!labelSet.IsLive(label))
                continue;
            members ??= _groups.ListOf(new LabelGroupKey(transitions, share));
            members.Add(label);
        }
    }

    public LabelGroup[] ToGroups() =>
        [.. _groups.Select(group => new LabelGroup([.. group.Value], group.Key.Transitions, group.Key.Share, labelSet.NewKey()))];

    private readonly record struct LabelGroupKey(long[] Transitions, long Share)
    {
        private const int Samples = 32;

        public bool Equals(LabelGroupKey other) => Share == other.Share && Transitions.AsSpan().SequenceEqual(other.Transitions);

        public override int GetHashCode()
        {
            ulong hash = (ulong)Share + (ulong)Transitions.Length;
            for (int index = 0; index < Transitions.Length; index += 1 + (Transitions.Length / Samples))
                hash = LabelSet.Mix(hash + (ulong)Transitions[index]);
            return (int)hash;
        }
    }
}
