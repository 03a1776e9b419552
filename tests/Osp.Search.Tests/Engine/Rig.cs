using Osp.Model;
using Osp.Runtime;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>A begun search context, for running one part of the search by itself.</summary>
internal sealed class Rig : IDisposable
{
    private readonly MemoryAccount _memory = new();

    public Rig(OspTask task)
    {
        var tables = new TableTask(task);
        Context = new SearchContext(task, new Kernel<TableTask>(tables), tables.EffectMasks, tables.StateDeltaCosts, _memory);
        Context.Begin();
    }

    public SearchContext Context { get; }

    public static void Finish(IEnumerable<Pause> steps) => _ = steps.Count();

    /// <summary>Runs a begun search to its end, and holds the incumbent against brute force.</summary>
    public void CheckSearch(BranchAndBound search, int seed)
    {
        while (!search.Step())
            Assert.That(Context.Generated, Is.LessThan(10_000_000), $"seed {seed}");
        Assert.That(ReplayIncumbent()?.Utility, Is.EqualTo(BruteForce.Solve(Context.Task)?.Utility), $"seed {seed}");
    }

    /// <summary>Null without a plan. A plan must be valid, and be what the incumbent says it is.</summary>
    public Outcome? ReplayIncumbent()
    {
        Incumbent incumbent = Context.Incumbent;
        if (!incumbent.HasPlan)
            return null;
        Assert.That(BruteForce.Replay(Context.Task, incumbent.Plan.ToArray()), Is.EqualTo(new Outcome(incumbent.Utility, incumbent.Cost)));
        return new Outcome(incumbent.Utility, incumbent.Cost);
    }

    public void Dispose() => _memory.Dispose();
}
