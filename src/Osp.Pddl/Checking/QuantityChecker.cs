using Osp.Model.Numeric;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks numeric expressions and comparisons. Null means that an error was reported.</summary>
internal sealed class QuantityChecker(FormulaChecker formulas, Vocabulary vocabulary, Reporter reporter)
{
    /// <summary>In a metric, the names of the task's preferences; elsewhere null.</summary>
    public HashSet<string>? Preferences { get; init; }

    /// <summary>Whether <c>total-time</c> is a fluent of the domain's own rather than the number of steps.</summary>
    public bool HasOwnTime { get; init; }

    public static Signs SignsOf(string? word) => word switch
    {
        "<" => Signs.Negative,
        "<=" => Signs.Negative | Signs.Zero,
        "=" => Signs.Zero,
        ">=" => Signs.Zero | Signs.Positive,
        ">" => Signs.Positive,
        _ => Signs.None,
    };

    /// <summary>Whether an argument of <c>=</c> is a number rather than an object.</summary>
    public bool IsQuantity(Node node) => node.Word is not { } word
        || (!vocabulary.Objects.TryFind(word, out _) && (Numbers.TryParse(word, out _) || word == Vocabulary.TotalCost || vocabulary.Functions.TryFind(word, out _)));

    public Formula Comparison(Node node) =>
        reporter.HasArguments(node, 2, $"({node.Head} NUMBER NUMBER)") && (Read(node.Arguments.First), Read(node.Arguments.Second)) is ({ } left, { } right)
            ? new Formula.Compare(SignsOf(node.Head), left, right, node.Span)
            : Formula.True;

    public Quantity? Read(Node node)
    {
        reporter.ThrowIfCancelled();
        if (Numbers.LooksNumeric(node) && !vocabulary.Functions.TryFind(node.Word!, out _))
            return Numbers.Read(node, reporter) is { } value ? new Quantity.Number(value) : null;
        return (node.Word ?? node.Head) switch
        {
            // A domain may call a function '+'. Its arguments are objects, and an operation's are not.
            { } name when vocabulary.Functions.TryFind(name, out _) && name is ("+" or "-" or "*" or "/") && (node.Arguments.IsEmpty || !IsQuantity(node.Arguments.First)) => Call(node),
            "+" => Operation(node, Arithmetic.Add),
            "-" => Operation(node, Arithmetic.Subtract),
            "*" => Operation(node, Arithmetic.Multiply),
            "/" => reporter.HasArguments(node, 2, "(/ NUMBER NUMBER)") ? Operation(node, Arithmetic.Divide) : null,
            "is-violated" when Preferences is not null => Violations(node, Preferences),
            "total-time" when Preferences is not null && !HasOwnTime && node.Arguments.IsEmpty => new Quantity.StepCount(),
            _ => Call(node),
        };
    }

    /// <summary>A function with its arguments. One without parameters may be written bare.</summary>
    public Quantity.Call? Call(Node node)
    {
        if ((node.Word ?? node.Head) is not { } name || name[0] == '?')
            reporter.Expected("a number, or a function such as '(distance a b)'", node);
        else if (vocabulary.Functions.TryFind(name, out int function))
            return formulas.Terms(node, "function", vocabulary.Functions[function].Parameters) is { } terms ? new Quantity.Call(function, terms) : null;
        else if (name == Vocabulary.TotalCost)
            return formulas.Terms(node, "function", []) is null ? null : new Quantity.Call(LiftedFunction.TotalCost, []);
        else if (name is "is-violated" or "total-time")
            reporter.Report(Catalogue.Malformed, node.HeadSpan, $"Only ':metric' can read '{name}'.");
        else if (!reporter.Refuse(name, node.HeadSpan))
            reporter.Undeclared(Catalogue.UndeclaredFunction, "function", node.HeadSpan, name, vocabulary.Functions.Names.Append(Vocabulary.TotalCost));
        return null;
    }

    private Quantity.Operation? Operation(Node node, Arithmetic kind)
    {
        List<Quantity?> operands = [];
        foreach (Node argument in node.Arguments)
            operands.Add(Read(argument));
        if (operands.Count == 0)
            reporter.Report(Catalogue.Malformed, node.HeadSpan, $"'{node.Word ?? node.Head}' has nothing to work on.");
        if (operands.Count == 1 && kind == Arithmetic.Subtract)
            operands.Insert(0, new Quantity.Number(0));
        return operands.Count == 0 || operands.Contains(null) ? null : new Quantity.Operation(kind, [.. operands.OfType<Quantity>()]);
    }

    private Quantity.Violations? Violations(Node node, HashSet<string> known)
    {
        if (!node.IsList || node.Arguments.Count() != 1 || node.Arguments.First.Word is not { } name)
            reporter.Expected("'(is-violated NAME)'", node);
        else if (known.Contains(name))
            return new Quantity.Violations(name);
        else
            reporter.Undeclared(Catalogue.UndeclaredPreference, "preference", node.Arguments.First.Span, name, known.Where(other => other.Length > 0));
        return null;
    }
}
