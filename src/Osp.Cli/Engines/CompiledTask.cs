using Osp.Model;
using Osp.Runtime;
using Osp.Search;

namespace Osp.Cli.Engines;

/// <summary>A task struct that was compiled at run time, as a type argument that the search can take.</summary>
internal abstract class CompiledTask
{
    public static CompiledTask Of(Type taskStruct) => (CompiledTask)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(taskStruct))!;

    public abstract Planner CreatePlanner(OspTask task, SolveOptions options);

    /// <summary>Lets a search on tables carry on with this code.</summary>
    public abstract void TakeOver(Planner planner);

    private sealed class Typed<TTask> : CompiledTask
        where TTask : struct, ICompiledTask
    {
        public override Planner CreatePlanner(OspTask task, SolveOptions options) => Planner.Create(task, default(TTask), options);

        public override void TakeOver(Planner planner) => planner.SwitchTo<TTask>();
    }
}
