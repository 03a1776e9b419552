using Osp.Model;
using Osp.OrTools.Structure;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Search.Contracts;
using Osp.Testing;

namespace Osp.OrTools.Tests;

/// <summary>Holds the solver's bounds, plans and proofs against brute force.</summary>
public sealed class RelaxationTests
{
    /// <summary>Set OSP_SEEDS to try more.</summary>
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("OSP_SEEDS"), out int seeds) ? seeds : 60;

    [TestCase(Family.Tours, 0.85)]
    [TestCase(Family.Fleets, 0.95)]
    [TestCase(Family.Windows, 0.95)]
    [TestCase(Family.Deliveries, 0.95)]
    [TestCase(Family.Covers, 0.85)]
    public void The_model_is_about_exact_on_its_own_kinds_of_task(Family family, double share) => CheckAll(seed => RandomFamilies.Create(family, seed), Seeds, share);

    [TestCase(Family.Tours)]
    [TestCase(Family.Covers)]
    public void More_cost_functions_keep_the_bounds_true(Family family) =>
        CheckAll(seed => RandomCosts.Mixed(WithoutPenalties(RandomFamilies.Create(family, seed)), seed), Seeds, 0.4);

    [Test]
    public void Bounds_are_true_on_any_task() => CheckAll(seed => RandomTasks.Mixed(seed), 3 * Seeds, 0.4);

    [Test]
    public void Bounds_are_true_on_any_task_with_several_costs() => CheckAll(seed => RandomCosts.Mixed(RandomTasks.Mixed(seed, maxVariables: 4), seed), 3 * Seeds, 0.4);

    [Test]
    public void The_model_is_exact_on_due_dates() => CheckAll(DueDates, Seeds, 1);

    [Test]
    public void Counts_give_true_bounds_on_any_task([Values] bool isOrdered, [Values] bool hasSeveralCosts) => CheckAll(
        seed => hasSeveralCosts ? RandomCosts.Mixed(RandomTasks.Mixed(seed, maxVariables: 4), seed) : TaskVariants.Vary(RandomTasks.Mixed(seed), seed),
        3 * Seeds, 0.4, isOrdered ? Detail.OrderedCounts : Detail.Counts);

    [Test]
    public void Counts_give_true_bounds_where_something_travels([Values(Family.Tours, Family.Fleets, Family.Deliveries, Family.Covers)] Family family) => CheckAll(seed => RandomFamilies.Create(family, seed), Seeds / 3, 0.2, Detail.OrderedCounts);

    [Test]
    public void Counts_prove_most_deliveries_and_last_times_prove_more()
    {
        int[] proven = [0, 0];
        for (int seed = 0; seed < Seeds; seed++)
        {
            OspTask task = Haulage(seed);
            long best = BruteForce.Solve(task)!.Value.Utility;
            using var rig = new SolverRig(task, Detail.Counts);
            for (int round = 0; round < 2; round++)
            {
                if (!rig.Incumbent.IsProven)
                    rig.Run();
                Assert.That((rig.Incumbent.UpperBound >= best, Replay(task, rig.Incumbent)!.Value.Utility == best || !rig.Incumbent.IsProven), Is.EqualTo((true, true)), $"seed {seed}");
                proven[round] += rig.Incumbent.IsProven ? 1 : 0;
            }
        }

        Assert.That(proven[0], Is.InRange(Seeds / 4, proven[1] - (Seeds / 20)));
        Assert.That(proven[1], Is.GreaterThanOrEqualTo(0.9 * Seeds));
    }

    /// <summary>Two lorries with a depot in common, which must often come back to a place.</summary>
    private static OspTask Haulage(int seed)
    {
        var random = new Random(seed);
        string Each(Func<int, string> write) => string.Join(' ', Enumerable.Range(0, 3).Select(write));
        return Translate(
            """
            (define (domain haulage) (:requirements :typing) (:types lorry crate place) (:predicates (at ?l - lorry ?p - place) (serves ?l - lorry ?p - place) (lies ?c - crate ?p - place) (on ?c - crate ?l - lorry))
              (:action drive :parameters (?l - lorry ?from ?to - place) :precondition (and (at ?l ?from) (serves ?l ?to)) :effect (and (not (at ?l ?from)) (at ?l ?to)))
              (:action load :parameters (?c - crate ?l - lorry ?p - place) :precondition (and (at ?l ?p) (lies ?c ?p)) :effect (and (not (lies ?c ?p)) (on ?c ?l)))
              (:action unload :parameters (?c - crate ?l - lorry ?p - place) :precondition (and (at ?l ?p) (on ?c ?l)) :effect (and (not (on ?c ?l)) (lies ?c ?p))))
            """,
            $"""
            (define (problem day) (:domain haulage) (:objects a b - lorry c0 c1 c2 - crate p0 p1 p2 p3 - place)
              (:init (at a p{random.Next(3)}) (at b p3) {Each(place => $"(serves a p{place})")} (serves b p2) (serves b p3) {Each(crate => $"(lies c{crate} p{random.Next(4)})")})
              (:utility {Each(crate => $"(= (lies c{crate} p{random.Next(4)}) {random.Next(1, 20)})")}) (:bound {random.Next(4, 13)}))
            """);
    }

    private static OspTask Translate(string domain, string problem)
    {
        LiftedProblem lifted = LiftedBruteForce.Read(domain, problem);
        return Translator.Translate(lifted, Variation.Options(lifted.Domain, Limits.Default, [], []), new DiagnosticBag())!.Task;
    }

    private static OspTask DueDates(int seed)
    {
        var random = new Random(seed);
        string Each(Func<int, string> write) => string.Join(' ', Enumerable.Range(0, 7).Select(write));
        return Translate(
            """
            (define (domain press) (:predicates (printed ?o)) (:functions (now) (takes ?o) (due ?o))
              (:action print :parameters (?o) :precondition (and (not (printed ?o)) (<= (+ (now) (takes ?o)) (due ?o))) :effect (and (printed ?o) (increase (now) (takes ?o)))))
            """,
            $"""
            (define (problem day) (:domain press) (:objects {Each(order => $"o{order}")})
              (:init (= (now) 0) {Each(order => $"(= (takes o{order}) {random.Next(1, 9)}) (= (due o{order}) {random.Next(4, 24)})")})
              (:utility {Each(order => $"(= (printed o{order}) {random.Next(1, 20)})")}))
            """);
    }

    private static OspTask WithoutPenalties(OspTask task) => new(
        new TaskStructure(task.Variables, [.. task.Operators.Select(action => new GroundOperator(action.Name, action.Preconditions, action.Effects, action.Cost))], task.Structure.Axioms),
        task.InitialState, task.Rewards, task.Bound, task.Goal);

    private static void CheckAll(Func<int, OspTask> make, int seeds, double share, Detail detail = Detail.Circuits)
    {
        (int open, int proven, int cheapest) = (0, 0, 0);
        for (int seed = 0; seed < seeds; seed++)
        {
            OspTask task = make(seed);
            using var rig = new SolverRig(task, detail);
            Incumbent incumbent = rig.Incumbent;
            if (incumbent.IsProven)
                continue;
            Outcome? best = CostsBruteForce.Solve(task);
            rig.Run();
            open++;
            Assert.That(rig.Worker.Achievement.Text, Does.Not.Contain("refused").And.Not.Contain("loaded"), $"seed {seed}");
            Assert.That(incumbent.UpperBound, Is.GreaterThanOrEqualTo(best?.Utility ?? long.MinValue), $"seed {seed}");
            if (!incumbent.IsProven)
                continue;
            proven++;
            Assert.That(rig.Worker.Achievement.Count, Is.Positive, $"seed {seed}");
            Assert.That(Replay(task, incumbent)?.Utility, Is.EqualTo(best?.Utility), $"seed {seed}");
            if (best is null || seed % 3 > 0)
                continue;
            rig.SeekCheapest();
            rig.Run();
            if (incumbent.IsProven)
                Assert.That(Replay(task, incumbent), Is.EqualTo(best), $"seed {seed}");
            cheapest += rig.Worker.Achievement.Count > 0 && incumbent.IsProven ? 1 : 0;
        }

        Assert.That(proven, Is.GreaterThanOrEqualTo(share * open));
        Assert.That(cheapest, Is.Positive);
    }

    private static Outcome? Replay(OspTask task, Incumbent incumbent) => incumbent.HasPlan ? CostsBruteForce.Replay(task, incumbent.Plan.ToArray()) : null;
}
