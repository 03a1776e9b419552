using Osp.Model;
using Osp.OrTools.Solving;
using Osp.OrTools.Structure;
using Osp.Runtime;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.OrTools.Tests;

/// <summary>A begun solve in which the integer solver works alone.</summary>
internal sealed class SolverRig : IDisposable
{
    private readonly MemoryAccount _memory = new();
    private readonly Detail _detail;

    public SolverRig(OspTask task, Detail detail = Detail.Circuits)
    {
        _detail = detail;
        (var tables, var situation) = (new TableTask(task), new Situation(task));
        var view = new TaskView(task, situation, tables.EffectMasks, tables.StateDeltaCosts, _memory);
        Scope = new SearchScope(new StateSpace(view, _memory, new Kernel<TableTask>(tables)));
        view.Refresh(new Purpose(Objective.MostUtility));
        Incumbent.Reset(Objective.MostUtility);
        (Scope.Control.IsLongSlice, Scope.Control.HasThreads, Scope.Control.Deadline, Scope.Control.NextPause) = (true, true, long.MaxValue, long.MaxValue);
        Worker = new IntegerWorker(Scope, _detail);
    }

    public SearchScope Scope { get; }

    public Incumbent Incumbent => Scope.Incumbent;

    public IntegerWorker Worker { get; private set; }

    /// <summary>Runs one ample round to its end.</summary>
    public void Run()
    {
        for (Worker.Grant(10 * IntegerWorker.WorkPerUnit); Worker.HasWork;)
            Worker.Step();
    }

    /// <summary>Turns to the cheapest plan with the incumbent's utility.</summary>
    public void SeekCheapest()
    {
        Worker.Dispose();
        Scope.View.Refresh(new Purpose(Objective.LeastCost));
        Incumbent.Retarget(Objective.LeastCost, Incumbent.Utility - 1);
        Worker = new IntegerWorker(Scope, _detail);
    }

    public void Dispose()
    {
        Worker.Dispose();
        _memory.Dispose();
    }
}
