using Osp.Model;
using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;

namespace Osp.Cli.Solving;

/// <summary>A fact with a utility, and whether a plan ends with it true.</summary>
internal sealed record Prize(string Fact, decimal Value, bool IsHeld);

/// <summary>A plan in the user's names and numbers.</summary>
/// <param name="Steps">Each as <c>(action argument ...)</c>.</param>
/// <param name="Cost">Its cost.</param>
/// <param name="Utility">Its utility.</param>
/// <param name="Prizes">Lists them, which only the report for people needs.</param>
internal sealed record Answer(IReadOnlyCollection<string> Steps, decimal Cost, decimal Utility, Func<List<Prize>> Prizes)
{
    public static Answer Of(OspTask task, int[] plan, long cost, long utility) =>
        new(new StepNames(task, plan), task.CostScale.ToDecimal(cost), task.UtilityScale.ToDecimal(utility), () => PrizesOf(task, plan));

    /// <summary>The plan that does nothing, unless the hard goal rules it out. It needs no grounding.</summary>
    public static Answer? Empty(LiftedProblem problem, CancellationToken cancellation)
    {
        var interpreter = new LiftedInterpreter(problem, cancellation);
        LiftedState start = interpreter.Initial;
        var printer = new PddlPrinter(problem);
        return interpreter.IsGoal(start)
            ? new Answer([], 0, interpreter.Utility(start), () => [.. problem.Utilities.Select(utility => new Prize(printer.Fact(utility.Atom), utility.Value, start.Facts.Contains(utility.Atom)))])
            : null;
    }

    private static List<Prize> PrizesOf(OspTask task, int[] plan)
    {
        int[] state = [.. task.InitialState], next = new int[state.Length];
        foreach (int step in plan)
        {
            task.Structure.Apply(task.Operators[step], state, next);
            (state, next) = (next, state);
        }

        var prizes = new List<Prize>();
        foreach (Reward reward in task.Rewards)
            prizes.Add(new Prize(reward.Name.ToString(), task.UtilityScale.ToDecimal(reward.Value), reward.Fact is { } fact ? state[fact.Variable] == fact.Value : reward.IsAlwaysTrue));
        return prizes;
    }
}
