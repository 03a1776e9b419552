using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Symmetry;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class SymmetryTests
{
    [Test]
    public void A_swap_is_accepted_exactly_when_nothing_tells_its_twins_apart([Values] Flaw flaw)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var twins = new Twins(seed, flaw);
            using var rig = new Rig(twins.Task);
            var check = new SymmetryCheck(rig.View);
            FactNumbering facts = rig.View.Facts;
            Assert.That((check.IsSwap(twins.Swap(0, 1, facts)), check.IsSwap(twins.Swap(1, 2, facts))), Is.EqualTo((flaw == Flaw.None, true)), $"seed {seed}");
        }
    }

    [Test]
    public void Forbidding_one_twins_operator_ends_its_symmetry()
    {
        var twins = new Twins(1);
        using var rig = new Rig(twins.Task, situation => situation.SetForbidden(0, true));
        Assert.That(new SymmetryCheck(rig.View).IsSwap(twins.Swap(0, 1, rig.View.Facts)), Is.False);
    }

    [Test]
    public void A_twins_own_penalty_or_changed_cost_ends_its_symmetry([Values] bool isPenalty)
    {
        var twins = new Twins(1);
        using var rig = new Rig(twins.Task, situation => (isPenalty ? (Action<int, long>)situation.SetPenalty : situation.SetCost)(0, 3));
        var check = new SymmetryCheck(rig.View);
        Assert.That((check.IsSwap(twins.Swap(0, 1, rig.View.Facts)), check.IsSwap(twins.Swap(1, 2, rig.View.Facts))), Is.EqualTo((false, true)));
    }

    [Test]
    public void Searching_canonical_states_finds_a_real_optimal_plan_in_fewer_states([Values] Flaw flaw, [Values(1, 2)] int threads)
    {
        (long stored, long reachable) = (0, 0);
        for (int seed = 0; seed < 60; seed++)
        {
            OspTask task = new Twins(seed + (100 * (int)flaw), flaw).Task;
            using var rig = new Rig(task);
            var finder = new SwapFinder(rig.View);
            Rig.Finish(finder.Run());
            Assert.That(finder.Swaps, Has.Count.AtLeast(flaw == Flaw.None ? 2 : 1), $"seed {seed}");
            var search = new BranchAndBound(rig.Scope);
            search.Begin(new SearchPolicy(Threads: threads, Canonicalizer: new SwapCanonicalizer(rig.View, finder.Swaps)));
            rig.CheckSearch(search, seed);
            (stored, reachable) = (stored + search.Stored, reachable + BruteForce.Reachable(task.Structure, task.InitialState, task.Bound).Count);
        }

        Assert.That(stored, Is.LessThan(reachable * (flaw == Flaw.None ? 0.4 : 0.8)));
    }

    [Test]
    public void The_automatic_search_takes_symmetries_up()
    {
        long Stored(Techniques without)
        {
            long stored = 0;
            for (int seed = 0; seed < 60; seed++)
            {
                OspTask task = new Twins(seed).Task;
                using Planner planner = Planner.Create(task, new SolveOptions { FirstInvestment = 5, Without = without });
                planner.Solve();
                Oracle.Check(planner, task, seed);
                stored += planner.Statistics.Stored;
            }

            return stored;
        }

        Assert.That(Stored(~Techniques.Symmetry), Is.LessThan(0.8 * Stored(~Techniques.None)));
    }
}
