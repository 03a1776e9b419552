using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;

namespace Osp.Embedding.Tests;

/// <summary>The library against the lifted interpreter and brute force, on seeded random PDDL.</summary>
public class RandomProblemTests
{
    private const int MostStates = 400;

    /// <summary>OSP_TEST_SEEDS asks for a longer run.</summary>
    private static IEnumerable<int> Seeds(int count) =>
        Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("OSP_TEST_SEEDS"), out int asked) ? asked : count);

    private static PddlSample Sample(int seed) => seed % 3 == 0 ? RandomPddl.Strips(seed) : RandomPddl.Adl(seed);

    [Test]
    public void Overrides_equal_edited_pddl_or_are_refused_by_name()
    {
        (int answered, int refused) = (0, 0);
        List<string> seen = [];
        foreach (int seed in Seeds(150))
        {
            PddlSample sample = Sample(seed);
            GroundingOptions declared = EditedProblem.Declare(sample, seed);
            using Replanner planner = PlanningProblem.Parse(sample.Domain, sample.Problem, declared).CreatePlanner(new() { Cheapest = seed % 4 == 0 });
            var edited = new EditedProblem(sample, planner, declared, seed);
            edited.Run(rounds: 8);
            (answered, refused) = (answered + edited.Answered, refused + edited.Refused);
            seen.AddRange(edited.Seen);
        }

        Assert.That(answered, Is.GreaterThan(700));
        Assert.That(refused, Is.GreaterThan(50));
        Assert.That(seen.CountBy(kind => kind).Where(kind => kind.Value >= 3).Select(kind => kind.Key), Is.EquivalentTo(new[] { "cost", "filter", "cleared", "goal", "impossible goal" }));
    }

    [Test]
    public void A_state_steps_as_the_lifted_interpreter_does()
    {
        int steps = 0;
        foreach (int seed in Seeds(100))
        {
            PddlSample sample = Sample(seed);
            LiftedProblem lifted = LiftedBruteForce.Read(sample.Domain, sample.Problem);
            var (interpreter, printer, random) = (new LiftedInterpreter(lifted), new PddlPrinter(lifted), new Random(seed));
            WorldState state = PlanningProblem.Parse(sample.Domain, sample.Problem).CreateState();
            LiftedState expected = interpreter.Initial;
            for (int depth = 0; depth < 8; depth++, steps++)
            {
                var successors = interpreter.Successors(expected).ToDictionary(successor => printer.Step(successor.Step));
                IReadOnlyList<PlanStep> applicable = state.GetApplicableSteps();
                Assert.That(state.GetTrueAtoms().Select(atom => atom.ToString()), Is.EquivalentTo(expected.Facts.Select(printer.Fact)), sample.ToString());
                Assert.That(applicable.Select(step => step.ToString()), Is.EquivalentTo(successors.Keys), sample.ToString());
                Assert.That(state.IsGoal, Is.EqualTo(interpreter.IsGoal(expected)));
                if (applicable.Count == 0)
                    break;
                PlanStep chosen = applicable[random.Next(applicable.Count)];
                (_, expected, decimal cost) = successors[chosen.ToString()];
                state = depth % 2 == 0 ? state.Clone() : state;
                Assert.That(state.Apply(chosen), Is.EqualTo(cost));
            }
        }

        Assert.That(steps, Is.GreaterThan(400));
    }

    [Test]
    public void The_trade_off_has_the_optimum_and_a_plan_at_every_budget()
    {
        int points = 0;
        foreach (PddlSample sample in Seeds(100).Select(Sample))
        {
            if (LiftedBruteForce.Curve(LiftedBruteForce.Read(sample.Domain, sample.Problem), MostStates) is not { } expected)
                continue;
            using Replanner planner = PlanningProblem.Parse(sample.Domain, sample.Problem).CreatePlanner();
            TradeOff curve = planner.FindTradeOff();
            Assert.That(curve.Points.Select(point => new Worth(point.Utility, point.Cost)), Is.EqualTo(expected), sample.ToString());
            Assert.That(curve.Points.Select(point => planner.Check(point.Plan.AsSpan())).Where(check => check.IsValid).Select(check => new Worth(check.Utility, check.Cost)), Is.EqualTo(expected));
            points += expected.Count;
        }

        Assert.That(points, Is.GreaterThan(100));
    }

    [Test]
    public void Explanations_agree_with_brute_force()
    {
        HashSet<OmissionReason> seen = [];
        foreach (PddlSample sample in Seeds(250).Select(Sample))
        {
            LiftedProblem lifted = LiftedBruteForce.Read(sample.Domain, sample.Problem);
            var (interpreter, printer) = (new LiftedInterpreter(lifted), new PddlPrinter(lifted));
            var reached = LiftedBruteForce.Reachable(interpreter, null).Take(150).ToList();
            if (reached.Count == 150)
                continue;

            using Replanner planner = PlanningProblem.Parse(sample.Domain, sample.Problem).CreatePlanner();
            Explanation explanation = planner.Explain();
            if (!explanation.Result.HasPlan)
            {
                decimal? goalCost = reached.Where(end => interpreter.IsGoal(end.State)).Min(end => (decimal?)end.Cost);
                Assert.That((explanation.GoalCost, explanation.IsGoalUnreachable), Is.EqualTo((goalCost, goalCost is null)), sample.ToString());
                continue;
            }

            LiftedState last = new PlanValidator(lifted).Validate(explanation.Result.Plan.Select(step => step.ToString())).State;
            var expected = lifted.Utilities.Where(utility => utility.Value > 0 && !last.Facts.Contains(utility.Atom)).Select(utility =>
            {
                var with = reached.Where(end => end.State.Facts.Contains(utility.Atom)).ToList();
                decimal? least = with.Min(end => (decimal?)end.Cost);
                decimal? best = with.Where(end => !(end.Cost > lifted.Bound) && interpreter.IsGoal(end.State)).Max(end => (decimal?)interpreter.Utility(end.State));
                OmissionReason reason = best is not null ? OmissionReason.TradedAway
                    : least is null ? OmissionReason.Unreachable
                    : least > lifted.Bound ? OmissionReason.OverBudget
                    : OmissionReason.ConflictsWithGoal;
                return (printer.Fact(utility.Atom), reason, best, best is null ? least : null);
            });
            Assert.That(explanation.LeftOut.Select(omission => (omission.Fact.ToString(), omission.Reason, omission.BestWith?.Utility, omission.LeastCost)), Is.EquivalentTo(expected), sample.ToString());
            seen.UnionWith(explanation.LeftOut.Select(omission => omission.Reason));
        }

        Assert.That(seen, Is.EquivalentTo(Enum.GetValues<OmissionReason>().Except([OmissionReason.Undecided])));
    }
}
