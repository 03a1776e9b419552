using Osp.OrTools.Structure;
using Osp.Search.Scheduling;

namespace Osp.OrTools.Solving;

/// <summary>
/// Grants the solver rounds by how well its model fits the task. A round starts from nothing but the incumbent,
/// so rounds are few and long, and the other techniques get their share between them.
/// </summary>
internal sealed class IntegerPace(IntegerWorker worker) : Pace(worker)
{
    /// <summary>In first rounds: by then the search has taken about as long as loading the solver does.</summary>
    private const int LookAfter = 4;

    /// <summary>A loose model that closes this much of the gap in a round has earned a longer one.</summary>
    private const double Promising = 0.25;

    private long _next;
    private long _round;
    private long? _began;
    private int _rounds;

    public override void Review(in Standing standing)
    {
        if (standing.Effort < Math.Max(_next, LookAfter * standing.FirstRound) || worker.HasWork || !worker.IsAvailable)
            return;
        Terms terms = TermsNow(standing);
        if (_began is { } began)
        {
            // A round that was cut short is not made longer, unless for a finer model, and still leaves the others a turn.
            _next = began + (long)(terms.OthersShare * Math.Max(worker.Spent, _round / Tuning.TurnsPerDoubling));
            (_began, _round) = (null, worker.Spent >= _round || (worker.IsRefined && worker.Progress > 0) ? Math.Min(Tuning.Growth * _round, Tuning.MostWork) : _round);
        }

        _next = Math.Max(_next, terms.After * standing.FirstRound);
        if (standing.Effort < _next)
            return;
        (_began, _round, _rounds) = (standing.Effort, Math.Max(_round, terms.FirstRound), _rounds + 1);
        worker.Grant(_round);
    }

    public override void ReviewAlone(in Standing standing, long work)
    {
        if (worker.HasWork || !worker.IsAvailable)
            return;
        Terms terms = TermsNow(standing);
        worker.Grant(Math.Max(terms.FirstRound, (long)(work / terms.OthersShare)));
    }

    private Terms TermsNow(in Standing standing) => worker.Fit switch
    {
        // The solver usually proves such a task, so it starts once the first tours have given it a cutoff, and gets most of the time.
        Fit.Tight => new Terms(Tuning.OthersAfter + 2, 30 * IntegerWorker.WorkPerUnit, 0.15),

        // Either side may win, so they share the time.
        Fit.Hard => new Terms(40, IntegerWorker.WorkPerUnit, 1),

        // A loose model either bounds far better than the pattern databases or not at all. So it gets a short trial, and most of the time while it makes progress.
        _ => new Terms(150, 3 * IntegerWorker.WorkPerUnit / 10, worker.Progress >= Promising ? 0.15 : worker.IsRefined ? 2 : WaitAfterFailure(standing)),
    };

    /// <summary>The nearer the others are to a proof, and the more rounds it has had, the longer it waits for another try.</summary>
    private double WaitAfterFailure(in Standing standing) => (3 + (30 * Math.Pow(1 - standing.Ahead, 2))) * Math.Max(1, _rounds * _rounds);

    /// <param name="After">The first rounds of the other techniques that go before the solver's.</param>
    /// <param name="FirstRound">The work of its first round.</param>
    /// <param name="OthersShare">What the others get for each unit of its work.</param>
    private readonly record struct Terms(long After, long FirstRound, double OthersShare);
}
