using Osp.Model.Numeric;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Validation;
using Osp.Search;

namespace Osp.Embedding.Tests;

/// <summary>Problems with fluents and preferences, edited at run time, against brute force on the edited PDDL.</summary>
[Parallelizable(ParallelScope.All)]
public class RandomNumericTests
{
    private const int MostStates = 600;

    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("OSP_TEST_SEEDS"), out int asked) ? asked : 150;

    [Test]
    public void Edits_equal_edited_pddl_or_are_refused([Values(0, 1)] int half)
    {
        (List<string> answered, int refused) = ([], 0);
        for (int seed = half; seed < 2 * Seeds; seed += 2)
        {
            if (Load(seed) is not (var lifted, var problem))
                continue;
            using Replanner planner = problem.CreatePlanner(new() { NodeLimit = 50_000 });
            var random = new Random(seed);
            for (int round = 0; round < 5; round++)
            {
                try
                {
                    string kind = round == 0 ? "none" : Edit(planner, ref lifted, random);
                    if (!MetricBruteForce.TrySolve(lifted, MostStates, out Rational? best))
                        break;
                    planner.Solve();
                    Compare(planner, lifted, best, $"seed {seed}, round {round}, {kind}");
                    answered.Add(kind);
                }
                catch (Exception refusal) when (refusal is AssumptionException or ArgumentOutOfRangeException { ParamName: "weight" or "cost" })
                {
                    refused++;
                    break;
                }
            }
        }

        Assert.That(answered.CountBy(kind => kind).Where(kind => kind.Value >= 5).Select(kind => kind.Key), Is.EquivalentTo(new[] { "none", "step", "fluent", "weight", "budget", "cost" }));
        Assert.That(refused, Is.InRange(1, answered.Count / 3));
    }

    [Test]
    public void A_state_steps_as_the_lifted_interpreter_does()
    {
        int steps = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            if (Load(seed) is not (var lifted, var problem))
                continue;
            var (interpreter, printer, random, state) = (new LiftedInterpreter(lifted), new PddlPrinter(lifted), new Random(seed), problem.CreateState());
            LiftedState expected = interpreter.Initial;
            for (int depth = 0; depth < 6; depth++, steps++)
            {
                var successors = interpreter.Successors(expected).ToList();
                Assert.That(state.GetTrueAtoms().Select(atom => atom.ToString()), Is.EquivalentTo(expected.Facts.Select(printer.Fact)), $"seed {seed}");
                Assert.That(state.GetApplicableSteps().Select(step => step.ToString()), Is.EquivalentTo(successors.Select(successor => printer.Step(successor.Step))), $"seed {seed}");
                Assert.That(expected.Fluents.Keys.Select(term => state[problem.GetFluent(printer.FunctionName(term.Symbol))]), Is.EqualTo(expected.Fluents.Values.Select(value => value.ToDecimal())), $"seed {seed}");
                Assert.That(state.IsGoal, Is.EqualTo(interpreter.IsGoal(expected)), $"seed {seed}");
                if (successors.Count == 0)
                    break;
                string name = lifted.Domain.Actions[successors[random.Next(successors.Count)].Step.Action].Name;
                (_, expected, decimal cost) = successors.First(successor => lifted.Domain.Actions[successor.Step.Action].Name == name);
                Assert.That(state.Apply(problem.GetStep(name)), Is.EqualTo(cost), $"seed {seed}");
            }
        }

        Assert.That(steps, Is.GreaterThan(3 * Seeds));
    }

    private static (LiftedProblem, PlanningProblem)? Load(int seed)
    {
        (string domain, string problem) = RandomNumericPddl.Create(seed);
        try
        {
            return (LiftedBruteForce.Read(domain, problem), PlanningProblem.Parse(domain, problem, new GroundingOptions { VaryUtilities = seed % 4 == 0 ? ["*"] : [] }));
        }
        catch (PddlException undefined) when (undefined.Message.Contains("metric", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static void Compare(Replanner planner, LiftedProblem lifted, Rational? best, string where)
    {
        Assert.That(planner.Status, Is.EqualTo(best is null ? SolveStatus.Unsolvable : SolveStatus.Optimal), where);
        if (best is null)
            return;
        bool isUtility = lifted.Metric is null || (lifted.Metric.IsPlainCost && !lifted.IsClassical);
        PlanVerdict verdict = new PlanValidator(lifted).Validate(planner.ToResult().Plan.Select(step => step.ToString()));
        PlanCheck check = planner.Check(planner.Plan);
        Assert.That((verdict.Failure?.Message, check.Fault), Is.EqualTo(((string?)null, PlanFault.None)), where);
        Assert.That(isUtility ? [planner.Utility, check.Utility, planner.UpperBound] : new[] { planner.Metric, check.Metric, planner.MetricBound }, Is.All.EqualTo(best.Value.ToDecimal()).Within(1e-20m), where);
        Assert.That(new[] { planner.Cost, check.Cost }, Is.All.EqualTo(verdict.Cost).Within(1e-20m), where);
    }

    private static string Edit(Replanner planner, ref LiftedProblem lifted, Random random)
    {
        (PlanningProblem problem, LiftedDomain domain) = (planner.Problem, lifted.Domain);
        decimal amount = random.Next(4) == 0 ? random.Next(24) / 4m : random.Next(6);
        int choice = random.Next(6), action = random.Next(domain.Actions.Length);
        string[] weighted = [.. problem.Numbers.Preferences.Select(preference => preference.Name)];
        if (choice == 0 && planner.HasPlan && planner.Plan.Length > 0 && TryStep(planner, ref lifted))
            return "step";
        if (choice == 1 && weighted.Length > 0)
        {
            string name = weighted[random.Next(weighted.Length)];
            decimal old = planner.GetWeight(name), weight = old < 0 ? -amount : amount;
            planner.SetWeight(name, weight);
            Quantity change = new Quantity.Operation(Arithmetic.Multiply, [new Quantity.Number((weight - old) * (lifted.Metric!.Maximizes ? -1 : 1)), new Quantity.Violations(name)]);
            lifted = lifted with { Metric = lifted.Metric with { Value = new Quantity.Operation(Arithmetic.Add, [lifted.Metric.Value, change]) } };
            return "weight";
        }

        if (choice == 2)
        {
            planner.Budget = amount;
            lifted = lifted with { Bound = amount };
            return "budget";
        }

        if (choice >= 4 && lifted.UsesCosts && domain.Actions.Count(other => other.Name == domain.Actions[action].Name) == 1 && domain.Actions[action].Costs is [var only])
        {
            planner.SetCost(problem.GetStep(domain.Actions[action].Name), amount + 0.5m);
            lifted = lifted with { Domain = domain with { Actions = domain.Actions.SetItem(action, domain.Actions[action] with { Costs = [only with { Amount = amount + 0.5m }] }) } };
            return "cost";
        }

        // The first functions are (x), (y), (z) and their limits.
        int function = random.Next(5) == 0 ? 3 : 0;
        planner.Start[problem.GetFluent(domain.Functions[function].Name)] = amount;
        lifted = StartValues.With(lifted, new GroundAtom(function, []), amount);
        return "fluent";
    }

    /// <summary>Takes the plan's first step, unless that leads to a number which PDDL cannot write.</summary>
    private static bool TryStep(Replanner planner, ref LiftedProblem lifted)
    {
        LiftedState next = new PlanValidator(lifted).Validate([planner.Plan[0].ToString()]).State;
        if (next.Fluents.Values.Any(value => Fractions.AsDecimal(value) is null))
            return false;
        planner.Start.Apply(planner.Plan[0]);
        ImmutableArray<LiftedPredicate> predicates = lifted.Domain.Predicates;
        lifted = next.Fluents.Aggregate(lifted with { Init = [.. next.Facts.Where(fact => predicates[fact.Symbol].Stratum < 0)] }, (edited, pair) => StartValues.With(edited, pair.Key, pair.Value.ToDecimal()));
        return true;
    }
}
