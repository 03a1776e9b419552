using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Search.Tracing;

namespace Osp.Search.Beams;

/// <summary>Looks for a good incumbent: at each depth only the most promising new states go on. It changes nothing shared, so it may run beside the engine.</summary>
internal sealed class BeamSearch
{
    private const int Bins = 1024;

    private readonly SearchScope _scope;
    private readonly StateRegistry _registry;
    private readonly SuccessorBatch _candidates;
    private Expansion? _work;
    private IScorer? _scorer;
    private NativeArray<Opened> _beam;
    private NativeArray<int> _scores;
    private NativeArray<int> _ranking;
    private int _beamCount;
    private long _stored;

    public BeamSearch(SearchScope scope)
    {
        (_scope, _registry, _candidates) = (scope, new StateRegistry(scope.Space), new SuccessorBatch(scope.View, scope.Memory));
        (_beam, _scores, _ranking) = (new(scope.Memory), new(scope.Memory), new(scope.Memory));
        Outbox = new Outbox(scope, new PathTracer(scope.Space, new RegistryNodes(_registry)));
    }

    public Outbox Outbox { get; }

    /// <summary>The successors of the last run.</summary>
    public long Generated { get; private set; }

    /// <summary>Whether the last run beat the incumbent.</summary>
    public bool HasFound { get; private set; }

    /// <summary>Whether the last run kept every state that might lead to a better plan, so that none exists.</summary>
    public bool WasExhaustive { get; private set; }

    /// <summary>Runs a beam of the given width. Without a guide it keeps the first states that it meets.</summary>
    public IEnumerable<Pause> Run(IGuide? guide, int width, long maxWork)
    {
        Expansion work = Begin(guide);
        while (_candidates.Count > 0 && maxWork >= 0)
        {
            Rank();
            _beamCount = 0;
            int taken = 0;
            while (taken < _candidates.Count && _beamCount < width)
            {
                int count = Math.Min(Math.Clamp(width - _beamCount, 4, 1024), _candidates.Count - taken);
                while (!_registry.TryMakeRoom(count))
                    yield return Pause.Here;
                Admit(work.Successors, taken, count);
                taken += count;
                yield return Pause.Here;
            }

            WasExhaustive &= taken == _candidates.Count;
            _candidates.Count = 0;
            for (int first = 0, end; first < _beamCount && maxWork >= 0; first = end)
            {
                end = Math.Min(first + work.ParentsAtOnce, _beamCount);
                maxWork -= Expand(work, first, end);
                yield return Pause.Here;
            }
        }

        Outbox.Flush();
        WasExhaustive &= maxWork >= 0 && !Outbox.HasSkipped;
    }

    public void Free()
    {
        Outbox.Abandon();
        _registry.Free();
        _candidates.Free();
        _scores.Free();
        _ranking.Free();
        _beam.Free();
        _work?.Free();
        _scorer?.Dispose();
        (_work, _scorer) = (null, null);
    }

    private Expansion Begin(IGuide? guide)
    {
        _scorer ??= guide?.CreateScorer();
        (_work ??= new Expansion(_scope.Space)).Reset(usesStepBound: true);

        // The outbox takes a plan with a gainful cycle for what one pass earns, so such a task needs the engine's proof.
        (WasExhaustive, _candidates.Count, Generated, HasFound, _stored) = (!_scope.View.Paths.IsUnlimited, 0, 0, false, 0);
        Outbox.HasSkipped = false;
        _registry.Reset(Math.Max(0, _scope.Incumbent.Bound));
        _candidates.AddRoot();
        _scores.Reserve(1);
        _scores[0] = 0;
        return _work;
    }

    private long Expand(Expansion work, int first, int end)
    {
        work.Aim(_scope.Incumbent.Cutoff, _scope.Incumbent.Objective);
        foreach (Opened node in _beam.AsSpan(end)[first..])
            _registry.AddParent(work.Parents, node);
        work.Expand();
        long generated = work.Generated + 1;
        (Generated, HasFound) = (Generated + work.Generated, HasFound || work.Finds.Count > 0);
        Outbox.Post(work, _registry.Nodes.Count - _stored);
        _stored = _registry.Nodes.Count;

        SuccessorBatch successors = work.Successors;
        _scores.Reserve((long)_candidates.Count + successors.Count);
        Span<int> scores = _scores.AsSpan(_candidates.Count + successors.Count)[_candidates.Count..];
        if (_scorer is null)
            scores.Clear();
        else
            _scorer.Score(successors, work.Cutoff, scores);
        _candidates.Reserve(successors.Count);
        for (int index = 0; index < successors.Count; index++)
            successors.CopyTo(index, _candidates, _candidates.Count++);
        successors.Count = 0;
        return generated;
    }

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

    /// <summary>Stores the next candidates by rank; those that no stored node dominates join the beam.</summary>
    private void Admit(SuccessorBatch chosen, int first, int count)
    {
        chosen.Reserve(count);
        for (int index = 0; index < count; index++)
            _candidates.CopyTo(_ranking[first + index], chosen, chosen.Count++);
        _beam.Reserve((long)_beamCount + count);
        foreach (Opened node in _registry.Insert(chosen))
            _beam[_beamCount++] = node;
    }
}
