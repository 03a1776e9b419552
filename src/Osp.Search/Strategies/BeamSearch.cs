using System.Runtime.CompilerServices;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Patterns;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Strategies;

/// <summary>Looks for a good incumbent: at each depth only the most promising new states go on. It only reads the context, so it may run beside the search.</summary>
internal sealed unsafe class BeamSearch(SearchContext context) : INodeSource
{
    private const int ParentsAtOnce = 32;
    private const int Bins = 1024;

    private readonly Expansion _work = new(context) { UsesStepBound = true };
    private readonly NodeStore _store = new(context.Memory, context.Layout.Words);
    private readonly StateTable _table = new(context.Memory);
    private readonly SuccessorBatch _candidates = new(context.Memory, context.Layout.Words);
    private readonly PatternFilter _filter = new(context);
    private NativeArray<Opened> _beam = new(context.Memory);
    private NativeArray<int> _scores = new(context.Memory);
    private NativeArray<int> _ranking = new(context.Memory);
    private int _beamCount;
    private long _stored;

    public Outbox Outbox { get; } = new(context);

    /// <summary>The successors of the last run.</summary>
    public long Generated { get; private set; }

    /// <summary>Whether the last run beat the incumbent.</summary>
    public bool HasFound { get; private set; }

    /// <summary>Whether the last run kept every state that might lead to a better plan, so that none exists.</summary>
    public bool WasExhaustive { get; private set; }

    /// <summary>Runs a beam of the given width.</summary>
    public IEnumerable<Pause> Run(PatternHeuristic heuristic, int width, long maxWork)
    {
        Begin(heuristic);
        while (_candidates.Count > 0)
        {
            Rank();
            _beamCount = 0;
            int taken = 0;
            while (taken < _candidates.Count && _beamCount < width)
            {
                int count = Math.Min(Math.Clamp(width - _beamCount, 4, 1024), _candidates.Count - taken);
                while (!TryAdmit(taken, count))
                    yield return Pause.Here;
                taken += count;
                yield return Pause.Here;
            }

            WasExhaustive &= taken == _candidates.Count;
            _candidates.Count = 0;
            for (int first = 0; first < _beamCount; first += ParentsAtOnce)
            {
                long generated = Expand(first);
                yield return Pause.Here;
                if ((maxWork -= generated) < 0)
                {
                    WasExhaustive = false;
                    yield break;
                }
            }
        }
    }

    public void Free()
    {
        _store.Free();
        _table.Free();
        _candidates.Free();
        _scores.Free();
        _ranking.Free();
        _beam.Free();
    }

    public byte* Node(uint id) => _store.Nodes[id];

    private void Begin(PatternHeuristic heuristic)
    {
        (_filter.Heuristic, WasExhaustive, _candidates.Count, _work.Successors.Count) = (heuristic, true, 0, 0);
        (Generated, HasFound, _stored) = (0, false, 0);
        _work.Finds.Clear();
        _store.Reset(context.Incumbent.Bound);
        _table.Reset();
        _candidates.AddRoot(context.Start);
        _scores.Reserve(1);
        _scores[0] = 0;
    }

    private long Expand(int first)
    {
        _work.Synchronize();
        _work.ParentCount = Math.Min(ParentsAtOnce, _beamCount - first);
        for (int index = 0; index < _work.ParentCount; index++)
            _work.Parents[index] = new Parent { State = (ulong*)_store.Nodes[_beam[first + index].Node], Cost = _beam[first + index].Cost, Id = _beam[first + index].Node };
        context.Kernel.Expand(context.Operators, _work);
        long generated = _work.Generated + 1;
        (Generated, HasFound) = (Generated + _work.Generated, HasFound || _work.Finds.Count > 0);
        Outbox.Post(_work, this, _store.Count - _stored);
        _stored = _store.Count;
        _filter.Aim(_work.Threshold);
        _candidates.Reserve(_work.Successors.Count);
        _scores.Reserve((long)_candidates.Count + _work.Successors.Count);
        for (int next = 0; next < _work.Successors.Count; next += PatternFilter.Capacity)
        {
            for (PatternFilter.Probe* probe = _filter.Probes, end = probe + _filter.EvaluateSuccessors(_work.Successors, next, _work.Bound); probe < end; probe++)
            {
                _scores[_candidates.Count] = Score(probe);
                _work.Successors.CopyTo(probe->Item, _candidates[_candidates.Count++]);
            }
        }

        _work.Successors.Count = 0;
        return generated;
    }

    /// <summary>Lower is better: loss plus priced cost to go, over all lanes. Counting the cost spent as well made beams dither on cheap steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Score(PatternFilter.Probe* probe) => (int)Vector256.Sum(Vector256.WidenLower(probe->Sum) + Vector256.WidenUpper(probe->Sum));

    /// <summary>Orders the candidates by score, by counting: the order within a bin hardly matters.</summary>
    private void Rank()
    {
        int count = _candidates.Count, lowest = int.MaxValue, highest = int.MinValue;
        for (int index = 0; index < count; index++)
            (lowest, highest) = (Math.Min(lowest, _scores[index]), Math.Max(highest, _scores[index]));
        int shift = 0;
        while ((highest - lowest) >> shift >= Bins)
            shift++;
        Span<int> first = stackalloc int[Bins + 1];
        first.Clear();
        for (int index = 0; index < count; index++)
            first[((_scores[index] - lowest) >> shift) + 1]++;
        for (int bin = 1; bin < Bins; bin++)
            first[bin] += first[bin - 1];
        _ranking.Reserve(count);
        for (int index = 0; index < count; index++)
            _ranking[first[(_scores[index] - lowest) >> shift]++] = index;
    }

    /// <summary>Stores the next candidates by rank; those that are new or cheaper join the beam.</summary>
    private bool TryAdmit(int first, int count)
    {
        if (!context.Kernel.TryMakeRoom(_store, _table, count))
            return false;
        Successor* chosen = _work.Successors.Reserve(count);
        for (int index = 0; index < count; index++)
            _candidates.CopyTo(_ranking[first + index], _work.Successors[index]);
        _store.Reserve(count);
        _beam.Reserve((long)_beamCount + count);
        _beamCount += context.Kernel.Insert(chosen, count, _store, _table, _beam.Pointer + _beamCount);
        return true;
    }
}
