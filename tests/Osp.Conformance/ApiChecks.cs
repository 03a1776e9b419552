using Osp.Conformance.Rover;
using OspCompiled;

namespace Osp.Conformance;

/// <summary>What an application does: generated code, edits, slices, fluents and PDDL text.</summary>
internal static class ApiChecks
{
    private const string Domain = "(define (domain d) (:predicates (six ?a ?b ?c ?d ?e ?f) (done)) (:action finish :parameters (?a ?b) :precondition (six ?a ?b ?a ?b ?a ?b) :effect (done)))";
    private const string Problem = "(define (problem p) (:domain d) (:objects x y) (:init (six x y x y x y)) (:utility (= (done) 2.5)) (:bound 1))";

    public static void Run(Checks checks)
    {
        foreach (PlanningProblem problem in new[] { Crater.Problem, Courier.Village.Problem, Adventurer.Cellar.Problem, Scout.Dunes.Problem, Villager.MarketDay.Problem })
        {
            using Replanner planner = problem.CreatePlanner();
            for (planner.Begin(); !planner.Advance(TimeSpan.FromMilliseconds(1));)
                checks.Equal($"{problem.Name} while it runs", planner.Status, SolveStatus.Running);
            PlanCheck replay = planner.Check(planner.Plan);
            checks.Equal($"{problem.Name} replayed", (planner.Status, replay.IsValid, replay.Utility, replay.Metric), (SolveStatus.Optimal, true, planner.Utility, planner.Metric));
        }

        checks.Equal("The optima of the examples", (Crater.Solve().Utility, Courier.Village.Solve().Utility, Adventurer.Cellar.Solve().Utility, Scout.Dunes.Solve().Metric), (26, 34, 27, 15));
        using Replanner rover = Crater.CreatePlanner();
        checks.Equal("The curve at 16", rover.FindTradeOff().At(16)?.Utility, 11);
        rover.Budget = 16;
        checks.Equal("An explanation at 16", rover.Explain().Result.Utility, 11);

        PlanningProblem parsed = PlanningProblem.Parse(Domain, Problem);
        checks.Equal("A task from text", parsed.Solve().Utility, 2.5m);
        checks.Equal("An atom of six objects", parsed.GetAtom("six", "x", "y", "y", "x", "x", "y").ToString(), "(six x y y x x y)");
    }
}
