using Osp.Bench.Reports;
using Osp.Bench.Results;

namespace Osp.Bench.Tests;

/// <summary>Made-up results.</summary>
internal static class Samples
{
    /// <summary>A name with something for each format to misread.</summary>
    public const string Awkward = "=</script><img src=x onerror=window.ran=1>&amp;|_^{a}\\$%#\",[b]";

    public static RunRecord Run(string task, string configuration, RunStatus status = RunStatus.Optimal, decimal? utility = 5, double seconds = 1) =>
        new(RunRecord.CurrentVersion, task, configuration, status)
        {
            Utility = utility,
            Plan = utility is null ? null : ["(light)"],
            Cause = status == RunStatus.Optimal ? null : $"cause of {status}",
            WallSeconds = seconds,
            SearchSeconds = seconds / 2,
            Product = "1.0.0",
            Settings = new RunSettings(["osp", configuration], "definition", "program", 10, 100),
            Inputs = new RunInputs("domain", "problem"),
            Machine = new Machine("host", "processor", 2, 1L << 32, "system", "runtime", 1),
        };

    public static Study Study(params IEnumerable<RunRecord> runs) => new([("out", [.. runs])]);

    /// <summary>Five configurations on each task, in fifty domains and four suites.</summary>
    public static IEnumerable<RunRecord> Many(int tasks)
    {
        Random random = new(1);
        for (int task = 0; task < tasks; task++)
        {
            int suite = 1 + (task / 50 % 4), optimum = random.Next(5 * suite, 25 * suite);
            double difficulty = Math.Pow(10, (random.NextDouble() * 3) - 2 + (suite * 0.2));
            foreach ((int index, string name) in "blind ms-sd ms-sg lmcut auto".Split(' ').Index())
            {
                double seconds = Math.Min(10, difficulty * Math.Pow(10, random.NextDouble() - (index * 0.3)));
                yield return Run($"domain{task % 50}-{25 * suite}/p{task}.pddl", name, seconds < 10 ? RunStatus.Optimal : RunStatus.Timeout, optimum, seconds) with
                {
                    Position = index,
                    MaxUtility = 100,
                    InitialUpperBound = index == 0 ? 100 : random.Next(optimum, 101),
                    Expanded = (long)(seconds * 1e6),
                    Stored = (long)(seconds * 2e6),
                    PeakMemoryBytes = (long)(3e7 + (seconds * 5e7)),
                };
            }
        }
    }
}
