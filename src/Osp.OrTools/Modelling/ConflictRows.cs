using Osp.OrTools.Structure;

namespace Osp.OrTools.Modelling;

/// <summary>Two jobs exclude each other if each ends for ever something that the other needs: neither can come second.</summary>
internal static class ConflictRows
{
    /// <summary>The pairs that are looked at. Any that are left out only weaken the model.</summary>
    private const int MostPairs = 500_000;

    public static void AddTo(Programme programme, TaskShape shape, JobCounts counts)
    {
        ILookup<int, (Job Job, int Sink)> enders = shape.Jobs
            .SelectMany(job => job.Changes.Where(change => change.IsCertain && shape.Graphs.IsSink(change.To)), (job, change) => (job, change))
            .ToLookup(pair => pair.change.Variable, pair => (pair.job, pair.change.To));
        int pairs = 0;
        foreach (Job job in shape.Jobs)
        {
            // Jobs that use up the same fact are kept apart by its net-change row.
            foreach (int need in job.Needs.Where(need => !Array.Exists(job.Changes, change => change.IsCertain && change.From == need)))
            {
                foreach ((Job other, int sink) in enders[shape.View.Facts.FactOf(need).Variable])
                {
                    if (++pairs > MostPairs)
                        return;
                    if (other != job && sink != need && Disables(shape, job, other))
                        programme.Any(~counts.Used(job), ~counts.Used(other));
                }
            }
        }
    }

    private static bool Disables(TaskShape shape, Job job, Job other) => Array.Exists(job.Changes, change =>
        change.IsCertain && shape.Graphs.IsSink(change.To)
        && shape.View.Operators[other.Action].PreconditionOn(change.Variable) is >= 0 and int value && shape.View.Facts.First(change.Variable) + value != change.To);
}
