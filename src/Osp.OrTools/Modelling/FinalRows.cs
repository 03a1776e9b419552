using Osp.Model;
using Osp.OrTools.Structure;
using Osp.Search.Tasks;

namespace Osp.OrTools.Modelling;

/// <summary>The last state of a plan: a literal for each fact, tied to the counts by net-change rows and to each other by the axioms.</summary>
internal sealed class FinalRows
{
    private readonly Programme _programme;
    private readonly TaskShape _shape;
    private readonly JobCounts _counts;
    private readonly int[] _final;

    public FinalRows(Programme programme, TaskShape shape, JobCounts counts, Dictionary<Mover, CircuitRows> circuits)
    {
        (_programme, _shape, _counts, _final) = (programme, shape, counts, new int[shape.View.Facts.Count]);
        Utility.Plus(View.ConstantUtility);
        ILookup<int, (Job Job, Change Change)> changes = shape.Jobs.SelectMany(job => job.Changes, (job, change) => (job, change)).ToLookup(pair => pair.change.Variable);
        for (int variable = 0; variable < View.Variables.Length; variable++)
        {
            Span<int> values = _final.AsSpan(View.Facts.First(variable)..View.Facts.End(variable));
            Mover? mover = shape.MoverOf(variable);
            long worst = View.RangeOf(variable).Worst;
            Utility.Plus(worst);
            for (int value = 0; value < values.Length && shape.Graphs.IsRead(variable); value++)
            {
                values[value] = mover is not null ? circuits[mover].EndsAt(value) : values.Length == 2 && value == 1 ? ~values[0] : values.Length == 2 ? ~programme.NewLiteral() : programme.NewLiteral();
                Utility.Add(values[value], checked(View.UtilitiesOf(variable)[value] - worst));
            }

            if (mover is not null || !shape.Graphs.IsRead(variable))
                continue;
            programme.Exactly(LinearSum.Of(values.ToArray()), 1);
            if (!View.Variables[variable].IsDerived)
                AddNetChanges(variable, [.. changes[variable]]);
        }

        foreach (Fact fact in View.Goal)
            programme.Any(this[View.Facts.Number(fact)]);
        AddAxioms();
        AddMutexGroups();
        ForbidIdleEndings(changes);
    }

    /// <summary>That of the last state.</summary>
    public LinearSum Utility { get; } = new();

    private TaskView View => _shape.View;

    public int this[int fact] => _final[fact];

    /// <summary>A fact holds at the end no more often than it held at the start or was set, less the times that it was surely left.</summary>
    private void AddNetChanges(int variable, (Job Job, Change Change)[] changes)
    {
        (int first, int size) = (View.Facts.First(variable), View.Variables[variable].Size);
        LinearSum?[] rows = [.. Enumerable.Range(first, size).Select(fact => new LinearSum().Plus(_shape.Graphs.IsStart(fact) ? 1 : 0).Add(_final[fact], -1))];
        bool isExact = true;
        foreach ((Job job, Change change) in changes)
        {
            isExact &= change is { IsCertain: true, From: >= 0 } && !_counts.Unlimited.Contains(job);
            rows[change.To - first] = _counts.Unlimited.Contains(job) ? null : rows[change.To - first]?.Add(_counts.Count(job));
            if (change is { IsCertain: true, From: >= 0 })
                rows[change.From - first]?.Add(_counts.Count(job), -1);
            if (change.IsCertain && _shape.Graphs.IsSink(change.To))
                _programme.Implies(_counts.Used(job), _final[change.To]);
            if (_shape.IsLeaf(variable) && _shape.Graphs.IsStart(change.To))
                _programme.Any(~_counts.Used(job));
        }

        for (int value = 0; value < size; value++)
        {
            // Moves are not counted. The marks that they set have their rows among the delete relaxation's.
            if (_shape.Support.AchieversOf(first + value).Any(achiever => achiever.Stop is not null))
                (rows[value], isExact) = (null, false);
        }

        foreach (LinearSum row in rows.OfType<LinearSum>())
        {
            if (isExact)
                _programme.Exactly(row, 0);
            else
                _programme.AtLeast(row, 0);
        }
    }

    private void AddMutexGroups()
    {
        foreach (ImmutableArray<Fact> group in View.MutexGroups)
        {
            Fact[] followed = [.. group.Where(fact => _shape.Graphs.IsRead(fact.Variable) && _shape.MoverOf(fact.Variable) is null).Distinct()];
            if (Array.Exists(followed, fact => fact.Variable != followed[0].Variable))
                _programme.AtMost(LinearSum.Of(followed.Select(fact => _final[View.Facts.Number(fact)])), 1);
        }
    }

    private void AddAxioms()
    {
        for (int variable = 0; variable < View.Variables.Length; variable++)
        {
            if (!View.Variables[variable].IsDerived || View.Structure.IsComparison(variable) || !_shape.Graphs.IsRead(variable))
                continue;
            int head = View.Facts.First(variable) + 1;
            IReadOnlyList<Achiever> axioms = _shape.Support.AchieversOf(head);
            _programme.Any([~_final[head], .. axioms.Select(axiom => _programme.OnlyIfAll(axiom.Conditions.Select(fact => _final[fact])))]);
            foreach (Achiever axiom in axioms)
                _programme.Any([_final[head], .. axiom.Conditions.Select(fact => ~_final[fact])]);
        }
    }

    /// <summary>A value that is only good for going on, such as a parcel being aboard, is never the last: the step that set it can be dropped.</summary>
    private void ForbidIdleEndings(ILookup<int, (Job Job, Change Change)> changes)
    {
        HashSet<int> wanted = [.. View.Goal.Select(View.Facts.Number)];
        foreach (Job job in _shape.Jobs)
            wanted.UnionWith(job.Needs.Where(need => !Array.Exists(job.Changes, change => change.IsCertain && change.From == need)));
        foreach (IGrouping<int, (Job Job, Change Change)> variable in changes.Where(variable => !_shape.Graphs.IsInCondition(variable.Key)))
        {
            foreach (int fact in variable.Select(pair => pair.Change.To).Distinct())
            {
                if (!wanted.Contains(fact) && !_shape.Graphs.IsStart(fact) && _shape.Support.AchieversOf(fact).All(achiever =>
                    achiever.Job is { OnlySpends: true, Changes: [{ IsCertain: true, From: >= 0 and int from }] } && View.Utilities[from] >= View.Utilities[fact]))
                {
                    _programme.Any(~_final[fact]);
                }
            }
        }
    }
}
