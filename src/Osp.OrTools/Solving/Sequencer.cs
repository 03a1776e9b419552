using Osp.Model.Numeric;
using Osp.OrTools.Modelling;
using Osp.OrTools.Structure;
using Osp.Search.Tasks;

namespace Osp.OrTools.Solving;

/// <summary>Puts a solution's jobs and tours in order, by a depth-first search on the real task that gives up early.</summary>
internal sealed class Sequencer
{
    /// <summary>A solution with more jobs and legs is left alone, which bounds the recursion.</summary>
    private const int MostSteps = 20_000;

    /// <summary>The tries that the search gets: some for each step, and some more so that a small solution is searched through.</summary>
    private const int TriesPerStep = 100, SpareTries = 20_000;

    private readonly TaskShape _shape;
    private readonly TaskView _view;
    private readonly Job[] _jobs;
    private readonly Dictionary<Job, int> _left;
    private readonly Dictionary<Mover, Tour> _tours;

    /// <summary>For each fact, the steps still to come that need it, and those that may set it.</summary>
    private readonly int[] _needs, _gives;
    private readonly List<int> _plan = [];
    private readonly long _claimed;
    private (long Utility, int Length) _best = (long.MinValue, -1);
    private long _tries;

    private Sequencer(PlanModel model, long[] solution, long[] measure)
    {
        (_shape, _view, _claimed) = (model.Shape, model.Shape.View, model.Utility.ValueIn(solution));

        // What a conditional effect gives tends to grow as the plan goes on. Among the rest, the earliest due date goes first.
        _jobs = [.. _shape.Jobs.Where(job => model.Counts.CountIn(job, solution) > 0)
            .OrderBy(job => Array.Exists(job.Changes, change => !change.Conditions.IsEmpty))
            .ThenByDescending(job => _shape.Supplies.Sum(supply => supply.Uses.TryGetValue(job.Action, out ResourceUse use) ? (decimal)Supply.Left(use) : 0))];
        (_left, _needs, _gives) = (_jobs.ToDictionary(job => job, _ => 0), new int[_view.Facts.Count], new int[_view.Facts.Count]);
        foreach (Job job in _jobs)
            Owe(job, model.Counts.CountIn(job, solution));
        _tours = model.Circuits.Values.ToDictionary(circuit => circuit.Mover, circuit => new Tour([.. circuit.TourIn(solution).Select(arc => new Leg(circuit.Path(measure, arc), circuit.StopAt(arc.Head)))]));
    }

    private int[] Best { get; set; } = [];

    /// <summary>The best steps that were found, which may be no plan, and whether they are a plan with the utility that the solution claims.</summary>
    public static (int[] Steps, bool IsFaithful) Order(PlanModel model, long[] solution)
    {
        Sequencer? best = null;
        foreach (long[] measure in model.Circuits.Count == 0 ? model.Measures.Take(1) : model.Measures)
        {
            var sequencer = new Sequencer(model, solution, measure);
            long steps = sequencer._left.Values.Sum(count => (long)count) + sequencer._tours.Values.Sum(tour => tour.Legs.Length);
            sequencer._tries = SpareTries + (TriesPerStep * steps);
            if (steps <= MostSteps && sequencer.Search(sequencer._view.Start.ToArray(), 0, 0, (int)steps))
                return (sequencer.Best, true);
            best = best is null || sequencer._best.CompareTo(best._best) > 0 ? sequencer : best;
        }

        return model.Circuits.Count == 0 && CountSequencer.Order(model, solution) is { } plan ? (plan, true) : (best!.Best, false);
    }

    /// <param name="state">The state after the steps so far.</param>
    /// <param name="cost">Their main cost.</param>
    /// <param name="next">The job to try first. Going round spares looking at those that are done again and again.</param>
    /// <param name="steps">The jobs and legs that are left.</param>
    private bool Search(ulong[] state, long cost, int next, int steps)
    {
        int length = _plan.Count;
        for (int offset = 0; offset < _jobs.Length && steps > 0 && _tries > 0; offset++)
        {
            int index = (next + offset) % _jobs.Length;
            Job job = _jobs[index];
            if (_left[job] == 0 || !job.Stops.TrueForAll(stop => _tours[stop.Mover].Current == stop))
                continue;
            Owe(job, -1);
            if (!Strands(job) && Apply([job.Action], state, cost) is ({ } after, long spent) && Search(after, spent, index, steps - 1))
                return true;
            Owe(job, 1);
            _plan.RemoveRange(length, _plan.Count - length);
        }

        foreach (Tour tour in _tours.Values)
        {
            if (_tries <= 0 || tour.Done == tour.Legs.Length || (tour.Current is { } stop && stop.Jobs.Exists(job => _left.GetValueOrDefault(job) > 0)))
                continue;
            if (Apply(tour.Legs[tour.Done++].Moves, state, cost) is ({ } after, long spent) && Search(after, spent, next, steps - 1))
                return true;
            tour.Done--;
            _plan.RemoveRange(length, _plan.Count - length);
        }

        (long Utility, int Length) reached = (cost <= _view.Costs.Bound && _view.IsGoal(state) ? _view.UtilityOf(state, cost) : long.MinValue, length);
        if (reached.CompareTo(_best) > 0)
            (_best, Best) = (reached, [.. _plan]);
        return reached.Utility >= _claimed;
    }

    private void Owe(Job job, int times)
    {
        _left[job] += times;
        foreach (int need in job.Needs)
            _needs[need] += times;
        foreach (Change change in job.Changes)
            _gives[change.To] += times;
    }

    /// <summary>Whether a job would end a fact that a later one needs and none sets.</summary>
    private bool Strands(Job job)
    {
        foreach (Change change in job.Changes)
        {
            for (int fact = _view.Facts.First(change.Variable); change.IsCertain && fact < _view.Facts.End(change.Variable); fact++)
            {
                if (fact != change.To && _needs[fact] > 0 && _gives[fact] == 0 && _shape.Graphs.IsStart(fact))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Adds operators to the plan, each after a wait if it needs one. The state is null if one does not apply.</summary>
    private (ulong[]? State, long Cost) Apply(List<int> actions, ulong[] state, long cost)
    {
        _tries--;
        foreach (int action in actions)
        {
            ulong[] after = new ulong[state.Length];
            if (!_view.TryApply(action, state, after))
            {
                if (WaitFor(action, state, after) is not (>= 0 and int wait))
                    return (null, 0);
                _plan.Add(wait);
                cost = checked(cost + _view.Costs[wait]);
            }

            _plan.Add(action);
            (state, cost) = (after, checked(cost + _view.Costs[action]));
        }

        return (state, cost);
    }

    /// <summary>The shortest wait after which an operator applies, or -1.</summary>
    private int WaitFor(int action, ulong[] state, ulong[] after)
    {
        if (!_view.Operators[action].Numeric.Uses.Any(use => use.AtMost != long.MaxValue))
            return -1;
        ulong[] waited = new ulong[state.Length];
        return _shape.Waits.OrderByDescending(wait => _view.Operators[wait].Numeric.Uses.Min(use => use.Change))
            .FirstOrDefault(wait => _view.TryApply(wait, state, waited) && _view.TryApply(action, waited, after), -1);
    }

    private sealed record Leg(List<int> Moves, Stop? Stop);

    private sealed class Tour(Leg[] legs)
    {
        public Leg[] Legs => legs;

        public int Done { get; set; }

        public Stop? Current => Done == 0 ? null : legs[Done - 1].Stop;
    }
}
