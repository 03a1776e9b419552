using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Contracts;

/// <summary>A worker that turns each grant into one round of work of about that size, such as building a set of tables.</summary>
internal abstract class RoundWorker : Worker
{
    private IEnumerator<Pause>? _round;
    private SideJob? _job;
    private TimeSpan _timeBeside;

    public override bool HasWork => _round is not null;

    public override TimeSpan TimeBeside => _timeBeside + (_job?.TimeBeside ?? default);

    /// <summary>While this is 1 the worker must not be stepped.</summary>
    public override int Threads => _job is { IsRunning: true } ? 1 : 0;

    /// <summary>Whether a spare thread could take on what it has to do now.</summary>
    public bool CanRunBeside => _job is { IsDone: false };

    public override void Grant(long work)
    {
        if (!IsOutOfMemory)
            _round ??= Round(work).GetEnumerator();
    }

    public override void Step()
    {
        try
        {
            if (_round!.MoveNext())
                return;
        }
        catch (MemoryLimitException)
        {
            IsOutOfMemory = true;
        }

        EndRound();
    }

    /// <summary>Starts or stops the work on a spare thread, and hands over what it has found.</summary>
    public void RunBeside(bool hasThread)
    {
        _job?.RunBeside(hasThread);
        Deliver();
    }

    public override void Pause() => RunBeside(false);

    public override void Dispose() => EndRound();

    /// <summary>The steps of one round, on the planner's thread but for those that it passes to <see cref="Beside"/>.</summary>
    protected abstract IEnumerable<Pause> Round(long work);

    /// <summary>Hands over, on the planner's thread, what the steps have found.</summary>
    protected virtual void Deliver()
    {
    }

    /// <summary>Frees what only a round needs, whether it ended or was given up.</summary>
    protected virtual void Release()
    {
    }

    /// <summary>Runs steps that change nothing shared, so that a spare thread may take them.</summary>
    protected IEnumerable<Pause> Beside(IEnumerable<Pause> steps)
    {
        _job = new SideJob(steps);
        do
        {
            Deliver();
            yield return Tasks.Pause.Here;
        }
        while (_job.TryStep());
        Deliver();
        EndJob();
    }

    private void EndJob()
    {
        _job?.Dispose();
        (_timeBeside, _job) = (TimeBeside, null);
    }

    private void EndRound()
    {
        EndJob();
        _round?.Dispose();
        _round = null;
        Release();
    }
}
