using Osp.Model;

namespace Osp.OrTools.Structure;

/// <summary>A way for a fact to become true: an effect of a job, a mark at a stop, or with neither an axiom.</summary>
/// <param name="Job">The job, if it is one.</param>
/// <param name="Stop">The stop, if it is a mark.</param>
/// <param name="Conditions">The facts that the effect or the axiom needs.</param>
/// <param name="IsFirst">Whether a plan without idle steps uses it only to make the fact true for the first time.</param>
internal sealed record Achiever(Job? Job, Stop? Stop, int[] Conditions, bool IsFirst);

/// <summary>The delete relaxation of a task: what achieves each fact, and where that could go round in a circle.</summary>
internal sealed class Support
{
    private readonly TaskShape _shape;
    private readonly List<Achiever>?[] _achievers;
    private readonly bool[] _isGiven, _isCircular;
    private readonly Dictionary<Job, int> _jobVertices = [];
    private readonly int[] _component;

    public Support(TaskShape shape)
    {
        (_shape, int facts) = (shape, shape.View.Facts.Count);
        (_achievers, _isGiven, _isCircular) = (new List<Achiever>?[facts], new bool[facts], new bool[facts]);
        for (int variable = 0; variable < shape.View.Variables.Length; variable++)
        {
            bool isFree = shape.MoverOf(variable) is not null || shape.View.Structure.IsComparison(variable);
            for (int fact = shape.View.Facts.First(variable); fact < shape.View.Facts.End(variable); fact++)
                _isGiven[fact] = isFree || shape.Graphs.IsStart(fact) || (shape.View.Variables[variable].IsDerived && fact == shape.View.Facts.First(variable));
        }

        ListAchievers();
        foreach (Job job in shape.Jobs)
            _jobVertices[job] = facts + shape.View.Variables.Length + _jobVertices.Count;
        _component = Connect().Find();

        // Last times close circles anywhere.
        if (shape.Detail == Detail.OrderedCounts)
            Array.Clear(_component);
        int[] members = new int[_component.Length];
        foreach (int component in _component)
            members[component]++;
        for (int fact = 0; fact < facts; fact++)
            HasCycles |= _isCircular[fact] = members[_component[fact]] > 1 && !_isGiven[fact];
    }

    public bool HasCycles { get; }

    /// <summary>Whether the model takes a fact as reached: it holds at the start, or the model does not follow how it comes about.</summary>
    public bool IsGiven(int fact) => _isGiven[fact];

    public IReadOnlyList<Achiever> AchieversOf(int fact) => _achievers[fact] ?? (IReadOnlyList<Achiever>)[];

    /// <summary>Whether a fact could seem to support itself, through other facts or the order of a mover's stops.</summary>
    public bool IsCircular(int fact) => _isCircular[fact];

    public bool ShareCycle(int fact, int other) => _isCircular[fact] && _isCircular[other] && _component[fact] == _component[other];

    public bool ShareCycle(int fact, Job job) => _component[fact] == _component[_jobVertices[job]];

    public bool ShareCycle(int fact, Mover mover) => _component[fact] == _component[VertexOf(mover)];

    private int VertexOf(Mover mover) => _isGiven.Length + mover.Variable;

    private void ListAchievers()
    {
        DomainGraphs graphs = _shape.Graphs;
        foreach (Job job in _shape.Jobs)
        {
            foreach (Change change in job.Changes)
            {
                bool isFirst = _shape.IsLeaf(change.Variable)
                    || (change.IsCertain && !graphs.Recurs(change.To) && (change.From >= 0 || (job is { OnlySpends: true, Changes.Length: 1 } && graphs.IsSink(change.To))));
                Add(change.To, new Achiever(job, null, Numbers(change.Conditions), isFirst));
            }
        }

        foreach (Stop stop in _shape.Movers.SelectMany(mover => mover.Stops))
        {
            foreach (int mark in stop.Marks)
                Add(mark, new Achiever(null, stop, [], stop is { Jobs.Count: 0, Marks.Count: 1 }));
        }

        foreach (Axiom axiom in _shape.View.Structure.Axioms)
            Add(_shape.View.Facts.First(axiom.Head) + 1, new Achiever(null, null, Numbers(axiom.Conditions), IsFirst: false));
    }

    private int[] Numbers(ImmutableArray<Fact> facts) => facts.IsEmpty ? [] : [.. facts.Select(_shape.View.Facts.Number)];

    private void Add(int fact, Achiever achiever) => (_achievers[fact] ??= []).Add(achiever);

    /// <summary>An edge says that one thing may have to come before another. All stops of a mover are one vertex.</summary>
    private StrongComponents Connect()
    {
        var graph = new StrongComponents(_isGiven.Length + _shape.View.Variables.Length + _jobVertices.Count);
        for (int fact = 0; fact < _isGiven.Length; fact++)
        {
            foreach (Achiever achiever in _isGiven[fact] ? [] : AchieversOf(fact))
            {
                foreach (int condition in achiever.Conditions)
                    graph.Add(condition, fact);
                if (achiever.Job is { } job)
                    graph.Add(_jobVertices[job], fact);
                if (achiever.Stop is { } stop)
                    graph.Add(VertexOf(stop.Mover), fact);
            }
        }

        foreach (Job job in _shape.Jobs)
        {
            foreach (int need in job.Needs)
                graph.Add(need, _jobVertices[job]);
            foreach (Stop stop in job.Stops)
            {
                graph.Add(VertexOf(stop.Mover), _jobVertices[job]);
                if (stop.IsTimed)
                    graph.Add(_jobVertices[job], VertexOf(stop.Mover));
            }
        }

        return graph;
    }
}
