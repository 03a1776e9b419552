using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Osp.Runtime;
using Osp.Search.Memory;

namespace Osp.Search.Storage;

/// <summary>One cache line of the state table: up to twelve node numbers, each with eight bits of its hash.</summary>
[StructLayout(LayoutKind.Sequential, Size = 64)]
internal unsafe struct Bucket
{
    public const int Slots = 12;

    public fixed byte Tags[Slots];
    public int Count;
    public fixed uint Nodes[Slots];

    /// <summary>A bit for each slot whose tag matches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
#if NET
    public static uint Matches(Bucket* bucket, ulong hash) =>
        Vector128.Equals(Vector128.Load((byte*)bucket), Vector128.Create((byte)hash)).ExtractMostSignificantBits() & ((1u << bucket->Count) - 1);
#else
    public static uint Matches(Bucket* bucket, ulong hash)
    {
        uint matches = 0;
        for (int slot = 0; slot < bucket->Count; slot++)
            matches |= bucket->Tags[slot] == (byte)hash ? 1u << slot : 0;
        return matches;
    }
#endif

    /// <summary>The node of the first slot whose tag matches, or 0; without a jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint FirstMatch(Bucket* bucket, ulong hash)
    {
        uint matches = Matches(bucket, hash);
        return bucket->Nodes[BitOperations.TrailingZeroCount(matches | (1u << (Slots - 1)))] & (uint)((int)(0 - matches) >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Bucket* bucket, ulong hash, uint node)
    {
        Debug.Assert(bucket->Count < Slots, "The bucket is full.");
        int slot = bucket->Count++;
        bucket->Tags[slot] = (byte)hash;
        bucket->Nodes[slot] = node;
    }
}

/// <summary>Finds a state's node. A full bucket spills into the next.</summary>
/// <remarks>
/// The table holds nothing that the nodes do not, so it grows by being cleared and filled again from them:
/// old and new table never exist together, and the work comes in short steps that fit a time slice.
/// </remarks>
internal sealed unsafe class StateTable(MemoryAccount account)
{
    public const uint Absent = uint.MaxValue;

    private const double Load = 10;
    private const double LoadWhenShort = 11;
    private const int BucketsClearedAtOnce = 1024;
    private const long BucketsReleasedAtOnce = HugePages.Size / 64;
    private const int MaxFirstBuckets = 256;

    /// <summary>In buckets. A table grows fourfold while it is small, and by half once it is large: that saves two bytes a state, for a few percent of the time.</summary>
    private const int SmallTable = 1 << 13, LargeTable = 1 << 19;

    /// <summary>A block has room to grow so many times over, since touching new memory takes far longer than clearing old.</summary>
    private const int RoomToGrow = 16;

    /// <summary>The buckets that count against the limit, and those that the block has room for.</summary>
    private long _allocated, _room;
    private long _cleared;
    private long _released;
    private long _capacity;

    public Bucket* Buckets { get; private set; }

    public uint BucketCount { get; private set; }

    /// <summary>The nodes below this number are in the table.</summary>
    public uint Indexed { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bucket* Home(Bucket* buckets, uint count, ulong hash) => buckets + (((hash >> 32) * count) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bucket* Home(ulong hash)
    {
        Debug.Assert(_cleared == BucketCount && BucketCount > 0, "The table is not ready.");
        return Home(Buckets, BucketCount, hash);
    }

    /// <summary>The bucket that a full one spills into.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bucket* Next(Bucket* bucket) => bucket + 1 == Buckets + BucketCount ? Buckets : bucket + 1;

    /// <summary>Enters a node whose state is not in the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong hash, uint node)
    {
        Bucket* bucket = Home(hash);
        while (bucket->Count == Bucket.Slots)
            bucket = Next(bucket);
        Bucket.Add(bucket, hash, node);
    }

    /// <summary>The node of a packed state, or <see cref="Absent"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Find(PagedArray.View nodes, ulong* state, int words, ulong hash)
    {
        for (Bucket* bucket = Home(hash); ; bucket = Next(bucket))
        {
            for (uint matches = Bucket.Matches(bucket, hash); matches != 0; matches &= matches - 1)
            {
                uint node = bucket->Nodes[BitOperations.TrailingZeroCount(matches)];
                if (PackedState.Equal((ulong*)nodes[node], state, words))
                    return node;
            }

            if (bucket->Count < Bucket.Slots)
                return Absent;
        }
    }

    /// <summary>Empties the table. A planner's last search is the best guess at the size of its next.</summary>
    public void Reset() => Restart(Math.Clamp((Indexed / 6) + 2, 2, MaxFirstBuckets), Load);

    /// <summary>Does one step towards an empty or filled table with room for so many nodes; true when none is left to do.</summary>
    public bool TryMakeRoom(long nodes)
    {
        if (nodes > _capacity)
        {
            // Giving a large table back takes long as well, so that too is done piece by piece.
            if (_released + BucketsReleasedAtOnce <= _allocated && BucketCount == _allocated && NextSize(nodes) > _room)
            {
                HugePages.Release(Buckets + _released, HugePages.Size);
                (_released, _capacity) = (_released + BucketsReleasedAtOnce, -1);
                return false;
            }

            Grow(nodes);
        }

        long buckets = Math.Min(BucketCount - _cleared, BucketsClearedAtOnce);
        if (buckets > 0)
            NativeMemory.Clear(Buckets + _cleared, (nuint)(buckets * sizeof(Bucket)));
        _cleared += buckets;
        return _cleared == BucketCount;
    }

    public void Free()
    {
        if (Buckets != null)
            account.Free(Buckets);
        Buckets = null;
        (BucketCount, Indexed, _capacity, _allocated, _room) = (0, 0, 0, 0, 0);
    }

    private long NextSize(long nodes) =>
        Math.Max(BucketCount < SmallTable ? 4L * BucketCount : BucketCount < LargeTable ? 2L * BucketCount : 3L * BucketCount / 2, (long)(nodes / Load) + 1);

    private void Grow(long nodes)
    {
        long wanted = NextSize(nodes);
        if (wanted <= _allocated || wanted < 1 << 14)
        {
            Restart(wanted, Load);
            return;
        }

        // Near the limit the nodes need their share of what is left, and a fuller table is worth its slower probes.
        long share = _allocated + (account.Available / 3 / sizeof(Bucket));
        if (share >= wanted)
            Restart(wanted, Load);
        else if (share * LoadWhenShort > nodes * 1.1)
            Restart(share, LoadWhenShort);
        else
            throw new MemoryLimitException();
    }

    private void Restart(long buckets, double load)
    {
        if (buckets > _room)
        {
            Free();
            long room = RoomToGrow * buckets * sizeof(Bucket);
            Buckets = (Bucket*)account.Allocate(buckets * sizeof(Bucket), ref room);
            (_allocated, _room) = (buckets, room / sizeof(Bucket));
        }
        else if (buckets > _allocated)
        {
            account.Extend(Buckets, (buckets - _allocated) * sizeof(Bucket));
            _allocated = buckets;
        }

        (BucketCount, Indexed, _cleared, _released, _capacity) = ((uint)buckets, 0, 0, 0, (long)(buckets * load));
    }
}
