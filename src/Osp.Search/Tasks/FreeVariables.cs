using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>Relaxes derived variables for a technique that cannot follow them: each becomes a plain one that free operators set at will.</summary>
internal static class FreeVariables
{
    private static readonly GroundName Assume = new("@assume");

    /// <summary>The structure with the chosen derived variables set free. The new operators come last.</summary>
    public static TaskStructure In(TaskStructure structure, Func<int, bool> isChosen)
    {
        int[] chosen = [.. Enumerable.Range(0, structure.Variables.Length).Where(isChosen)];
        return chosen.Length == 0 ? structure : new TaskStructure(
            [.. structure.Variables.Select((variable, index) => isChosen(index) ? new Variable(variable.Values) : variable)],
            [.. structure.Operators, .. chosen.SelectMany(variable => new[] { Set(new Fact(variable, 0)), Set(new Fact(variable, 1)) })],
            [.. structure.Axioms.Where(axiom => !isChosen(axiom.Head))]);
    }

    private static GroundOperator Set(Fact fact) => new(Assume, [], [new Effect(fact)], 0);
}
