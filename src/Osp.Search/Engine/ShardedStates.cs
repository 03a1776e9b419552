using System.Runtime.CompilerServices;
using Osp.Runtime;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Search.Tracing;

namespace Osp.Search.Engine;

/// <summary>The stored states of all shards as one set. A state's hash names its shard, and a node's id is its number there times the shards, plus the shard's.</summary>
internal sealed class ShardedStates(TaskView view, List<Shard> shards) : INodeSource, IStoredStates
{
    public int Count { get; private set; } = 1;

    public ICanonicalizer? Canonicalizer { get; private set; }

    /// <summary>It reads bits that choose neither the bucket nor the tag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShardOf(ulong hash, int shards) => (int)((((hash >> 8) & 0xFFFF) * (uint)shards) >> 16);

    public void Begin(int count, ICanonicalizer? canonicalizer) => (Count, Canonicalizer) = (count, canonicalizer);

    public ReadOnlySpan<ulong> StateOf(uint id) => Count == 1 ? shards[0].Registry.StateOf(id) : shards[(int)(id % Count)].Registry.StateOf((uint)(id / Count));

    public uint ParentOf(uint id) => Count == 1 ? shards[0].Registry.ParentOf(id) : shards[(int)(id % Count)].Registry.ParentOf((uint)(id / Count));

    public ReadOnlySpan<ulong> Sample(double position) =>
        shards[0].Registry is { Nodes.Count: > 0 and uint count } registry ? registry.StateOf((uint)(position * count)) : view.Start;

    [SkipLocalsInit]
    public unsafe void FindAsGood(SuccessorBatch queries, Span<bool> found)
    {
        Span<ulong> hashes = stackalloc ulong[queries.Count];
        for (int index = 0; index < hashes.Length; index++)
        {
            ulong hash = hashes[index] = PackedState.Hash(Successor.State(queries[index]), view.Layout.Words);
            Prefetch.Line(shards[ShardOf(hash, Count)].Registry.Table.Home(hash));
        }

        for (int index = 0; index < hashes.Length; index++)
        {
            Shard shard = shards[ShardOf(hashes[index], Count)];
            found[index] = shard.Registry.HoldsAsGood(queries[index], hashes[index], shard.LayerEnd);
        }
    }
}
