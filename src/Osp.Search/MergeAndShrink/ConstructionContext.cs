namespace Osp.Search.MergeAndShrink;

/// <summary>What the steps of one construction share: the labels, the budget and reusable memory.</summary>
internal sealed class ConstructionContext(LabelSet labels, BuildMeter meter)
{
    public LabelSet Labels { get; } = labels;

    public BuildMeter Meter { get; } = meter;

    public Transitions Transitions { get; } = new();

    public Graph Graph { get; } = new(meter);

    /// <summary>Room for <see cref="LabelSet.FindGroups"/>.</summary>
    public int[] GroupOf { get; } = new int[labels.Count];

    /// <summary>Applies an abstraction: <paramref name="images"/> has the new state for each old one, or -1 to discard it.</summary>
    public Factor Abstract(Factor factor, int[] images, int size)
    {
        var groups = new GroupCollector(Labels, size);
        foreach (LabelGroup group in factor.Groups)
        {
            Meter.Spend(group.Transitions.Length + group.Labels.Length);
            Span<long> mapped = Transitions.Buffer(group.Transitions.Length);
            int count = 0;
            foreach (long transition in group.Transitions)
            {
                int source = images[Transitions.Source(transition)], target = images[Transitions.Target(transition)];
                mapped[count] = Transitions.Pack(source, target);
                count += (source | target) >= 0 ? 1 : 0;
            }

            groups.Add(group.Labels, Transitions.ToSet(mapped[..count], size), group.Share);
        }

        return new Factor(factor.Map.Then(images), images[factor.Initial], Least(factor.ExitCosts), Least(factor.Potentials), Least(factor.Ranks), groups.ToGroups(), factor.IsGoalRelevant);

        long[] Least(long[] values)
        {
            long[] least = new long[size];
            least.AsSpan().Fill(long.MaxValue);
            for (int state = 0; state < values.Length; state++)
            {
                if (images[state] >= 0)
                    least[images[state]] = Math.Min(least[images[state]], values[state]);
            }

            return least;
        }
    }
}
