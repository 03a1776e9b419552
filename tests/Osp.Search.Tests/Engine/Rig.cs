using Osp.Model;
using Osp.Runtime;
using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>A begun solve, for running one part of the search by itself.</summary>
internal sealed class Rig : IDisposable
{
    private readonly MemoryAccount _memory = new();

    public Rig(OspTask task, Action<Situation>? edit = null)
    {
        (var tables, var situation, Task) = (new TableTask(task), new Situation(task), task);
        edit?.Invoke(situation);
        var view = new TaskView(task, situation, tables.EffectMasks, tables.StateDeltaCosts, _memory);
        Scope = new SearchScope(new StateSpace(view, _memory, new Kernel<TableTask>(tables)));
        view.Refresh(new Purpose(Objective.MostUtility));
        Scope.Incumbent.Reset(Objective.MostUtility);
        (Scope.Control.IsLongSlice, Scope.Control.Deadline, Scope.Control.NextPause) = (true, long.MaxValue, long.MaxValue);
    }

    public OspTask Task { get; }

    public SearchScope Scope { get; }

    public TaskView View => Scope.View;

    public static void Finish(IEnumerable<Pause> steps) => _ = steps.Count();

    /// <summary>Grants a worker some work and steps it until that is done.</summary>
    public static void Run(Worker worker, long work)
    {
        for (worker.Grant(work); worker.HasWork;)
            worker.Step();
    }

    /// <summary>Runs a begun search to its end, and holds the incumbent against brute force.</summary>
    public void CheckSearch(BranchAndBound search, int seed)
    {
        while (!search.Step())
            Assert.That(Scope.Control.Generated, Is.LessThan(10_000_000), $"seed {seed}");
        Assert.That(ReplayIncumbent()?.Utility, Is.EqualTo(Oracle.Solve(Task)?.Utility), $"seed {seed}");
    }

    /// <summary>Null without a plan. A plan must be valid, and be what the incumbent says it is.</summary>
    public Outcome? ReplayIncumbent()
    {
        Incumbent incumbent = Scope.Incumbent;
        if (!incumbent.HasPlan)
            return null;
        Assert.That(CostsBruteForce.Replay(Task, incumbent.Plan.ToArray()), Is.EqualTo(new Outcome(incumbent.Utility, incumbent.OwnCost)));
        return new Outcome(incumbent.Utility, incumbent.OwnCost);
    }

    public void Dispose() => _memory.Dispose();
}
