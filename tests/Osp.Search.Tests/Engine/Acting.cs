using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Scheduling;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>Tells whether a technique came into play.</summary>
internal static class Acting
{
    /// <summary>The techniques that have a line in the report and suit any task. Those that need some structure have random tasks of their own.</summary>
    public static IEnumerable<Techniques> Reported =>
        [Techniques.StepBound, Techniques.Patterns, Techniques.Beam, Techniques.Symmetry, Techniques.Dominance, Techniques.Symbolic, Techniques.LocalSearch, Techniques.MovePruning];

    /// <summary>1 if the technique pruned a state, found a plan or proved the optimum in the last solve.</summary>
    public static int Count(Planner planner, Techniques technique) => planner.Report().Exists(report => report.Technique == technique && report.Achievement.Count > 0) ? 1 : 0;

    /// <summary>
    /// Gives one technique ample work at once, which the schedule would not on a tiny task, then lets the engine finish with what it has published.
    /// Checks the result against the optimum, and returns whether the technique acted.
    /// </summary>
    public static bool SolveWith(Techniques flag, OspTask task, Outcome? best, int seed)
    {
        using var rig = new Rig(task);
        (Incumbent incumbent, var engine) = (rig.Scope.Incumbent, new BranchAndBound(rig.Scope));
        engine.Aids.FirstInvestment = 1;
        using Worker? worker = Portfolio.All.SingleOrDefault(technique => technique.Flag == flag)?.Hire(rig.Scope, SolveOptions.Default)?.Worker;
        engine.Begin(new SearchPolicy(Threads: 1));
        for (int step = 0; step < 8 && flag == Techniques.Symmetry; step++)
            engine.Step();
        for (int round = 0; round < 2 && worker is not null && !incumbent.IsProven; round++)
            Rig.Run(worker, 100 << (seed % 8));

        engine.Begin(new SearchPolicy(UsesStepBound: flag == Techniques.StepBound, Threads: 1, Canonicalizer: rig.Scope.Board.Canonicalizer, PrunesMoves: flag == Techniques.MovePruning));
        while (!incumbent.IsProven && !engine.Step())
            Assert.That(incumbent.UpperBound, Is.GreaterThanOrEqualTo(best?.Utility ?? long.MinValue), $"seed {seed}");
        Assert.That(rig.ReplayIncumbent()?.Utility, Is.EqualTo(best?.Utility), $"seed {seed}");
        return (worker?.Achievement.Count ?? (rig.Scope.Control.Spared.Dropped + rig.Scope.Control.Spared.Skipped)) > 0;
    }
}
