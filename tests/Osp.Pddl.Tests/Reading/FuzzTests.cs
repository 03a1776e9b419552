using System.Diagnostics;
using System.Globalization;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Pddl.Validation;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

/// <summary>OSP_FUZZ_SECONDS sets the length of the run, in place of a fixed count, and OSP_FUZZ_SEED its first seed.</summary>
internal sealed class FuzzTests
{
    private const int BriefCount = 2500, WalkLength = 6;
    private static readonly Limits Limits = new(MaxOperators: 20_000, MaxFacts: 20_000);

    [Test]
    public void Every_mutant_ends_in_a_task_or_a_diagnostic()
    {
        (string Domain, string Problem)[] samples =
        [
            .. from problem in Directory.GetFiles(Path.Combine(Repository.Root, "domains"), "*.pddl", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
               let domain = Path.Combine(Path.GetDirectoryName(problem)!, "domain.pddl")
               where problem != domain && File.Exists(domain)
               select (File.ReadAllText(domain), File.ReadAllText(problem)),
        ];
        int first = Setting("OSP_FUZZ_SEED") ?? 0, count = 0, translated = 0;
        int? seconds = Setting("OSP_FUZZ_SECONDS");
        for (var clock = Stopwatch.StartNew(); seconds is null ? count < BriefCount : clock.Elapsed.TotalSeconds < seconds; count++)
        {
            var random = new Random(first + count);
            var (domain, problem) = random.Next(3) == 0 ? RandomNumericPddl.Create(first + count) : samples[random.Next(samples.Length)];
            var mutator = new Mutator(random);
            int target = random.Next(5);
            SourceFile[] files =
            [
                target < 4 ? SourceDecoder.Decode("domain.pddl", mutator.Mutate(domain)) : new SourceFile("domain.pddl", domain),
                target > 2 ? SourceDecoder.Decode("problem.pddl", mutator.Mutate(problem)) : new SourceFile("problem.pddl", problem),
            ];
            try
            {
                translated += Translate(files, random) ? 1 : 0;
            }
            catch (Exception failure)
            {
                Assert.Fail($"OSP_FUZZ_SEED={first + count}: {failure}\n{files[0].Text}\n{files[1].Text}".ReplaceLineEndings(" "));
            }
        }

        TestContext.Out.WriteLine($"{count} mutants, of which {translated} were translated.");
        Assert.That(translated, Is.InRange(count / 20, count - (count / 20)), "Both outcomes must be common.");
    }

    private static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    private static bool Translate(SourceFile[] files, Random random)
    {
        // Only a hang comes near this, and its cancellation then fails the test.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var diagnostics = new DiagnosticBag();
        LiftedProblem? problem = new PddlReader(Limits, diagnostics, patience.Token).ReadTask(files);
        Translation? task = problem is null ? null : Translator.Translate(problem, new TranslateOptions { Limits = Limits }, diagnostics, patience.Token);
        Assert.That(task is null, Is.EqualTo(diagnostics.HasErrors));
        foreach (PddlDiagnostic diagnostic in diagnostics.Items)
            Assert.That(DiagnosticRenderer.Render(diagnostic), Does.Match(@"^(domain|problem)\.pddl\(\d+,\d+\): \w+ OSP\d{4}: \S"));
        if (task is not null)
            Walk(task, random, patience.Token);
        return task is not null;
    }

    /// <summary>A result must also be right: a random walk in the ground task is a plan of the lifted one, of the same cost and worth.</summary>
    private static void Walk(Translation translation, Random random, CancellationToken cancellation)
    {
        (OspTask task, LiftedProblem problem) = (translation.Task, translation.Problem);
        GroundState state = GroundState.StartOf(task);
        List<GroundOperator> plan = [];
        while (plan.Count < WalkLength && task.Operators.Select(action => (Action: action, Next: After(task, state, action))).Where(step => step.Next is not null).ToArray() is [_, ..] steps)
        {
            var step = steps[random.Next(steps.Length)];
            plan.Add(step.Action);
            state = step.Next!;
        }

        // Only a step's failure counts: the walk need not reach the goal, and a fluent that the task leaves out may outgrow a fraction.
        PlanVerdict verdict = new PlanValidator(problem with { Bound = null }, cancellation).Validate(plan.Select(action => action.ToString()));
        Assert.That(verdict.Failure?.Step, Is.Null, verdict.Failure?.Message);
        if (verdict.Steps < plan.Count)
            return;
        if (!translation.Numbers.HasComputedCosts)
            Assert.That(verdict.Cost, Is.EqualTo(plan.Sum(action => task.CostScale.ToDecimal(action.Cost))));
        if (translation.Numbers.Metric is not { PerUtility.Sign: not 0 } metric)
            Assert.That(verdict.Utility, Is.EqualTo(task.UtilityScale.ToDecimal(state.Utility(task))));
        else if (verdict.Metric is { } value)
            Assert.That(value.ToDecimal(), Is.EqualTo(metric.Constant.ToDecimal() + ((decimal)state.Utility(task) * metric.PerUtility.Numerator / metric.PerUtility.Denominator)).Within(1e-8m));
    }

    /// <summary>A number that outgrows its field is a stated error of the search, so the walk leaves that step out.</summary>
    private static GroundState? After(OspTask task, GroundState state, GroundOperator action)
    {
        try
        {
            return state.After(task.Structure, action);
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
