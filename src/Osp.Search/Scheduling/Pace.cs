using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Scheduling;

/// <summary>How far a solve has come, which is all that a <see cref="Pace"/> goes by.</summary>
/// <param name="Objective">What the search is for.</param>
/// <param name="FirstInvestment">The unit of the times in <see cref="Tuning"/>.</param>
/// <param name="FirstRound">The successors after which the first technique may join.</param>
/// <param name="Successors">Those of the engine and the beams.</param>
/// <param name="Effort">The same with a part of the plan finders' and provers' work.</param>
/// <param name="Cost">The main cost that the engine has reached.</param>
/// <param name="Covered">The most that it, or any prover, has reached so far.</param>
/// <param name="Bound">The main cost that a better plan may have.</param>
/// <param name="Words">The size of a state.</param>
/// <param name="Threads">Those that the engine has.</param>
internal readonly record struct Standing(Objective Objective, long FirstInvestment, long FirstRound, long Successors, long Effort, long Cost, long Covered, long Bound, int Words, int Threads)
{
    /// <summary>The successors from one turn of the engine's rivals to the next.</summary>
    public long Turn => Math.Max(1, Successors / Tuning.TurnsPerDoubling);

    /// <summary>The successors after which threads and the later techniques join.</summary>
    public long OthersJoin => Tuning.OthersAfter * FirstInvestment;

    /// <summary>Whether the search may well end before <see cref="OthersJoin"/>, and so needs no plan finder yet.</summary>
    public bool PlansCanWait => Successors < OthersJoin && Cost > Tuning.FarFromProof * Bound;

    /// <summary>How far off the proof is: 1 while nothing of the bound is covered, and 0 once it is near.</summary>
    public double Ahead => Math.Max(0, 1 - (Covered / (Tuning.NearProof * Math.Max(1, Bound))));
}

/// <summary>Decides when a worker gets work, and how much.</summary>
internal abstract class Pace(Worker worker)
{
    public Worker Worker => worker;

    /// <summary>Grants the worker what is due, if anything is. It is called after every step of the engine.</summary>
    public abstract void Review(in Standing standing);

    /// <summary>Grants work, out of so much, once the engine has run out of memory.</summary>
    public virtual void ReviewAlone(in Standing standing, long work)
    {
    }

    /// <summary>Grants what an allowance leaves beyond the work that is done.</summary>
    protected void GrantUpTo(double allowance, long done) => worker.Grant((long)Math.Ceiling(Math.Min(allowance, Tuning.MostWork)) - done);
}

/// <summary>For what prunes the open states: a round each time the search has grown several times over, so that it always costs a share of the whole.</summary>
internal sealed class InvestmentPace(RoundWorker worker, double share, bool worksAlone = false) : Pace(worker)
{
    private long _next;
    private long _work;
    private long _costAtLast;

    public override void Review(in Standing standing)
    {
        if (standing.Effort < Math.Max(_next, standing.FirstRound))
            return;

        // A search that is about to end, going by its pace since the last round, could not earn this one back. If it goes on after all, it invests late.
        bool isAboutToEnd = _work > 0 && standing.Bound - standing.Cost < standing.Cost - _costAtLast;
        if (isAboutToEnd)
        {
            (_next, _costAtLast) = (2 * standing.Effort, long.MaxValue);
            return;
        }

        (_work, _costAtLast) = (_work == 0 ? standing.FirstRound : _work * Tuning.Growth, standing.Cost);
        Worker.Grant((long)(share * _work));
        long wait = _work * Tuning.Growth;
        _next = wait > Tuning.LargestRound ? long.MaxValue : standing.Effort + (standing.Threads > 1 ? (long)(Tuning.WaitWithThreads * wait) : wait);
    }

    public override void ReviewAlone(in Standing standing, long work)
    {
        if (worksAlone && work < Tuning.MostWork)
            Worker.Grant((long)(share * work));
    }
}

/// <summary>For an analysis of the task that is of use only when done: a share of the work so far, each time that has grown several times over.</summary>
internal sealed class AnalysisPace(RoundWorker worker, double share) : Pace(worker)
{
    private long _next;

    public override void Review(in Standing standing)
    {
        if (standing.Successors < Math.Max(_next, standing.OthersJoin))
            return;
        Worker.Grant((long)(share * Math.Max(standing.Successors, Tuning.LeastAnalysis)));
        _next = Tuning.Growth * standing.Successors;
    }
}

/// <summary>For a rival search: whichever of it and the engine has covered more of the bound gets about four fifths of the time. While they are level, each gets half.</summary>
internal sealed class ProverPace(Prover prover) : Pace(prover)
{
    private long _next;

    public override void Review(in Standing standing)
    {
        if (standing.Successors < Math.Max(_next, Tuning.ProverAfter * standing.FirstInvestment))
            return;
        double share = prover.Covered > standing.Cost ? Tuning.LeadingShare : prover.Covered >= Tuning.Level * standing.Cost ? Tuning.LevelShare : Tuning.TrailingShare;
        ReviewAlone(standing, 1 + (long)(standing.Turn * share));
        _next = standing.Successors + standing.Turn;
    }

    /// <remarks>A prover seeks one best plan, which says nothing of the rest of a trade-off curve.</remarks>
    public override void ReviewAlone(in Standing standing, long work)
    {
        if (standing.Objective != Objective.TradeOff)
            prover.Grant(work);
    }
}

/// <summary>For a plan finder: the further a proof is and the more recently it found a better plan, the more it gets.</summary>
internal sealed class FinderPace(PlanFinder finder) : Pace(finder)
{
    private long _next;
    private long? _dueAlone;

    public override void Review(in Standing standing)
    {
        if (standing.Successors < _next || standing.Objective == Objective.LeastCost)
            return;
        if (_next == 0 && standing.PlansCanWait)
        {
            _next = standing.OthersJoin;
            return;
        }

        double ahead = standing.Ahead;
        double least = standing.Successors > Tuning.FinderTrial * standing.FirstInvestment ? Tuning.LeastFinderShare * standing.Successors : 0;

        // Successors of many words take longer.
        GrantUpTo(Math.Max(least, Math.Min(Promise(standing), Tuning.MostFinderShare * ahead * ahead * standing.Successors * (3 + standing.Words) / 4)), finder.Work);
        _next = standing.Successors + standing.Turn;
    }

    /// <remarks>It gets twice what the engine had, and goes on until it is spent.</remarks>
    public override void ReviewAlone(in Standing standing, long work)
    {
        if (standing.Objective != Objective.LeastCost)
            GrantUpTo(Math.Max(_dueAlone ??= finder.Work + (2 * standing.Successors), Promise(standing)), finder.Work);
    }

    private double Promise(in Standing standing) => (Tuning.FinderPatience * (finder.LastSuccess + (2 * finder.FirstAttempt))) + (Tuning.FinderTrial * standing.FirstInvestment);
}
