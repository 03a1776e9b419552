using Osp.Pddl.Lifted;
using OspCompiled;

namespace Osp.Embedding.Tests;

/// <summary>Writes into a domain what a planner was told of single steps.</summary>
internal static class EditedActions
{
    public static LiftedProblem Forbid(LiftedProblem problem, IEnumerable<PlanStep> steps, HashSet<string> actions) => With(problem, action => action with
    {
        Precondition = actions.Contains(action.Name) ? new Formula.Not(Formula.True) : new Formula.And([action.Precondition, IsNoneOf(steps, action, problem)]),
    });

    /// <summary>A repriced step still reads a copy of each cost function, with the values 0, so that it applies just where it did.</summary>
    public static LiftedProblem Reprice(LiftedProblem problem, Dictionary<PlanStep, decimal> costs)
    {
        if (costs.Count == 0)
            return problem;
        int copies = problem.Domain.Functions.Length;

        ImmutableArray<LiftedCost> CostsOf(LiftedAction action)
        {
            Formula isOther = IsNoneOf(costs.Keys, action, problem);
            ImmutableArray<LiftedCost> own = problem.UsesCosts ? action.Costs : [new LiftedCost([], Formula.True, 1, -1, [], default)];
            return
            [
                .. own.Select(cost => cost with { Condition = new Formula.And([cost.Condition, isOther]) }),
                .. own.Where(cost => cost.Function >= 0).Select(cost => cost with { Function = cost.Function + copies }),
                .. costs.Where(cost => cost.Key.Action == action.Name).Select(cost => new LiftedCost([], Is(cost.Key, problem), cost.Value, -1, [], default)),
            ];
        }

        LiftedProblem edited = With(problem, action => action with { Costs = CostsOf(action) });
        return edited with
        {
            UsesCosts = true,
            Domain = edited.Domain with { Functions = [.. problem.Domain.Functions, .. problem.Domain.Functions] },
            FunctionValues = [.. problem.FunctionValues, .. problem.FunctionValues.Select(value => new AtomValue(value.Atom with { Symbol = value.Atom.Symbol + copies }, 0, default))],
        };
    }

    private static LiftedProblem With(LiftedProblem problem, Func<LiftedAction, LiftedAction> edit) =>
        problem with { Domain = problem.Domain with { Actions = [.. problem.Domain.Actions.Select(edit)] } };

    private static Formula.And IsNoneOf(IEnumerable<PlanStep> steps, LiftedAction action, LiftedProblem problem) =>
        new([.. steps.Where(step => step.Action == action.Name).Select(step => new Formula.Not(Is(step, problem)))]);

    private static Formula.And Is(PlanStep step, LiftedProblem problem) => new(
    [
        .. step.Arguments.Select((item, slot) =>
            new Formula.Equal(new Term(slot, IsVariable: true), new Term(problem.Objects.Select(other => other.Name).ToList().IndexOf(item.Name), IsVariable: false))),
    ]);
}
