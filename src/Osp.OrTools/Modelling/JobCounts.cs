using Osp.OrTools.Structure;

namespace Osp.OrTools.Modelling;

/// <summary>The operator counts: how often each job is done, and whether at all.</summary>
internal sealed class JobCounts
{
    /// <summary>A count with a higher limit than this is treated as having none.</summary>
    private const long MostCount = 1_000_000;

    private readonly Dictionary<Job, (int Count, int Used)> _variables = [];
    private readonly HashSet<Job> _unlimited = [];

    public JobCounts(Programme programme, TaskShape shape, List<Allowance> allowances)
    {
        foreach (Job job in shape.Jobs)
        {
            long most = job.CountsOnce ? 1 : long.MaxValue;
            foreach (Allowance allowance in allowances)
            {
                if (allowance.OnlyFalls && allowance.Amounts[job.Action] is > 0 and long amount)
                    most = Math.Min(most, allowance.Room / amount);
            }

            int used = most <= 0 ? Programme.False : programme.NewLiteral(), count = most is > 1 and <= MostCount ? programme.NewInteger(0, most) : used;
            _variables[job] = (count, used);
            if (most > MostCount)
                _unlimited.Add(job);
            if (count == used)
                continue;
            programme.AtLeast(new LinearSum().Add(count).Add(used, -1), 0);
            programme.AtMost(new LinearSum().Add(count).Add(used, -most), 0);
        }
    }

    /// <summary>The jobs that may be done any number of times. They are counted once, so no row may rely on all that they give.</summary>
    public IReadOnlySet<Job> Unlimited => _unlimited;

    public int Count(Job job) => _variables[job].Count;

    public int Used(Job job) => _variables[job].Used;

    public int CountIn(Job job, long[] solution) => Programme.Holds(Used(job), solution) ? (int)solution[Count(job)] : 0;
}
