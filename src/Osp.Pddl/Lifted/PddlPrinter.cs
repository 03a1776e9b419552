using System.Text;
using Osp.Model.Numeric;
using Osp.Pddl.Checking;

namespace Osp.Pddl.Lifted;

/// <summary>Writes parts of a lifted task as PDDL, on one line.</summary>
/// <param name="domain">The domain.</param>
/// <param name="objects">The problem's objects, or the domain's constants.</param>
internal sealed class PddlPrinter(LiftedDomain domain, ImmutableArray<LiftedObject> objects)
{
    public PddlPrinter(LiftedProblem problem)
        : this(problem.Domain, problem.Objects)
    {
    }

    public string Fact(GroundAtom atom) => Call(domain.Predicates[atom.Symbol].Name, atom.Arguments);

    public string FunctionTerm(GroundAtom term) => Call(FunctionName(term.Symbol), term.Arguments);

    public string FunctionName(int function) => function == LiftedFunction.TotalCost ? Vocabulary.TotalCost : domain.Functions[function].Name;

    /// <summary>What follows <c>:metric</c>.</summary>
    public string Metric(LiftedMetric metric) => $"{(metric.Maximizes ? "maximize" : "minimize")} {Write(metric.Value, [])}";

    /// <summary>A precondition or a goal together with its preferences.</summary>
    public string Condition(Formula formula, ImmutableArray<LiftedPreference> preferences, ImmutableArray<Parameter> free) => preferences.IsEmpty
        ? Condition(formula, free)
        : Call("and", preferences.Select(preference => Guarded(free, preference.Variables, Formula.True, names =>
            $"(preference {$"{preference.Name} ".TrimStart()}{Write(new StringBuilder(), preference.Condition, names)})")).Prepend(Condition(formula, free)));

    public string Step(GroundAction step) => Call(domain.Actions[step.Action].Name, step.Arguments);

    /// <summary>Typed variables, without the parentheses around them.</summary>
    public string Variables(ImmutableArray<Parameter> variables) => string.Join(" ", variables.Select(variable => $"?{variable.Name} - {Type(variable.Types)}"));

    public string Type(ImmutableArray<int> types) =>
        types.Length == 1 ? domain.Types[types[0]].Name : $"(either {string.Join(" ", types.Select(type => domain.Types[type].Name))})";

    /// <summary>A condition whose free variables are among those given.</summary>
    public string Condition(Formula formula, IEnumerable<Parameter> free) =>
        Write(new StringBuilder(), formula, Name(free, [])).ToString();

    /// <summary>A condition with objects in place of its free variables.</summary>
    public string Condition(Formula formula, int[] binding)
    {
        var names = new Dictionary<int, string>();
        for (int slot = 0; slot < binding.Length; slot++)
        {
            if (binding[slot] >= 0)
                names[slot] = objects[binding[slot]].Name;
        }

        return Write(new StringBuilder(), formula, names).ToString();
    }

    /// <summary>An action's effects, numeric ones too, as one conjunction.</summary>
    public string Effect(LiftedAction action)
    {
        var literals = action.Effects.Select(effect => Guarded(action.Parameters, effect.Variables, effect.Condition, names =>
            Write(new StringBuilder(), effect.IsDelete ? new Formula.Not(effect.Atom) : effect.Atom, names).ToString()));
        var updates = action.AllUpdates.Select(update => Guarded(action.Parameters, update.Variables, update.Condition, names =>
            $"({LiftedUpdate.Keywords[(int)update.Kind]} {Write(update.Target, names)} {Write(update.Amount, names)})"));
        return Call("and", literals.Concat(updates));
    }

    private static Dictionary<int, string> Name(IEnumerable<Parameter> variables, Dictionary<int, string> names)
    {
        foreach (Parameter variable in variables)
            names[variable.Slot] = "?" + variable.Name;
        return names;
    }

    private string Guarded(ImmutableArray<Parameter> parameters, ImmutableArray<Parameter> variables, Formula condition, Func<Dictionary<int, string>, string> body)
    {
        // Flattening moves a condition under the quantifiers that it stood above, where a shadowed name would change its meaning.
        var taken = new HashSet<string>(parameters.Select(parameter => parameter.Name));
        variables = [.. variables.Select(variable => taken.Add(variable.Name) ? variable : variable with { Name = $"{variable.Name}-{variable.Slot}" })];

        Dictionary<int, string> names = Name(parameters.Concat(variables), []);
        string text = body(names);
        if (condition is not Formula.And { Parts.IsEmpty: true })
            text = $"(when {Write(new StringBuilder(), condition, names)} {text})";
        return variables.IsEmpty ? text : $"(forall ({Variables(variables)}) {text})";
    }

    private StringBuilder Write(StringBuilder text, Formula formula, Dictionary<int, string> names) => formula switch
    {
        Formula.Atom atom => text.Append(Call(domain.Predicates[atom.Predicate].Name, atom.Arguments, names)),
        Formula.Equal equal => text.Append(Call("=", [equal.Left, equal.Right], names)),
        Formula.Compare compare => text.Append(Call(Relation(compare.Signs), [Write(compare.Left, names), Write(compare.Right, names)])),
        Formula.Not not => Write(text, "not", [not.Body], names),
        Formula.And and => Write(text, "and", and.Parts, names),
        Formula.Or or => Write(text, "or", or.Parts, names),
        Formula.ForAll all => Write(text, $"forall ({Variables(all.Variables)})", [all.Body], Name(all.Variables, names)),
        Formula.Exists exists => Write(text, $"exists ({Variables(exists.Variables)})", [exists.Body], Name(exists.Variables, names)),
        _ => throw new ArgumentOutOfRangeException(nameof(formula)),
    };

    private static string Relation(Signs signs) => Array.Find(["<", "<=", "=", ">=", ">"], word => QuantityChecker.SignsOf(word) == signs)!;

    private string Write(Quantity quantity, Dictionary<int, string> names) => quantity switch
    {
        Quantity.Number number => Numbers.Format(number.Value),
        Quantity.Call call => Call(FunctionName(call.Function), call.Arguments, names),
        Quantity.Operation operation => Call("+-*/".Substring((int)operation.Kind, 1), operation.Operands.Select(operand => Write(operand, names))),
        Quantity.Violations violations => $"(is-violated {violations.Name})",
        _ => "(total-time)",
    };

    private StringBuilder Write(StringBuilder text, string head, ImmutableArray<Formula> parts, Dictionary<int, string> names)
    {
        text.Append('(').Append(head);
        foreach (Formula part in parts)
            Write(text.Append(' '), part, names);
        return text.Append(')');
    }

    private string Call(string symbol, ImmutableArray<Term> terms, Dictionary<int, string> names) =>
        Call(symbol, terms.Select(term => term.IsVariable ? names[term.Index] : objects[term.Index].Name));

    private string Call(string symbol, ImmutableArray<int> arguments) => Call(symbol, arguments.Select(index => objects[index].Name));

    private static string Call(string symbol, IEnumerable<string> arguments) => $"({string.Join(" ", arguments.Prepend(symbol))})";
}
