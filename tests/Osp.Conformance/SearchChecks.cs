using Osp.Model;
using Osp.Search;
using Osp.Search.Tests.Engine;
using OspCompiled;

namespace Osp.Conformance;

/// <summary>Every technique and heuristic against blind search. Techniques join early here, so that small tasks reach them all.</summary>
internal static class SearchChecks
{
    private const string Domain = """
        (define (domain chores) (:types item) (:predicates (taken ?i - item) (covered ?i - item) (covers ?i ?j - item) (at ?i - item) (walks) (spreads))
          (:functions (total-cost) (price ?i - item) (way ?i ?j - item))
          (:action take :parameters (?i - item) :precondition (and (not (taken ?i)) (or (not (walks)) (at ?i)))
            :effect (and (taken ?i) (covered ?i) (forall (?j - item) (when (and (spreads) (covers ?i ?j)) (covered ?j))) (increase (total-cost) (price ?i))))
          (:action go :parameters (?i ?j - item) :precondition (and (walks) (at ?i)) :effect (and (not (at ?i)) (at ?j) (increase (total-cost) (way ?i ?j)))))
        """;

    public static void Run(Checks checks)
    {
        (Techniques Technique, Func<int, OspTask> Create)[] cases =
        [
            (Techniques.Patterns, Errand), (Techniques.Beam, Errand), (Techniques.Dominance, Errand), (Techniques.LocalSearch, Errand), (Techniques.MovePruning, Errand),
            (Techniques.Symbolic, seed => Errands.Create(seed, places: 6, switches: 13, parcels: 0, bound: 16, unitCosts: true)),
            (Techniques.Symmetry, seed => Chores(seed, "", range: 2)),
            (Techniques.Decomposition, seed => Chores(seed, "", range: 9)),
            (Techniques.Selection, seed => Chores(seed, "(spreads)", range: 9)),
            (Techniques.Routing, seed => Chores(seed, "(walks)", range: 9)),
        ];
        Techniques all = cases.Aggregate(Techniques.StepBound, (sum, entry) => sum | entry.Technique);
        foreach ((Techniques technique, Func<int, OspTask> create) in cases)
        {
            bool acted = false;
            for (int seed = 0; seed < 3; seed++)
                acted |= Compare(checks, create(seed), new SolveOptions { FirstInvestment = 4, Without = all & ~technique }, technique);
            checks.Equal($"{technique} acted", acted, true);
        }

        Compare(checks, Errand(3), new SolveOptions { FirstInvestment = 4, Threads = 2, Cheapest = true }, Techniques.None);
        foreach (string heuristic in new[] { "step", "lmcut", "ms-sd", "ms-sg" })
            Compare(checks, Errands.Create(4, places: 6, switches: 5, parcels: 2, bound: 16), new SolveOptions { Heuristic = heuristic }, Techniques.None);

        // With the real schedule, every technique has joined by three million successors.
        using Replanner planner = Courier.City.CreatePlanner(new SolveOptions { Without = Techniques.Patterns | Techniques.Beam | Techniques.LocalSearch | Techniques.Dominance });
        for (planner.Begin(); planner.Statistics.Generated < 3_000_000 && !planner.Advance(TimeSpan.FromSeconds(0.2));)
            checks.Equal("The plan of a long search is valid", planner.Check(planner.Plan).IsValid, true);
        checks.Equal("The search was long", planner.Statistics.Generated > 2_000_000, true);
    }

    private static OspTask Errand(int seed) => Errands.Create(seed, places: 8, switches: 9, parcels: 2, bound: 11, unitCosts: true);

    private static OspTask Chores(int seed, string kind, int range)
    {
        var random = new Random(seed);
        string[] items = [.. Enumerable.Range(0, 14).Select(item => $"i{item}")];
        string Each(Func<string, string> write) => string.Join(" ", items.Select(write));
        string ways = Each(from => Each(to => $"(= (way {from} {to}) {random.Next(2, 9)})" + (random.Next(7) == 0 ? $" (covers {from} {to})" : "")));
        return PlanningProblem.Parse(Domain, $"""
            (define (problem p) (:domain chores) (:objects {Each(item => item)} - item)
              (:init {kind} (at i0) {ways} {Each(item => $"(= (price {item}) {1 + random.Next(range)})")})
              (:utility {Each(item => $"(= (covered {item}) {1 + random.Next(range)})")}) (:bound {(kind == "(spreads)" ? 14 : 4 * range)}) (:use-cost-metric))
            """).GroundTask;
    }

    private static bool Compare(Checks checks, OspTask task, SolveOptions options, Techniques technique)
    {
        using Planner blind = Planner.Create(task, new SolveOptions { Heuristic = "blind" }), planner = Planner.Create(task, options);
        checks.Equal($"{technique} with {options.Heuristic}", (planner.Solve(), planner.Utility), (blind.Solve(), blind.Utility));
        return planner.Report().Exists(report => report.Technique == technique && report.Achievement.Count > 0);
    }
}
