using System.Diagnostics;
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
    private const int RoundSize = 1 << 16;

    private SuccessorBatch[][] _mail = [];
    private volatile bool _interrupted;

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

    public void Expand() => OnAllThreads(number =>
    {
        Shard shard = shards[number];
        shard.Work.Synchronize();
        for (int parents = 16, selected = 0; shard.HasOpen && shard.Work.Generated + selected < RoundSize; selected += parents)
        {
            long before = shard.Work.Generated;
            shard.Select(parents);
            shard.Expand();
            Send(number);
            parents = BranchAndBound.NextBatch(parents, shard.Work.Generated - before);
        }
    });

    /// <summary>Stores what was sent; false when a table is still growing, and the call must be repeated.</summary>
    public bool TryStore()
    {
        _interrupted = false;
        long pause = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 20);
        OnAllThreads(number =>
        {
            Shard shard = shards[number];
            foreach (SuccessorBatch[] sent in _mail)
            {
                while (!shard.TryMakeRoom(sent[number].Count))
                {
                    if (Stopwatch.GetTimestamp() > pause)
                    {
                        _interrupted = true;
                        return;
                    }
                }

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
            // These bits choose neither the bucket nor the tag.
            ulong** slot = next + ((((PackedState.Hash(Successor.State(successor), words) >> 8) & 0xFFFF) * (uint)boxes.Length) >> 16);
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
            Parallel.For(0, _mail.Length, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
