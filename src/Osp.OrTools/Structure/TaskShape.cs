using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.OrTools.Structure;

/// <summary>How close the model is expected to be to the task. It only decides how much time the solver gets.</summary>
internal enum Fit
{
    /// <summary>It leaves much out, and gives little more than a bound.</summary>
    Loose,

    /// <summary>It is about exact, but its linear relaxation does not see the order of steps, or it is very large.</summary>
    Hard,

    /// <summary>It is about exact, and so is its linear relaxation.</summary>
    Tight,
}

/// <summary>How a model follows the order of a plan's steps.</summary>
internal enum Detail
{
    /// <summary>Each mover goes round a circuit.</summary>
    Circuits,

    /// <summary>Moves are counted like any other operator. It says less, and its linear relaxation is much smaller.</summary>
    Counts,

    /// <summary>The same, with the first and the last time of each operator.</summary>
    OrderedCounts,
}

/// <summary>Sorts a task's operators into moves, jobs and those of no use, and gives the movers their stops.</summary>
internal sealed class TaskShape
{
    /// <summary>With more timed stops than this for one mover, its jobs share stops and their order is given up.</summary>
    private const int MostTimedStops = 160;

    /// <summary>Circuits with more arcs than this are seldom solved in seconds.</summary>
    private const long MostEasyArcs = 12_000;

    private readonly Mover?[] _moverOf;
    private readonly bool[] _isLeaf;
    private bool _isLoose;

    public TaskShape(TaskSurvey survey, Detail detail)
    {
        (Survey, Detail, _isLoose, _moverOf) = (survey, detail, survey.IsLoose || detail != Detail.Circuits, new Mover?[survey.View.Variables.Length]);
        Supplies = [.. Enumerable.Range(0, View.Structure.Numerics.Resources.Length).Select(resource => new Supply(View, resource))];
        var changes = new Change[View.Operators.Length][];
        List<Change> listed = [];
        foreach (int action in View.AllowedOperators())
        {
            Graphs.ListChanges(action, listed);
            changes[action] = [.. listed];
        }

        _isLeaf = FindLeaves(changes);
        FindMovers(changes);
        foreach (int action in View.AllowedOperators())
            Classify(action, changes[action]);
        foreach (Mover mover in Movers)
            AddStops(mover);
        Arcs = Movers.Sum(mover => (long)(mover.Stops.Count + 1) * (mover.Stops.Count + mover.Endings.Count));
        Support = new Support(this);
    }

    public TaskSurvey Survey { get; }

    public Detail Detail { get; }

    public TaskView View => Survey.View;

    public DomainGraphs Graphs => Survey.Graphs;

    public Supply[] Supplies { get; }

    public List<Job> Jobs { get; } = [];

    public List<Mover> Movers { get; } = [];

    /// <summary>The operators that do nothing but lower a resource to some level. The model leaves them out, and a plan may need them back.</summary>
    public List<int> Waits { get; } = [];

    public Support Support { get; }

    /// <summary>The most arcs that the circuits have together.</summary>
    public long Arcs { get; }

    public Fit Fit => _isLoose ? Fit.Loose : Arcs > MostEasyArcs || Support.HasCycles || Movers.Exists(mover => mover.Stops.Exists(stop => stop.IsTimed)) ? Fit.Hard : Fit.Tight;

    public Mover? MoverOf(int variable) => _moverOf[variable];

    /// <summary>Whether nothing depends on a variable but the operators that change it alone. A plan without idle steps then gives it no value twice.</summary>
    public bool IsLeaf(int variable) => _isLeaf[variable];

    private bool[] FindLeaves(Change[][] changes)
    {
        bool[] isLeaf = [.. Enumerable.Range(0, View.Variables.Length).Select(variable => Detail != Detail.Circuits && !View.Variables[variable].IsDerived && !Graphs.IsInCondition(variable))];
        foreach (int action in View.AllowedOperators())
        {
            // Taking a step out could make a later one on a resource or a fluent fail.
            GroundOperator ground = View.Operators[action];
            bool isRemovable = changes[action] is [{ IsCertain: true }] && ground.Numeric.Updates.IsEmpty && ground.Numeric.Uses.IsEmpty && Survey.OnlySpends(action) && !View.Costs.HasVariablePenalties;
            foreach (Change change in changes[action])
                isLeaf[change.Variable] &= isRemovable;
            foreach (Fact fact in ground.Preconditions)
                isLeaf[fact.Variable] &= isRemovable && changes[action][0].Variable == fact.Variable;
        }

        return isLeaf;
    }

    private void FindMovers(Change[][] changes)
    {
        for (int variable = 0; variable < _moverOf.Length; variable++)
            _moverOf[variable] = Detail == Detail.Circuits && Survey.MayMove(variable) ? new Mover(variable, View.Variables[variable].Size, View.StartValue(variable)) : null;
        foreach (int action in View.AllowedOperators())
        {
            foreach (Change change in changes[action])
            {
                if (_moverOf[change.Variable] is not { } mover)
                    continue;
                int first = View.Facts.First(change.Variable);
                int[] marks = changes[action].Length == 1 ? [] : [.. changes[action].Where(other => other.Variable != mover.Variable).Select(other => other.To).Distinct()];
                mover.Moves.Add(new Move(action, change.From < 0 ? Mover.Anywhere : change.From - first, change.To - first, marks));
            }
        }

        foreach (Mover mover in _moverOf.OfType<Mover>())
        {
            if (mover.TryPlaceMarks())
                Movers.Add(mover);
            else
                (_moverOf[mover.Variable], _isLoose) = (null, true);
        }
    }

    private void Classify(int action, Change[] changes)
    {
        GroundOperator ground = View.Operators[action];
        if (Array.Exists(changes, change => _moverOf[change.Variable] is not null))
        {
            // A move's other conditions are dropped. That costs little only where they forbid coming back.
            foreach (Fact fact in ground.Preconditions)
                _isLoose |= !Array.Exists(changes, change => change.Variable == fact.Variable);
            return;
        }

        bool onlySpends = Survey.OnlySpends(action);
        if (changes.Length == 0 && onlySpends)
        {
            if (ground.Numeric.Uses.Any(use => use.Sets || use.Change < 0))
                Waits.Add(action);
            return;
        }

        Jobs.Add(new Job(action, changes, [.. ground.Preconditions.Where(fact => _moverOf[fact.Variable] is null).Select(View.Facts.Number)])
        {
            OnlySpends = onlySpends,
            CountsOnce = Array.Exists(changes, change => Graphs.IsIrreversible(change) || IsLeaf(change.Variable)) || (onlySpends && Array.TrueForAll(changes, change => Graphs.IsSink(change.To))),
        });
        _isLoose |= Array.Exists(changes, change => change.Conditions.Any(fact => _moverOf[fact.Variable] is not null));
        _isLoose |= Movers.Count > 0 && !Jobs[^1].CountsOnce && ground.Numeric.Uses.Any(use => Supply.Raises(use));
    }

    private void AddStops(Mover mover)
    {
        List<Job> jobs = Jobs.FindAll(job => View.Operators[job.Action].PreconditionOn(mover.Variable) >= 0);
        bool hasRoom = jobs.Count(IsTimed) <= MostTimedStops;
        _isLoose |= !hasRoom;
        foreach (Job job in jobs)
            mover.Host(job, View.Operators[job.Action].PreconditionOn(mover.Variable), hasRoom && IsTimed(job));

        mover.Endings.AddRange(View.Goal.Where(fact => fact.Variable == mover.Variable).Select(fact => fact.Value));
        if (mover.Endings.Count > 0)
            return;
        HashSet<int> read = [.. View.Structure.Axioms.SelectMany(axiom => axiom.Conditions).Where(fact => fact.Variable == mover.Variable).Select(fact => fact.Value)];
        long worst = View.RangeOf(mover.Variable).Worst;
        mover.Endings.AddRange(Enumerable.Range(0, mover.Size).Where(place => read.Contains(place) || View.UtilitiesOf(mover.Variable)[place] > worst));
        if (mover.Endings.Count < mover.Size)
            mover.Endings.Add(Mover.Anywhere);
    }

    /// <summary>Whether it may not be possible to do a job when its mover first comes by.</summary>
    private bool IsTimed(Job job) =>
        !Array.TrueForAll(job.Needs, Graphs.IsStart)
        || View.Operators[job.Action].Preconditions.Length > job.Needs.Length + 1
        || View.Operators[job.Action].Numeric.Uses.Any(use => Supplies[use.Resource].DependsOnOrder(use));
}
