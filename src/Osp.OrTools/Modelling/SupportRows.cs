using Osp.OrTools.Structure;

namespace Osp.OrTools.Modelling;

/// <summary>The delete relaxation as rows: what a plan needs is reached, and what is reached has an achiever.</summary>
/// <remarks>Where support could go round in a circle, facts, jobs and stops get ranks, which are the order of their first times.</remarks>
internal sealed class SupportRows
{
    private readonly Programme _programme;
    private readonly TaskShape _shape;
    private readonly Support _support;
    private readonly JobCounts _counts;
    private readonly Dictionary<Mover, CircuitRows> _circuits;
    private readonly int[] _reached;
    private readonly Dictionary<object, int> _ranks = [];
    private readonly int _mostRank;

    public SupportRows(Programme programme, TaskShape shape, JobCounts counts, Dictionary<Mover, CircuitRows> circuits, FinalRows final)
    {
        (_programme, _shape, _support, _counts, _circuits, _reached) = (programme, shape, shape.Support, counts, circuits, new int[shape.View.Facts.Count]);
        int[] open = [.. Enumerable.Range(0, _reached.Length).Where(fact => !_support.IsGiven(fact) && shape.Graphs.IsRead(shape.View.Facts.FactOf(fact).Variable))];
        _mostRank = open.Count(_support.IsCircular) + shape.Jobs.Count + shape.Movers.Sum(mover => mover.Stops.Count) + (shape.Detail == Detail.OrderedCounts ? shape.Jobs.Count + 1 : 0);
        foreach (int fact in open)
        {
            _reached[fact] = shape.Graphs.IsSink(fact) && !shape.View.Variables[shape.View.Facts.FactOf(fact).Variable].IsDerived ? final[fact] : programme.NewLiteral();
            programme.Implies(final[fact], _reached[fact]);
        }

        foreach (int fact in open)
            AddAchievers(fact);
        foreach (Job job in shape.Jobs)
            AddNeeds(job);
        foreach (CircuitRows circuit in circuits.Values)
            AddStops(circuit, Array.Exists(open, fact => _support.ShareCycle(fact, circuit.Mover)));
    }

    /// <summary>The literal that a fact holds at some time.</summary>
    public int Reached(int fact) => _support.IsGiven(fact) ? Programme.True : _reached[fact];

    /// <summary>The rank of a job's first time.</summary>
    public int FirstTime(Job job) => Rank(Owner(job));

    public int NewRank() => _programme.NewInteger(0, _mostRank);

    private void AddAchievers(int fact)
    {
        IReadOnlyList<Achiever> achievers = _support.AchieversOf(fact);
        List<int> ways = [];
        foreach (Achiever achiever in achievers)
        {
            int way = _programme.OnlyIfAll([Taken(achiever), .. achiever.Conditions.Select(condition => _reached[condition])]);
            ways.Add(_support.IsCircular(fact) && Owner(fact) is int ? Ordered(fact, achiever, way) : way);
        }

        _programme.Any([~_reached[fact], .. ways]);
        _programme.AtMost(LinearSum.Of(achievers.Where(achiever => achiever.IsFirst).Select(Taken)).Add(_reached[fact], -1), 0);
    }

    /// <summary>The literal that an achiever is the first, which puts the fact after it.</summary>
    private int Ordered(int fact, Achiever achiever, int way)
    {
        int first = achiever.IsFirst ? way : _programme.NewLiteral();
        _programme.Implies(first, way);
        if (achiever.Job is { } job && _support.ShareCycle(fact, job))
            Precede(Owner(job), fact, 0, first);
        if (achiever.Stop is { } stop && _support.ShareCycle(fact, stop.Mover))
            Precede(Owner(stop), fact, 0, first);
        foreach (int condition in achiever.Conditions.Where(condition => _support.ShareCycle(fact, condition)))
            Precede(Owner(condition), fact, 1, first);
        return first;
    }

    private void AddNeeds(Job job)
    {
        int[] firsts = [.. job.Changes.Select(change => change.To).Where(fact => _support.IsCircular(fact) && _support.AchieversOf(fact).Any(achiever => achiever.Job == job && achiever.IsFirst))];
        foreach (int need in job.Needs.Where(need => !_support.IsGiven(need)))
        {
            _programme.Implies(_counts.Used(job), _reached[need]);
            if (!_support.ShareCycle(need, job))
                continue;
            Precede(Owner(need), Owner(job), 1, _counts.Used(job));

            // A job that is the first to give a fact cannot get its own need from one that needs that fact. This lets the linear relaxation see the shortest circles.
            int[] inverses = [.. _support.AchieversOf(need).Where(achiever => achiever is { IsFirst: true, Job: { } other } && other != job && other.Needs.Any(firsts.Contains)).Select(Taken)];
            if (inverses.Length > 0)
                _programme.AtMost(LinearSum.Of(inverses).Add(_counts.Used(job)).Add(_reached[need], -1), 0);
        }
    }

    private void AddStops(CircuitRows circuit, bool isOrdered)
    {
        foreach (Stop stop in circuit.Mover.Stops)
        {
            _programme.Any([~circuit.Visited(stop), .. stop.Jobs.Select(_counts.Used), .. stop.Marks.Select(mark => _reached[mark])]);
            foreach (Job job in stop.Jobs.Where(job => isOrdered && Owner(job) != Owner(stop)))
                Precede(Owner(stop), Owner(job), 0, _counts.Used(job));
        }

        foreach (Arc arc in isOrdered ? circuit.Arcs : [])
        {
            if (circuit.StopAt(arc.Tail) is { } tail && circuit.StopAt(arc.Head) is { } head)
                Precede(Owner(tail), Owner(head), 1, arc.Literal);
        }
    }

    private int Taken(Achiever achiever) => achiever.Job is { } job ? _counts.Used(job) : achiever.Stop is { } stop ? _circuits[stop.Mover].Visited(stop) : Programme.True;

    /// <summary>What has the rank of a stop. Things that happen at one time share a rank.</summary>
    private static object Owner(Stop stop) => stop.IsTimed ? stop.Jobs[0] : stop;

    /// <summary>A job that needs nothing can be ranked as early as its stop.</summary>
    private object Owner(Job job) => job.Stops is [{ IsTimed: false } stop] && Array.TrueForAll(job.Needs, _shape.Graphs.IsStart) ? stop : job;

    private object Owner(int fact) => _support.AchieversOf(fact) is [{ Job: { } job, Conditions: [] }] ? Owner(job) : fact;

    private void Precede(object earlier, object later, int gap, int when) => _programme.AtLeast(new LinearSum().Add(Rank(later)).Add(Rank(earlier), -1), gap, when);

    private int Rank(object owner) => _ranks.TryGetValue(owner, out int rank) ? rank : _ranks[owner] = NewRank();
}
