using System.Diagnostics;
using Osp.Benchmarks.Courier;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>Times a solve after one edit, by a planner that solved the task before and by a new one.</summary>
internal static class LargeReplans
{
    public static int Run(decimal budget)
    {
        (string Name, Action<Replanner, PlanResult> Apply)[] edits =
        [
            ("nothing", (_, _) => { }),
            ("one step of the plan", (planner, old) => planner.Budget -= planner.Start.Apply(old.Plan[0])),
            ("a step of the plan forbidden", (planner, old) => planner.Forbid(old.Plan[old.Plan.Length / 2])),
            ("a step of the plan dearer by 1", (planner, old) => planner.SetCost(old.Plan[0], planner.Start.CostOf(old.Plan[0])!.Value + 1)),
            ("the budget less by 1", (planner, _) => planner.Budget--),
            ("the budget more by 1", (planner, _) => planner.Budget++),
        ];

        // The first pass is for the JIT.
        foreach (bool prints in (bool[])[false, true])
        {
            foreach ((string name, Action<Replanner, PlanResult> apply) in prints ? edits : edits[..3])
            {
                using Replanner warm = Create(budget), cold = Create(budget);
                warm.Solve();
                PlanResult old = warm.ToResult();
                apply(warm, old);
                apply(cold, old);
                (double coldSeconds, double warmSeconds) = (Time(cold), Time(warm));
                if (!warm.IsOptimal || warm.Utility != cold.Utility)
                    return 1;
                if (prints)
                    Console.WriteLine($"{name,-32} cold {coldSeconds:F3} s, warm {warmSeconds:F5} s: {coldSeconds / warmSeconds:N1} times as fast");
            }
        }

        return 0;
    }

    private static Replanner Create(decimal budget)
    {
        Replanner planner = City.CreatePlanner();
        planner.Budget = budget;
        return planner;
    }

    private static double Time(Replanner planner)
    {
        long start = Stopwatch.GetTimestamp();
        planner.Solve();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
