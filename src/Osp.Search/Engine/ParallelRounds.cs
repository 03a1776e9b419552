using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Osp.Runtime;
using Osp.Search.Contracts;
using Osp.Search.Storage;

namespace Osp.Search.Engine;

/// <summary>
/// Runs shards on several threads. A state's hash names its shard. In turn all shards expand their own nodes, and then all
/// store what was sent to them, so no table is ever shared and no lock is taken.
/// </summary>
internal sealed class ParallelRounds(SearchScope scope, List<Shard> shards)
{
    /// <summary>Successors for each thread and round: milliseconds of work, against microseconds to meet.</summary>
    private const int RoundSize = 1 << 17;

    /// <summary>The mailboxes of a round take at most one in so many bytes of the memory that was free when the threads joined.</summary>
    private const int MailShare = 32;

    /// <summary>A round of fewer successors stays on the caller's thread. On a busy machine, waking another takes milliseconds.</summary>
    private const int SmallRound = 2048;

    private SuccessorBatch[][] _mail = [];
    private long _roundSize;

    /// <summary>The successors of the last round, with a little of those before: a narrow round often lies between wide ones.</summary>
    private long _recentWork;
    private volatile bool _interrupted;

    /// <summary>The threads that share the shards in the next round.</summary>
    public int Threads { get; set; }

    /// <summary>Starts a search whose root is in the first shard's batch.</summary>
    public void Begin(int threads)
    {
        if (_mail.Length != threads)
        {
            foreach (SuccessorBatch batch in _mail.SelectMany(row => row))
                batch.Free();
            _mail = [.. Enumerable.Range(0, threads).Select(_ => Enumerable.Range(0, threads).Select(_ => new SuccessorBatch(scope.View, scope.Memory)).ToArray())];
        }

        foreach (SuccessorBatch batch in _mail.SelectMany(row => row))
            batch.Reset();
        _roundSize = Math.Clamp(scope.Memory.Available / MailShare / (threads * Successor.Size(scope.View.Words) * sizeof(ulong)), 64, RoundSize);
        _recentWork = 0;
        Send(0);
    }

    public void Expand()
    {
        // The first to fill its share ends the round, so that none waits. But a shard that lags in cost must catch up, or the
        // others would expand nodes too early; and shards that take turns on a thread each get their share.
        _interrupted = false;
        bool isSimultaneous = Threads == _mail.Length && _recentWork >= SmallRound;
        long front = long.MinValue;
        for (int number = 0; number < _mail.Length; number++)
            front = shards[number] is { IsLayered: false, HasOpen: true } shard ? Math.Max(front, shard.TopPriority) : front;
        OnAllThreads(number =>
        {
            Shard shard = shards[number];
            shard.Aim();
            for (int selected = 0; shard.HasOpen && (!_interrupted || (!shard.IsLayered && shard.TopPriority < front)); selected += shard.Work.ParentsAtOnce)
            {
                if (shard.Work.Generated + selected >= _roundSize)
                {
                    _interrupted = isSimultaneous;
                    break;
                }

                shard.Select(shard.Work.ParentsAtOnce);
                shard.Expand();
                Send(number);
            }
        });
        _recentWork /= 16;
        for (int number = 0; number < _mail.Length; number++)
            _recentWork += shards[number].Work.Generated;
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
            long nodes = shards[number].Registry.Nodes.Count;
            foreach (SuccessorBatch[] sent in _mail)
                nodes += sent[number].Count;
            most = Math.Max(most, nodes);
        }

        OnAllThreads(number =>
        {
            Shard shard = shards[number];
            while (!shard.Registry.TryMakeRoom(most - shard.Registry.Nodes.Count))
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

    private unsafe void Send(int sender)
    {
        SuccessorBatch batch = shards[sender].Work.Successors;
        SuccessorBatch[] boxes = _mail[sender];
        (int keyWords, int words) = (scope.View.Layout.Words, scope.View.Words);
        nint size = Successor.Size(words);
        ulong** next = stackalloc ulong*[boxes.Length];
        for (int box = 0; box < boxes.Length; box++)
        {
            boxes[box].Reserve(batch.Count);
            next[box] = (ulong*)boxes[box][boxes[box].Count];
        }

        for (Successor* successor = batch[0], end = batch[batch.Count]; successor < end; successor = (Successor*)((ulong*)successor + size))
        {
            ulong** slot = next + ShardedStates.ShardOf(PackedState.Hash(Successor.State(successor), keyWords), boxes.Length);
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
        if (_recentWork < SmallRound)
        {
            for (int number = 0; number < _mail.Length; number++)
                work(number);
            return;
        }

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
