using Osp.OrTools.Structure;

namespace Osp.OrTools.Modelling;

/// <summary>
/// The delete relaxation run backwards: a fact that does not hold at the end is left for a last time, after all that need it.
/// With the first times of <see cref="SupportRows"/>, that makes a vehicle come back for what it could not do on its first visit.
/// </summary>
internal sealed class LastUseRows(Programme programme, TaskShape shape, JobCounts counts, SupportRows support, FinalRows final)
{
    private readonly Dictionary<Job, int> _lastTimes = [];

    public void Add()
    {
        ILookup<int, (Job Job, Change Change)> changes = shape.Jobs.SelectMany(job => job.Changes, (job, change) => (job, change)).ToLookup(pair => pair.change.Variable);
        ILookup<int, Job> needers = shape.Jobs.SelectMany(job => job.Needs, (job, need) => (job, need)).ToLookup(pair => pair.need, pair => pair.job);
        foreach (IGrouping<int, (Job Job, Change Change)> variable in changes)
        {
            (int first, int end) = (shape.View.Facts.First(variable.Key), shape.View.Facts.End(variable.Key));

            // An effect from any of many values would be a way to leave each of them.
            if (shape.IsLeaf(variable.Key) || variable.Any(pair => !pair.Change.IsCertain || (pair.Change.From < 0 && end - first > 2)))
                continue;
            ILookup<int, Job> entering = variable.ToLookup(pair => pair.Change.To, pair => pair.Job);
            ILookup<int, Job> leaving = variable.ToLookup(pair => pair.Change.From >= 0 ? pair.Change.From : first + end - 1 - pair.Change.To, pair => pair.Job);
            for (int fact = first; fact < end; fact++)
            {
                if (leaving[fact].Any())
                    AddFact(fact, [.. leaving[fact]], entering[fact], needers[fact]);
            }
        }
    }

    private void AddFact(int fact, HashSet<Job> leaving, IEnumerable<Job> entering, IEnumerable<Job> needing)
    {
        // For a fact that holds at the end, this is after every job.
        int left = support.NewRank();
        foreach (Job job in entering.Concat(needing))
            Precede(LastTime(job), left, leaving.Contains(job) ? 0 : 1, counts.Used(job));
        List<int> ways = [final[fact], ~support.Reached(fact)];
        foreach (Job job in leaving)
        {
            int isLast = programme.NewLiteral();
            programme.Implies(isLast, counts.Used(job));
            Precede(left, LastTime(job), 0, isLast);
            ways.Add(isLast);
        }

        programme.Any(ways);
    }

    private int LastTime(Job job)
    {
        if (job.CountsOnce)
            return support.FirstTime(job);
        if (_lastTimes.TryGetValue(job, out int last))
            return last;
        _lastTimes[job] = last = support.NewRank();
        Precede(support.FirstTime(job), last, 0, Programme.True);
        if (counts.Unlimited.Contains(job))
            return last;
        int repeats = programme.NewLiteral();
        programme.AtLeast(new LinearSum().Add(counts.Count(job)).Add(counts.Used(job), -1).Add(repeats, -1), 0);
        Precede(last, support.FirstTime(job), 0, ~repeats);
        return last;
    }

    private void Precede(int earlier, int later, int gap, int when) => programme.AtLeast(new LinearSum().Add(later).Add(earlier, -1), gap, when);
}
