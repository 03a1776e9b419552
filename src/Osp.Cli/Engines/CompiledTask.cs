using System.Reflection;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Runtime;
using Osp.Search;
using Osp.Search.Engine;
using Osp.Search.Storage;

namespace Osp.Cli.Engines;

/// <summary>A task struct that was compiled at run time, as a type argument that the search can take.</summary>
internal abstract class CompiledTask
{
    public static CompiledTask Of(Type taskStruct) => (CompiledTask)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(taskStruct))!;

    public abstract Planner CreatePlanner(OspTask task, SolveOptions options);

    /// <summary>Lets a search on tables carry on with this code.</summary>
    public abstract void TakeOver(Planner planner);

    /// <summary>Has the JIT compile the task and the loops around it now, so that a search does not stall on them.</summary>
    public abstract void Prepare(CancellationToken cancellation);

    private static void Prepare(Type type, CancellationToken cancellation)
    {
        const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        RuntimeTypeHandle[] arguments = Array.ConvertAll(type.GenericTypeArguments, argument => argument.TypeHandle);
        foreach (MethodInfo method in type.GetMethods(Declared).Where(method => method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)))
        {
            cancellation.ThrowIfCancellationRequested();
            RuntimeHelpers.PrepareMethod(method.MethodHandle, method.IsGenericMethod ? [.. arguments, typeof(OneCost).TypeHandle] : arguments);
            if (method.IsGenericMethod)
                RuntimeHelpers.PrepareMethod(method.MethodHandle, [.. arguments, typeof(SeveralCosts).TypeHandle]);
        }
    }

    private sealed class Typed<TTask> : CompiledTask
        where TTask : struct, ICompiledTask
    {
        public override Planner CreatePlanner(OspTask task, SolveOptions options) => Planner.Create(task, default(TTask), options);

        public override void TakeOver(Planner planner) => planner.SwitchTo<TTask>();

        public override void Prepare(CancellationToken cancellation)
        {
            foreach (Type type in (Type[])[typeof(TTask), typeof(Kernel<TTask>), typeof(BitSlicer), typeof(Shard)])
                Prepare(type, cancellation);
        }
    }
}
