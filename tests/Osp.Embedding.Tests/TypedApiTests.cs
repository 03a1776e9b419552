using Osp.Embedding.Tests.Harbour;
using static Osp.Embedding.Tests.Harbour.Calm;
using static Osp.Embedding.Tests.Harbour.Facts;

namespace Osp.Embedding.Tests;

public class TypedApiTests
{
    [Test]
    public void Steps_match_patterns_and_print_as_pddl()
    {
        PlanResult result = Solve();

        Assert.That((result.IsOptimal, result.Utility, result.Cost, result.Gap), Is.EqualTo((true, 7m, 6m, (decimal?)0)));
        Assert.That(result.Plan.Select(step => step.ToString()), Is.EqualTo(new[] { "(sail coal sea lock)", "(sail coal lock north)", "(unload coal north)" }));
        Assert.That(result.Plan[0] is Sail(var boat, var from, var to) && boat == Coal && from == Constants.Sea && to == Calm.Lock);
        Assert.That(result.Plan[2], Is.EqualTo(new Unload(Coal, North)));
    }

    [Test]
    public void Types_widen_freely_and_narrow_with_a_check()
    {
        Boat boat = Nipper;
        BoatOrCrane either = Jib;

        Assert.That((Tug)boat, Is.EqualTo(Nipper));
        Assert.That(Barge.TryCast(boat, out _), Is.False);
        Assert.That(() => (Boat)either, Throws.TypeOf<InvalidCastException>().With.Message.EqualTo("'jib' is not of type boat."));
        Assert.That(() => Unloaded(default), Throws.ArgumentException.With.Message.Contains("default value"));
    }

    [Test]
    public void A_state_runs_actions_that_the_search_dropped()
    {
        WorldState state = Problem.CreateState();

        Assert.That(state.GetApplicableSteps().OfType<Paint>().Count(), Is.EqualTo(4));
        Assert.That(state.Apply(new Paint(Jib)), Is.EqualTo(0.5m));
        Assert.That(state[Painted(Jib)]);
        Assert.That(() => state.Apply(new Paint(Jib)), Throws.InvalidOperationException.With.Message.Contains("(not (painted jib)) does not hold"));
    }

    [Test]
    public void Derived_facts_follow_edits_and_cannot_be_set()
    {
        WorldState state = Problem.CreateState();
        Assert.That(state[Busy(North)]);

        state[Docked(Nipper, North)] = false;

        Assert.That(state[Busy(North)], Is.False);
        Assert.That(() => state[Busy(North)] = true, Throws.ArgumentException.With.Message.Contains("derived"));
    }

    [Test]
    public void Objects_and_atoms_carry_over_to_another_problem_by_name()
    {
        Assert.That(Storm.Problem.CreateState()[Docked(Grain, Calm.Lock)]);
        Assert.That(Problem.GetAtom("DOCKED", "Grain", "lock"), Is.EqualTo(Docked(Storm.Grain, Storm.Lock)));
        Assert.That(() => Problem.GetObject("graim"), Throws.ArgumentException.With.Message.Contains("Did you mean 'grain'?"));
        Assert.That(() => Problem.CreateState().CopyFrom(Storm.Problem.CreateState()), Throws.ArgumentException);
    }

    [Test]
    public void What_was_not_declared_to_vary_is_refused_by_name()
    {
        using Replanner planner = CreatePlanner();
        Assert.That(() => planner.SetUtility(Painted(Jib), 1), Throws.TypeOf<AssumptionException>().With.Message.Contains("(painted jib)").And.Message.Contains("OspVaryUtilities"));

        planner.Start[Channel(Constants.Sea, North)] = true;
        Assert.That(() => planner.Solve(), Throws.TypeOf<AssumptionException>().With.Message.Contains("(channel sea north)").And.Message.Contains("OspVaryStart"));

        planner.Reset();
        planner.Start[Docked(Coal, North)] = true;
        Assert.That(Assert.Throws<AssumptionException>(() => planner.Solve())!.Atoms, Is.EquivalentTo(new[] { Docked(Coal, Constants.Sea), Docked(Coal, North) }));

        planner.Start[Docked(Coal, Constants.Sea)] = false;
        planner.Solve();
        Assert.That(planner.Utility, Is.EqualTo(11));
    }

    [Test]
    public void What_was_declared_may_vary()
    {
        using Replanner planner = Storm.CreatePlanner();
        planner.Start[Channel(Constants.Sea, North)] = true;
        planner.SetUtility(Busy(Constants.Sea), -0.25m);
        planner.SetUtility(Unloaded(Grain), 4.125m);
        planner.Solve();
        Assert.That((planner.Utility, planner.Cost), Is.EqualTo((11.125m, 5m)));

        planner.Forbid(new Sail(Coal, Constants.Sea, North));
        planner.Budget = 5.99m;
        planner.Solve();
        Assert.That(planner.Utility, Is.EqualTo(3.875m));

        planner.Forbid(Unload.ActionName);
        planner.Solve();
        Assert.That((planner.Utility, planner.Plan.Length), Is.EqualTo((0m, 1)));
    }

    [Test]
    public void Numbers_that_cannot_be_exact_are_refused()
    {
        using Replanner planner = CreatePlanner();
        Assert.That(() => planner.Budget = -1, Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => planner.SetUtility(Unloaded(Coal), 1m / 3), Throws.TypeOf<ArgumentOutOfRangeException>());

        planner.SetUtility(Unloaded(Coal), 0.000000000000000001m);
        Assert.That(() => planner.SetUtility(Unloaded(Grain), 5), Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contains("doubles"));
        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 4m)));

        planner.SetUtility(Unloaded(Coal), 2);
        planner.Budget = decimal.MaxValue;
        planner.Solve();
        Assert.That(planner.Utility, Is.EqualTo(6));
    }

    [Test]
    public void Doubles_are_rounded_to_nine_places_or_refused_at_the_call()
    {
        using Replanner planner = CreatePlanner();
        Assert.That(() => planner.SetUtility(Unloaded(Grain), (decimal)Math.Exp(-7)), Throws.TypeOf<ArgumentOutOfRangeException>());
        foreach (double unfit in (double[])[double.NaN, double.NegativeInfinity, 1e30])
            Assert.That(() => planner.SetUtility(Unloaded(Grain), unfit), Throws.TypeOf<ArgumentOutOfRangeException>());

        planner.SetUtility(Unloaded(Grain), Math.Exp(-7));
        planner.SetBudget(0.3 * 3 * 10);

        Assert.That((planner.Solve(), planner.Utility), Is.EqualTo((SolveStatus.Optimal, 7.000911882m)));
    }

    [Test]
    public void Check_finds_the_first_fault_in_the_rest_of_a_plan()
    {
        using Replanner planner = CreatePlanner();
        ImmutableArray<PlanStep> plan = Solve().Plan;
        (PlanFault, int) Check(int from) => planner.Check(plan.AsSpan()[from..]) is var check ? (check.Fault, check.ValidSteps) : default;

        planner.Budget -= planner.Start.Apply(plan[0]);
        Assert.That(Check(1), Is.EqualTo((PlanFault.None, 2)));
        Assert.That(Check(0), Is.EqualTo((PlanFault.Inapplicable, 0)));
        planner.Budget -= 0.1m;
        Assert.That(Check(1), Is.EqualTo((PlanFault.OverBudget, 1)));
        planner.Forbid(plan[1]);
        Assert.That(Check(1), Is.EqualTo((PlanFault.Forbidden, 0)));
    }
}
