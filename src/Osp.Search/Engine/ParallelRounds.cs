using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Osp.Runtime;

namespace Osp.Search.Engine;

/// <summary>
/// Runs shards on several threads. A state's hash names its shard. In turn all shards expand their own nodes, and then all
/// store what was sent to them, so no table is ever shared and no lock is taken.
/// </summary>
internal sealed unsafe class ParallelRounds(SearchContext context, List<Shard> shards)
{
    /// <summary>Successors for each thread and round: milliseconds of work, against microseconds to meet.</summary>
    private const int RoundSize = 1 << 17;

    private SuccessorBatch[][] _mail = [];
    private volatile bool _interrupted;

    /// <summary>The threads that share the shards in the next round.</summary>
    public int Threads { get; set; }

    /// <summary>It reads bits that choose neither the bucket nor the tag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShardOf(ulong hash, int shards) => (int)((((hash >> 8) & 0xFFFF) * (uint)shards) >> 16);

    /// <summary>Starts a search whose root is in the first shard's batch.</summary>
    public void Begin(int threads)
    {
        if (_mail.Length != threads)
        {
            foreach (SuccessorBatch batch in _mail.SelectMany(row => row))
                batch.Free();
            _mail = [.. Enumerable.Range(0, threads).Select(_ => Enumerable.Range(0, threads).Select(_ => new SuccessorBatch(context.Memory, context.Layout.Words)).ToArray())];
        }

        foreach (SuccessorBatch batch in _mail.SelectMany(row => row))
            batch.Count = 0;
        Send(0);
    }

    public void Expand()
    {
        // The first to fill its share ends the round, so that none waits. But a shard that lags in cost must catch up, or the
        // others would expand nodes too early; and shards that take turns on a thread each get their share.
        _interrupted = false;
        bool isSimultaneous = Threads == _mail.Length;
        long front = long.MinValue;
        for (int number = 0; number < _mail.Length; number++)
            front = shards[number] is { IsLayered: false, HasOpen: true } shard ? Math.Max(front, shard.TopPriority) : front;
        OnAllThreads(number =>
        {
            Shard shard = shards[number];
            shard.Work.Synchronize();
            for (int parents = 16, selected = 0; shard.HasOpen && (!_interrupted || (!shard.IsLayered && shard.TopPriority < front)); selected += parents)
            {
                long before = shard.Work.Generated;
                if (before + selected >= RoundSize)
                {
                    _interrupted = isSimultaneous;
                    break;
                }

                shard.Select(parents);
                shard.Expand();
                Send(number);
                parents = BranchAndBound.NextBatch(parents, shard.Work.Generated - before);
            }
        });
    }

    /// <summary>Stores what was sent; false when a table is still growing, and the call must be repeated.</summary>
    public bool TryStore()
    {
        _interrupted = false;
        long pause = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 20);

        // All tables make room for the fullest, so that they grow in the same round and not one after another.
        long most = 0;
        for (int number = 0; number < _mail.Length; number++)
        {
            long nodes = shards[number].Store.Count;
            foreach (SuccessorBatch[] sent in _mail)
                nodes += sent[number].Count;
            most = Math.Max(most, nodes);
        }

        OnAllThreads(number =>
        {
            Shard shard = shards[number];
            while (!shard.TryMakeRoom(most - shard.Store.Count))
            {
                if (Stopwatch.GetTimestamp() > pause)
                {
                    _interrupted = true;
                    return;
                }
            }

            foreach (SuccessorBatch[] sent in _mail)
            {
                shard.Insert(sent[number]);
                shard.TryOpen();
            }
        });
        return !_interrupted;
    }

    private void Send(int sender)
    {
        SuccessorBatch batch = shards[sender].Work.Successors;
        SuccessorBatch[] boxes = _mail[sender];
        int words = context.Layout.Words;
        nint size = Successor.Size(words);
        ulong** next = stackalloc ulong*[boxes.Length];
        for (int box = 0; box < boxes.Length; box++)
            next[box] = (ulong*)boxes[box].Reserve(batch.Count);
        for (Successor* successor = batch[0], end = batch[batch.Count]; successor < end; successor = (Successor*)((ulong*)successor + size))
        {
            ulong** slot = next + ShardOf(PackedState.Hash(Successor.State(successor), words), boxes.Length);
            *(Successor*)*slot = *successor;
            PackedState.Copy(Successor.State(successor), Successor.State((Successor*)*slot), words);
            *slot += size;
        }

        for (int box = 0; box < boxes.Length; box++)
            boxes[box].Count = (int)((next[box] - (ulong*)boxes[box][0]) / size);
        batch.Count = 0;
    }

    private void OnAllThreads(Action<int> work)
    {
        try
        {
            Parallel.For(0, _mail.Length, new ParallelOptions { MaxDegreeOfParallelism = Threads }, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
