using System.Globalization;
using System.Text;
using Osp.Model;

namespace Osp.Search.MultiCost;

/// <summary>Writes a task in version 3 of the format that Fast Downward's search reads. It has one cost function, so the secondary ones are left out.</summary>
internal static class SasWriter
{
    /// <summary>Why the format cannot hold a task, or null.</summary>
    public static string? WhyNot(McfTask task) =>
        task.PrimaryCosts.Any(cost => cost < 0) ? "it has no negative costs"
        : task.PrimaryCosts.Any(cost => cost > int.MaxValue) ? "its costs have 32 bits"
        : task.Goal.IsEmpty ? "it needs a goal, and this task has neither a goal nor a utility that a plan can change"
        : null;

    public static string Write(McfTask task, CancellationToken cancellation = default)
    {
        TaskStructure structure = task.Structure;
        var text = new StringBuilder("begin_version\n3\nend_version\nbegin_metric\n1\nend_metric\n");
        Line(text, $"{structure.Variables.Length}");
        foreach ((int index, Variable variable) in structure.Variables.Index())
        {
            Line(text, $"begin_variable\nvar{index}\n{variable.Stratum}\n{variable.Size}");
            foreach (GroundName? atom in variable.Values)
                text.Append(atom is null ? "<none of those>\n" : $"Atom {atom.Symbol}({string.Join(", ", atom.Arguments)})\n");
            text.Append("end_variable\n");
        }

        // No mutex groups. A derived variable's entry in the state is its value where no rule fires.
        text.Append("0\nbegin_state\n");
        foreach ((int variable, int value) in task.InitialState.Index())
            Line(text, $"{(structure.Variables[variable].IsDerived ? 0 : value)}");
        text.Append("end_state\nbegin_goal\n");
        Facts(text, task.Goal, '\n');
        Line(text, $"end_goal\n{structure.Operators.Length}");
        foreach ((int index, GroundOperator action) in structure.Operators.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Operator(text, action, task.PrimaryCosts[index]);
        }

        Line(text, $"{structure.Axioms.Length}");
        foreach (Axiom axiom in structure.Axioms)
        {
            Facts(text.Append("begin_rule\n"), axiom.Conditions, '\n');
            Line(text, $"{axiom.Head} 0 1\nend_rule");
        }

        return text.ToString();
    }

    private static void Operator(StringBuilder text, GroundOperator action, long cost)
    {
        Line(text, $"begin_operator\n{string.Join(' ', action.Name.Arguments.Prepend(action.Name.Symbol))}");
        Facts(text, [.. action.Preconditions.Where(fact => !action.Effects.Any(effect => effect.Fact.Variable == fact.Variable))], '\n');
        Line(text, $"{action.Effects.Length}");
        foreach (Effect effect in action.Effects)
        {
            Facts(text, effect.Conditions, ' ');
            Line(text, $"{effect.Fact.Variable} {action.PreconditionOn(effect.Fact.Variable)} {effect.Fact.Value}");
        }

        Line(text, $"{cost}\nend_operator");
    }

    private static void Facts(StringBuilder text, ImmutableArray<Fact> facts, char separator)
    {
        text.Append(facts.Length).Append(separator);
        foreach (Fact fact in facts)
            text.Append(fact.Variable).Append(' ').Append(fact.Value).Append(separator);
    }

    private static void Line(StringBuilder text, FormattableString line) => text.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');
}
