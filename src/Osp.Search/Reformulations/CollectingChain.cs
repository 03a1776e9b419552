using System.Globalization;
using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.Reformulations;

/// <summary>The paper's sg-actions, in a fixed order that a phase variable enforces.</summary>
/// <remarks>
/// The paper moves a collected variable to a new value. That would change what effect conditions and axioms read,
/// so here a step only advances the phase, and the user's operators need phase 0.
/// </remarks>
internal sealed class CollectingChain(FoldedTask folded)
{
    private readonly int[] _variables = [.. Enumerable.Range(0, folded.FinalCosts.Length).Where(variable => folded.FinalCosts[variable] is not null)];

    public int Length => _variables.Length;

    /// <summary>The task with the steps as operators, after all the others.</summary>
    public McfTask Unfold()
    {
        McfTask task = folded.Task;
        if (Length == 0)
            return task;

        int phase = task.Structure.Variables.Length;
        List<GroundOperator> operators = [.. task.Structure.Operators.Select(action =>
            new GroundOperator(action.Name, action.Preconditions.Add(new Fact(phase, 0)), action.Effects, action.Cost))];
        List<long> primaryCosts = [.. task.PrimaryCosts];
        foreach ((int step, int variable) in _variables.Index())
        {
            foreach ((int value, long regret) in folded.FinalCosts[variable]!.Index())
            {
                var name = new GroundName("@collect", Text(variable), Text(value));
                operators.Add(new GroundOperator(name, [new Fact(variable, value), new Fact(phase, step)], [new Effect(new Fact(phase, step + 1))], 0));
                primaryCosts.Add(regret);
            }
        }

        var counter = new Variable([.. Enumerable.Range(0, Length + 1).Select(step => new GroundName("@collected", Text(step)))]);
        return new McfTask(
            new TaskStructure(task.Structure.Variables.Add(counter), [.. operators], task.Structure.Axioms),
            task.InitialState.Add(0),
            task.Goal.Add(new Fact(phase, Length)),
            [.. primaryCosts],
            new SecondaryCost([.. operators.Select(action => action.Cost)], task.SecondaryCosts[0].Bound));
    }

    /// <summary>The operators that collect a state.</summary>
    public IEnumerable<int> StepsFrom(int[] state)
    {
        int first = folded.Task.Structure.Operators.Length;
        foreach (int variable in _variables)
        {
            yield return first + state[variable];
            first += folded.FinalCosts[variable]!.Length;
        }
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
