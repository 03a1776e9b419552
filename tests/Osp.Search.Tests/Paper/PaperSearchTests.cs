using Osp.Model;
using Osp.Testing;

namespace Osp.Search.Tests.Paper;

public class PaperSearchTests
{
    private static readonly string[] Names = ["blind", "ms-sd", "ms-sg", "lmcut"];

    [Test]
    public void Each_configuration_finds_the_optimum([ValueSource(nameof(Names))] string heuristic, [Values] SearchKind search) =>
        AssertOptimal(new SolveOptions { Heuristic = heuristic, Search = search });

    [Test]
    public void Guidance_keeps_the_optimum([ValueSource(nameof(Names))] string guidance) =>
        AssertOptimal(new SolveOptions { Heuristic = "lmcut", Guidance = guidance });

    [Test]
    public void Each_heuristic_expands_fewer_states_than_blind([Values("ms-sd", "ms-sg", "lmcut")] string heuristic)
    {
        static long Expansions(string name) => Samples.Mixed(100, 7).Sum(sample =>
        {
            using var planner = Planner.Create(sample.Task, new SolveOptions { Heuristic = name });
            planner.Solve();
            return planner.Statistics.Expanded;
        });

        Assert.That(Expansions(heuristic), Is.LessThan(Expansions("blind")));
    }

    private static void AssertOptimal(SolveOptions options)
    {
        foreach ((int seed, OspTask task) in Samples.Mixed(100, 6))
        {
            using var planner = Planner.Create(task, options);
            long? best = BruteForce.Solve(task)?.Utility;

            Assert.That(planner.Solve(), Is.EqualTo(best is null ? SolveStatus.Unsolvable : SolveStatus.Optimal), $"seed {seed}");
            if (best is not null)
                Assert.That(BruteForce.Replay(task, planner.Plan.ToArray())?.Utility, Is.EqualTo(best), $"seed {seed}");
        }
    }
}
