using System.Diagnostics;
using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>The workers of one solve. It picks the one to step, shares the threads out among them, and keeps their times.</summary>
internal sealed class Crew : IDisposable
{
    private readonly Member[] _members;

    public Crew(SearchScope scope, SolveOptions options)
    {
        List<Member> members = [];
        foreach (Technique technique in Portfolio.All)
        {
            if (options.Uses(technique.Flag) && technique.Hire(scope, options) is { } pace)
                members.Add(new Member(technique, pace));
        }

        _members = [.. members];
    }

    /// <summary>The worker whose round is under way. Rounds run one at a time, so that none frees what another reads.</summary>
    public RoundWorker? Investor
    {
        get
        {
            foreach (Member member in _members)
            {
                if (member.Worker is RoundWorker { HasWork: true } investor)
                    return investor;
            }

            return null;
        }
    }

    public bool HasWork => Array.Exists(_members, static member => member.Worker.HasWork);

    /// <summary>The threads on which workers run beside the planner's.</summary>
    public int Threads
    {
        get
        {
            int threads = 0;
            foreach (Member member in _members)
                threads += member.Worker.Threads;
            return threads;
        }
    }

    /// <summary>The work of the plan finders and the provers at their weights, and the most that a prover has covered.</summary>
    public (long Work, long Covered) Survey()
    {
        (long work, long covered) = (0, 0);
        foreach (Member member in _members)
        {
            work += member.Worker switch
            {
                PlanFinder finder => (long)(Tuning.PlanFindingWeight * finder.Work),
                Prover rival => (long)(Tuning.ProvingWeight * rival.Work),
                _ => 0,
            };
            covered = member.Worker is Prover prover ? Math.Max(covered, prover.Covered) : covered;
        }

        return (work, covered);
    }

    public void Review(in Standing standing)
    {
        bool isInvesting = Investor is not null;
        foreach (Member member in _members)
        {
            if (!isInvesting || member.Worker is not RoundWorker)
                member.Pace.Review(standing);
        }
    }

    public void ReviewAlone(in Standing standing, long work)
    {
        foreach (Member member in _members)
            member.Pace.ReviewAlone(standing, work);
    }

    /// <summary>Gives those that ran out of memory a second start.</summary>
    public void NoteFreedMemory()
    {
        foreach (Member member in _members)
            member.Worker.IsOutOfMemory = false;
    }

    /// <summary>Starts and stops the work on spare threads; false if none is left for the planner's own in this step.</summary>
    /// <param name="threads">All there are.</param>
    /// <param name="enginesThreads">Those that the engine could use; 0 once it has stopped.</param>
    public bool ShareThreads(int threads, int enginesThreads)
    {
        RoundWorker? investor = Investor;
        bool mayInvestBeside = enginesThreads > 0 && investor is { CanRunBeside: true };
        bool hasSerialWork = investor is not null || Array.Exists(_members, static member => member.Worker is PlanFinder { HasWork: true });
        int wanted = !mayInvestBeside && hasSerialWork ? 1 : enginesThreads, taken = 0;
        bool isThreadLeft = true;
        foreach (Member member in _members)
        {
            if (member.Worker is not Prover prover)
                continue;
            isThreadLeft &= prover.RunBeside(threads - taken, wanted);
            taken += prover.Threads;
        }

        investor?.RunBeside(mayInvestBeside && enginesThreads - taken > 1);
        return isThreadLeft;
    }

    /// <summary>Steps the first worker that has work to do on this thread; false if there is none.</summary>
    /// <param name="proversRunBeside">Whether the provers are served by <see cref="ShareThreads"/>.</param>
    public bool TryStep(bool proversRunBeside)
    {
        RoundWorker? investor = Investor;
        foreach (Member member in _members)
        {
            bool isItsTurn = member.Worker switch
            {
                RoundWorker round => round == investor && round.Threads == 0,
                Prover prover => !proversRunBeside && prover.HasWork,
                var other => other.HasWork,
            };
            if (!isItsTurn)
                continue;
            long began = Stopwatch.GetTimestamp();
            member.Worker.Step();
            member.Ticks += Stopwatch.GetTimestamp() - began;
            return true;
        }

        return false;
    }

    public void Pause()
    {
        foreach (Member member in _members)
            member.Worker.Pause();
    }

    /// <summary>Lists the workers that have run.</summary>
    public void Report(List<TechniqueReport> activities)
    {
        foreach (Member member in _members)
        {
            if (member.Ticks > 0 || member.Worker.TimeBeside > TimeSpan.Zero)
                activities.Add(new TechniqueReport(member.Technique.Flag, member.Technique.Name, Stopwatch.GetElapsedTime(0, member.Ticks), member.Worker.TimeBeside, member.Worker.Achievement));
        }
    }

    /// <remarks>Later workers read what earlier ones have published, so they go first.</remarks>
    public void Dispose()
    {
        for (int index = _members.Length - 1; index >= 0; index--)
            _members[index].Worker.Dispose();
    }

    private sealed class Member(Technique technique, Pace pace)
    {
        public Technique Technique => technique;

        public Pace Pace => pace;

        public Worker Worker { get; } = pace.Worker;

        public long Ticks { get; set; }
    }
}
