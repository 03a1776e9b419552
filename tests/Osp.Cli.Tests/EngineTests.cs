using Osp.Cli.Engines;
using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Runtime;
using Osp.Search;
using Osp.Search.Heuristics;
using Osp.Search.Storage;
using Osp.Testing;

namespace Osp.Cli.Tests;

internal sealed class EngineTests
{
    private static readonly LiftedProblem Problem =
        new PddlReader(Limits.Default, new DiagnosticBag()).ReadTask(new SourceFile("both", Bakery.Plain.Domain + Bakery.Plain.Problem))!;

    private static readonly OspTask Task = Translator.Translate(Problem, TranslateOptions.Default, new DiagnosticBag())!.Task;

    [Test]
    public void Compiled_code_takes_over_in_the_middle_of_a_search()
    {
        using var planner = Planner.Create(Task, new SolveOptions { Heuristic = HeuristicNames.Blind });
        while (planner.Statistics.Expanded == 0)
            Assert.That(planner.Advance(TimeSpan.Zero), Is.EqualTo(SolveStatus.Running));

        long before = planner.Statistics.Expanded;
        Assert.That(planner.Kernel, Is.TypeOf<Kernel<TableTask>>());
        TaskCompiler.Compile(Task, Problem, CancellationToken.None).TakeOver(planner);
        Assert.That(planner.Kernel.GetType().GenericTypeArguments.Single(), Is.Not.EqualTo(typeof(TableTask)));
        Assert.That((planner.Advance(Timeout.InfiniteTimeSpan), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 11L)));
        Assert.That(planner.Statistics.Expanded, Is.GreaterThan(before));
    }

    [Test]
    public void Auto_compiles_only_a_task_with_rules([Values(TaskFeatures.None, TaskFeatures.ConditionalEffects, TaskFeatures.Axioms)] TaskFeatures features) =>
        Assert.That(EnginePolicy.SwitchAfter(RandomTasks.Create(1, features), SolveOptions.Default).HasValue, Is.EqualTo(features != TaskFeatures.None));

    [Test]
    public void Auto_compiles_only_with_time_and_memory_to_spare()
    {
        TimeSpan searched = TimeSpan.FromSeconds(10);
        Assert.That(EnginePolicy.IsWorthCompiling(Task, searched, timeLeft: null, memoryLeft: 4L << 30));
        Assert.That(EnginePolicy.IsWorthCompiling(Task, searched, TimeSpan.FromSeconds(1), memoryLeft: 4L << 30), Is.False);
        Assert.That(EnginePolicy.IsWorthCompiling(Task, searched, timeLeft: null, TaskCompiler.LeastBytes), Is.False);
    }
}
