using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Runtime;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Storage;

namespace Osp.Search.Dominance;

/// <summary>Drops a parent when one of its <see cref="Upgrades"/> is stored at no more cost. One thread's; no table may change while it runs.</summary>
/// <remarks>
/// Of the stored states that lead to a better plan, take those with the shortest such plan, and of them one of the highest ranks.
/// It is not dropped, since the upgrade would have a plan as short. So it is expanded, and its successor has a shorter plan still.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class DominanceFilter(SearchContext context, Upgrades upgrades, List<Shard> shards, int shardCount)
{
    private const int ProbesAtOnce = 64;

    /// <summary>What a dropped parent is worth in probes, for each successor that it would have had.</summary>
    private const int Leverage = 8;

    /// <summary>The range of an upgrade's gain over its probes. At the low end it rests.</summary>
    private const int LeastCredit = -128, MostCredit = 1024;

    /// <summary>The same for the whole filter, which also pays for reading the variables.</summary>
    private const int MostBalance = 1 << 16;

    /// <summary>What rests is tried in one of so many batches, in case that changes.</summary>
    private const int Retrial = 64;

    private readonly int _words = context.Layout.Words;
    private readonly int[] _credit = new int[upgrades.All.Length];
    private long _balance = MostBalance / 16;
    private uint _batches;

    /// <param name="work">Its parents are filtered.</param>
    /// <param name="branching">The successors that a parent has on average.</param>
    public void Filter(Expansion work, int branching)
    {
        bool triesAll = ++_batches % Retrial == 0;
        if (!triesAll && _balance < 0)
            return;
        Lookup* lookups = stackalloc Lookup[ProbesAtOnce];
        ulong* state = stackalloc ulong[_words];
        (int[] first, Upgrade[] all, int count) = (upgrades.First, upgrades.All, 0);
        _balance = Math.Clamp(_balance, -MostBalance / 16, MostBalance) - (work.ParentCount * upgrades.Readers.Length / 8);
        for (Parent* parent = work.Parents; parent < work.Parents + work.ParentCount; parent++)
        {
            PackedState.Copy(parent->State, state, _words);
            foreach (FactReader reader in upgrades.Readers)
            {
                int fact = reader.Read(state);
                for (int upgrade = first[fact]; upgrade < first[fact + 1]; upgrade++)
                {
                    if (_credit[upgrade] == LeastCredit && !triesAll)
                        continue;
                    state[all[upgrade].Word] ^= all[upgrade].Flip;
                    lookups[count++] = Begin(parent, upgrade, PackedState.Hash(state, _words));
                    state[all[upgrade].Word] ^= all[upgrade].Flip;
                    if (count < ProbesAtOnce)
                        continue;
                    Finish(lookups, count, branching);
                    count = 0;
                }
            }
        }

        Finish(lookups, count, branching);
        int kept = 0;
        for (int index = 0; index < work.ParentCount; index++)
        {
            work.Parents[kept] = work.Parents[index];
            kept += work.Parents[index].Cost < 0 ? 0 : 1;
        }

        work.ParentCount = kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lookup Begin(Parent* parent, int upgrade, ulong hash)
    {
        int shard = ParallelRounds.ShardOf(hash, shardCount);
        StateTable table = shards[shard].Table;
        Bucket* home = StateTable.Home(table.Buckets, table.BucketCount, hash);
        Prefetch.Line(home);
        return new Lookup { Parent = parent, Home = home, Hash = hash, Upgrade = upgrade, Shard = shard };
    }

    /// <summary>Marks the dominated parents with a cost of -1.</summary>
    private void Finish(Lookup* lookups, int count, int branching)
    {
        for (Lookup* lookup = lookups; lookup < lookups + count; lookup++)
        {
            bool isDominated = lookup->Parent->Cost >= 0 && IsStoredAsCheaply(lookup);
            int gain = isDominated ? Leverage * branching : -1;
            if (isDominated)
                lookup->Parent->Cost = -1;
            _credit[lookup->Upgrade] = Math.Clamp(_credit[lookup->Upgrade] + gain, LeastCredit, MostCredit);
            _balance += gain;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsStoredAsCheaply(Lookup* lookup)
    {
        Shard shard = shards[lookup->Shard];
        for (Bucket* bucket = lookup->Home; ; bucket = bucket + 1 == shard.Table.Buckets + shard.Table.BucketCount ? shard.Table.Buckets : bucket + 1)
        {
            for (uint matches = Bucket.Matches(bucket, lookup->Hash); matches != 0; matches &= matches - 1)
            {
                uint node = bucket->Nodes[BitOperations.TrailingZeroCount(matches)];
                if (IsUpgraded((ulong*)shard.Store.Nodes[node], lookup))
                    return shard.CostsAtMost(node, lookup->Parent->Cost);
            }

            if (bucket->Count < Bucket.Slots)
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsUpgraded(ulong* stored, Lookup* lookup)
    {
        Upgrade upgrade = upgrades.All[lookup->Upgrade];
        for (int word = 0; word < _words; word++)
        {
            if ((stored[word] ^ lookup->Parent->State[word]) != (word == upgrade.Word ? upgrade.Flip : 0))
                return false;
        }

        return true;
    }

    private struct Lookup
    {
        public Parent* Parent;
        public Bucket* Home;
        public ulong Hash;
        public int Upgrade;
        public int Shard;
    }
}
