using System.Globalization;
using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;
using Osp.Search.Heuristics;
using Osp.Search.LandmarkCut;
using Osp.Search.MergeAndShrink;
using Osp.Search.MultiCost;
using Osp.Search.Reformulations;

// Times the construction and evaluation of the paper's heuristics on one task, and prints a line for each:
// name, CPU seconds to build, microseconds for each evaluation, mean finite estimate, factors left, states of the largest.
// The "classical" rows are for the soft-goals task without its bound, which is all that a classical planner can read.
// That task and the sampled states go to FOLDER, so that another planner can be timed on the same.
if (args is not [var domain, var problem, var folder, .. var only])
{
    Console.Error.WriteLine("usage: DOMAIN PROBLEM FOLDER [ms-sg ms-sd lmcut ms-classical lmcut-classical]");
    return 2;
}

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var diagnostics = new DiagnosticBag();
SourceFile[] files = [.. new[] { domain, problem }.Select(path => SourceLoader.Load(path, Limits.Default, diagnostics)).OfType<SourceFile>()];
if (files.Length < 2 || new PddlReader(Limits.Default, diagnostics).ReadTask(files) is not { } lifted || Translator.Translate(lifted, TranslateOptions.Default, diagnostics)?.Task is not { } task)
{
    Console.Error.WriteLine("The task cannot be read; 'osp check' says why.");
    return 1;
}

McfTask softGoals = Reformulation.SoftGoals(task).Task;
var classical = new McfTask(softGoals.Structure, softGoals.InitialState, softGoals.Goal, softGoals.PrimaryCosts);
List<(int[] State, long[] Budget)> samples = Sample(task, classical.InitialState.Length);
Directory.CreateDirectory(folder);
File.WriteAllText(Path.Join(folder, "task.sas"), SasWriter.Write(classical));
File.WriteAllLines(Path.Join(folder, "states.txt"), samples.Select(sample => string.Join(' ', sample.State)));

(string Name, Func<BuildBudget, IMcfHeuristic> Build)[] configurations =
[
    ("ms-sg", budget => new MergeAndShrinkHeuristic(Reformulation.SoftGoals(task).Folded, new BuildMeter(budget), MergeAndShrinkHeuristic.DefaultMaxStates)),
    ("ms-sd", budget => new MergeAndShrinkHeuristic(Reformulation.StateDelta(task).Folded, new BuildMeter(budget), MergeAndShrinkHeuristic.DefaultMaxStates)),
    ("lmcut", _ => new LandmarkCutHeuristic(Reformulation.SoftGoals(task).Folded, CancellationToken.None)),
    ("ms-classical", budget => new MergeAndShrinkHeuristic(classical, budget)),
    ("lmcut-classical", _ => new LandmarkCutHeuristic(classical)),
];
foreach ((string name, Func<BuildBudget, IMcfHeuristic> build) in configurations.Where(configuration => only.Length == 0 || only.Contains(configuration.Name)))
{
    // Compiles the code. The first run may spend all its time on that.
    build(new BuildBudget(TimeSpan.FromSeconds(0.3), 1L << 31));
    build(new BuildBudget(TimeSpan.FromSeconds(0.1), 1L << 31));

    GC.Collect();
    double start = CpuSeconds();
    IMcfHeuristic heuristic = build(new BuildBudget(TimeSpan.FromSeconds(60), 1L << 31));
    double seconds = CpuSeconds() - start;
    double mean = samples.Average(sample => heuristic.Estimate(sample.State, sample.Budget) is not (IMcfHeuristic.Infinity or IMcfHeuristic.MinusInfinity) and var value ? value : 0);
    long evaluations = 0;
    for (start = CpuSeconds(); CpuSeconds() - start < 0.15; evaluations += samples.Count)
        samples.ForEach(sample => heuristic.Estimate(sample.State, sample.Budget));
    double microseconds = 1e6 * (CpuSeconds() - start) / evaluations;
    var abstraction = heuristic as MergeAndShrinkHeuristic;
    Console.WriteLine($"{name}\t{seconds:0.000000}\t{microseconds:0.000}\t{mean:0.00}\t{abstraction?.FactorCount}\t{abstraction?.LargestFactor}");
}

return 0;

static double CpuSeconds() => Environment.CpuUsage.TotalTime.TotalSeconds;

// The states of random walks within the bound, padded with the phase, and the budget left in each.
static List<(int[] State, long[] Budget)> Sample(OspTask task, int length)
{
    var random = new Random(1);
    List<(int[], long[])> samples = [];
    while (samples.Count < 500)
    {
        int[] state = [.. task.InitialState];
        long budget = task.Bound;
        for (int step = 0; step < 50; step++)
        {
            samples.Add(([.. state, .. new int[length - state.Length]], [budget]));
            GroundOperator[] applicable = [.. task.Operators.Where(action => action.Cost <= budget && TaskStructure.Holds(action.Preconditions, state))];
            if (applicable.Length == 0)
                break;
            GroundOperator chosen = applicable[random.Next(applicable.Length)];
            task.Structure.Apply(chosen, [.. state], state);
            budget -= chosen.Cost;
        }
    }

    return samples;
}
