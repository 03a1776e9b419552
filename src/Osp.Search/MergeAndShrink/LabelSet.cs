using System.Runtime.CompilerServices;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>The labels that all factors share, one for each operator at first.</summary>
internal sealed class LabelSet
{
    private readonly bool[] _isRemoved;
    private ulong _keys;

    public LabelSet(FoldedTask task)
    {
        int count = task.Task.Structure.Operators.Length;
        PrimaryCosts = task.Potentials is null ? [.. task.Task.PrimaryCosts] : new long[count];
        SecondaryCosts = [.. Enumerable.Range(0, count).Select(task.SecondaryCostOf)];
        GuideCosts = task.BudgetIndex >= 0 ? SecondaryCosts : Array.ConvertAll(PrimaryCosts, cost => Math.Max(cost, 0));
        Bound = task.BudgetIndex >= 0 ? task.Bound : CostArithmetic.Infinity - 1;
        HasNegativeCosts = PrimaryCosts.Any(cost => cost < 0);
        Signatures = new UInt128[count];
        _isRemoved = Array.ConvertAll(SecondaryCosts, cost => cost > Bound);
    }

    public int Count => _isRemoved.Length;

    /// <summary>The primary cost that is in no factor's <see cref="LabelGroup.Share"/>.</summary>
    public long[] PrimaryCosts { get; }

    public bool HasNegativeCosts { get; }

    public long[] SecondaryCosts { get; }

    /// <summary>The cost that construction measures distances in: the secondary one, or without one the primary.</summary>
    public long[] GuideCosts { get; }

    /// <summary>The most that a plan's guide cost may be.</summary>
    public long Bound { get; }

    /// <summary>The sum of the keys of a label's groups: equal for two labels that behave alike in every factor.</summary>
    public UInt128[] Signatures { get; }

    /// <summary>The finaliser of SplitMix64, which spreads every bit of a number over all 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public bool IsLive(int label) => !_isRemoved[label];

    public void Remove(int label) => _isRemoved[label] = true;

    public UInt128 NewKey() => new(Mix(_keys += 0x9E3779B97F4A7C15), Mix(_keys += 0x9E3779B97F4A7C15));

    /// <summary>The least guide cost in a group; infinity when no label is left.</summary>
    public long GuideCostOf(LabelGroup group)
    {
        long least = CostArithmetic.Infinity;
        foreach (int label in group.Labels)
        {
            if (IsLive(label))
                least = Math.Min(least, GuideCosts[label]);
        }

        return least;
    }

    /// <summary>Writes each label's group in a factor, or -1.</summary>
    public static void FindGroups(Factor factor, int[] groupOf)
    {
        groupOf.AsSpan().Fill(-1);
        for (int group = 0; group < factor.Groups.Length; group++)
        {
            foreach (int label in factor.Groups[group].Labels)
                groupOf[label] = group;
        }
    }

    public void Enter(Factor factor) => AddKeys(factor, negate: false);

    public void Withdraw(Factor factor) => AddKeys(factor, negate: true);

    private void AddKeys(Factor factor, bool negate)
    {
        foreach (LabelGroup group in factor.Groups)
        {
            UInt128 key = negate ? UInt128.Zero - group.Key : group.Key;
            foreach (int label in group.Labels)
                Signatures[label] += key;
        }
    }
}
