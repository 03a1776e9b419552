using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Keeps a backward search going in whichever variable order the forward search has, and rests while that needs no more.</summary>
internal sealed class Pursuer(OspTask task, MemoryAccount account, SymbolicOptions options, Coroutine coroutine, Findings findings) : IDisposable
{
    private BackwardSearch? _search;
    private long _pastSteps;
    private bool _isOutOfMemory;

    public long Steps => _pastSteps + (_search?.Steps ?? 0);

    public long StepsInThisOrder => _search is { } search && search.Meeting == findings.Meeting ? search.Steps : 0;

    public bool HasWork => !_isOutOfMemory && HasWorkFor(findings.Incumbent);

    public void Run()
    {
        try
        {
            H2Mutexes? pairs = options.Mutexes && new FactNumbering(task.Variables) is var facts && H2Mutexes.Fits(facts) ? new H2Mutexes(task, facts) : null;
            foreach (Pause _ in pairs?.Compute() ?? [])
                coroutine.Checkpoint();
            for (; ; coroutine.Checkpoint())
            {
                long incumbent = findings.Incumbent;
                if (!HasWorkFor(incumbent))
                    coroutine.Park();
                else if (_search is { } search && search.Meeting == findings.Meeting)
                    search.Step(incumbent);
                else
                    Follow(findings.Meeting!, pairs);
            }
        }
        catch (MemoryLimitException)
        {
            // What is in the archive goes on pruning.
            _isOutOfMemory = true;
            _search?.Dispose();
        }
    }

    /// <summary>Only once the forward search has ended or changed its order, since that reads the archive.</summary>
    public void Dispose()
    {
        _search?.Dispose();
        _search?.Meeting.Archive.Dispose();
    }

    private bool HasWorkFor(long incumbent) =>
        options.Backward && task.Bound != OspTask.NoBound && incumbent < task.MaxUtility && findings.Meeting?.HaveMet(incumbent) == false;

    private void Follow(Meeting meeting, H2Mutexes? pairs)
    {
        Dispose();
        (_pastSteps, _search) = (Steps, new BackwardSearch(task, account, options, meeting, pairs, findings, coroutine.Checkpoint));
        _search.Initialize();
    }
}
