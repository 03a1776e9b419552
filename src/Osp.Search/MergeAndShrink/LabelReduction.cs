using System.Runtime.InteropServices;

namespace Osp.Search.MergeAndShrink;

/// <summary>
/// Exact label reduction (Sievers, Wehrle and Helmert 2014): labels of equal costs that behave alike in every factor but one
/// become one label, with all their transitions in that factor. The product of all factors keeps its paths and their costs.
/// </summary>
internal static class LabelReduction
{
    /// <summary>The factor with its labels reduced. The caller must put it in the old one's place before anything can be abandoned.</summary>
    public static Factor Reduce(Factor factor, ConstructionContext construction)
    {
        LabelSet labels = construction.Labels;
        int[] groupOf = construction.GroupOf;
        LabelSet.FindGroups(factor, groupOf);
        (List<int> kept, Dictionary<int, List<int>> absorbed) = FindCombinable(factor, construction);
        if (absorbed.Count == 0)
            return factor;

        // Many reduced labels unite the same groups, and the union is made once. Group -1 is the loops.
        Dictionary<UInt128, (int[] Parts, List<int> Labels)> unions = [];
        foreach (int label in kept)
        {
            int[]? parts = absorbed.TryGetValue(label, out List<int>? others) ? [.. others.Prepend(label).Select(member => groupOf[member]).Distinct()] : null;
            UInt128 key = parts?.Aggregate(UInt128.Zero, (sum, part) => sum + (part < 0 ? UInt128.One : factor.Groups[part].Key)) ?? factor.Groups[groupOf[label]].Key;
            if (!unions.TryGetValue(key, out (int[] Parts, List<int> Labels) union))
                unions[key] = union = (parts ?? [groupOf[label]], []);
            union.Labels.Add(label);
            construction.Meter.Spend(8);
        }

        long[] loops = Transitions.Loops(factor.Size);
        long[] TransitionsOf(int part) => part < 0 ? loops : factor.Groups[part].Transitions;

        // A group that joins many unions is copied into each. Reduction is optional, so it is left out when that would not fit.
        if (unions.Values.Sum(union => union.Parts.Sum(part => (long)TransitionsOf(part).Length)) > Math.Min(construction.Meter.FreeBytes / Product.BytesPerTransition, Product.MaxTransitions))
            return factor;

        var groups = new GroupCollector(labels, factor.Size);
        foreach ((int[] parts, List<int> members) in unions.Values)
        {
            long[] transitions = parts.Length == 1 ? TransitionsOf(parts[0]) : Unite(Array.ConvertAll(parts, TransitionsOf), factor.Size, construction);
            groups.Add(CollectionsMarshal.AsSpan(members), transitions, factor.Groups[parts[0]].Share);
        }

        foreach (int label in absorbed.Values.SelectMany(others => others))
            labels.Remove(label);
        return factor with { Groups = groups.ToGroups() };
    }

    /// <summary>The factor's labels that stay, and the labels that some of them take in.</summary>
    private static (List<int> Kept, Dictionary<int, List<int>> Absorbed) FindCombinable(Factor factor, ConstructionContext construction)
    {
        LabelSet labels = construction.Labels;
        Dictionary<LabelSignature, int> keepers = [];
        Dictionary<int, List<int>> absorbed = [];
        foreach (LabelGroup group in factor.Groups)
        {
            construction.Meter.Spend(8L * group.Labels.Length);
            foreach (int label in group.Labels)
            {
                if (!labels.IsLive(label))
                    continue;
                LabelSignature outside = OutsideOf(label, group.Key, group.Share);
                if (keepers.TryGetValue(outside, out int keeper))
                    Absorb(keeper, label);
                else
                    keepers[outside] = label;
            }
        }

        construction.Meter.Spend(labels.Count);
        for (int label = 0; label < labels.Count; label++)
        {
            if (construction.GroupOf[label] < 0 && labels.IsLive(label) && keepers.TryGetValue(OutsideOf(label, UInt128.Zero, 0), out int keeper))
                Absorb(keeper, label);
        }

        return ([.. keepers.Values], absorbed);

        LabelSignature OutsideOf(int label, UInt128 key, long share) => new(labels.Signatures[label] - key, labels.PrimaryCosts[label] + share, labels.SecondaryCosts[label]);
        void Absorb(int keeper, int label) => absorbed.ListOf(keeper).Add(label);
    }

    private static long[] Unite(long[][] sets, int states, ConstructionContext construction)
    {
        Span<long> all = construction.Transitions.Buffer(sets.Sum(set => set.Length));
        construction.Meter.Spend(all.Length);
        int count = 0;
        foreach (long[] set in sets)
        {
            set.CopyTo(all[count..]);
            count += set.Length;
        }

        return construction.Transitions.ToSet(all, states);
    }

    /// <summary>A label's costs and its behaviour in the other factors. Two behaviours share a signature with a chance of 2^-128.</summary>
    private readonly record struct LabelSignature(UInt128 Signature, long Primary, long Secondary)
    {
        public override int GetHashCode() => (int)LabelSet.Mix((ulong)Signature + (31 * (ulong)Primary) + LabelSet.Mix((ulong)Secondary));
    }
}
