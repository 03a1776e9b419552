using System.Text;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit.Rules;

/// <summary>Spells an <see cref="ArithmeticPlan"/> as statements over the state <c>s</c> and its successor <c>t</c>.</summary>
internal sealed class ArithmeticText(TaskStructure structure)
{
    /// <summary>Whether anything so far computes in fractions.</summary>
    public bool UsesFractions { get; private set; }

    /// <summary>One statement, or a few lines that belong together.</summary>
    public string Update(FieldUpdate update)
    {
        string property = Invariant($"{(update.IsWhole ? "Units" : "Exact")}{update.Fluent}"), name = SafeText.Comment(structure.Numerics.Fluents[update.Fluent].Name.ToString());
        string Value(Computation step, string old) => step.Whole is { } whole ? Checked(whole, "s.", step.Adds ? old : null) : (step.Adds ? old + " + " : "") + Exact(step.Exact, "s.");

        if (update.Steps is [var only])
            return $"{Bits.If("s.", only.Tests)}t.{property} = {Value(only, "s." + property)}; // {name}";
        string local = Invariant($"f{update.Fluent}");
        return string.Join("\n", [$"var {local} = s.{property}; // {name}", .. update.Steps.Select(step => $"{Bits.If("s.", step.Tests)}{local} = {Value(step, local)};"), $"t.{property} = {local};"]);
    }

    public string Compare(PackedComparison comparison)
    {
        string value = comparison.Whole is { } whole ? Checked(whole, "t.") : Exact(comparison.Source.Difference, "t.") + ".Numerator";
        string test = comparison.Source.Signs switch
        {
            Signs.None => "false",
            Signs.Negative => $"{value} < 0",
            Signs.Negative | Signs.Zero => $"{value} <= 0",
            Signs.Zero => $"{value} == 0",
            Signs.Negative | Signs.Positive => $"{value} != 0",
            Signs.Zero | Signs.Positive => $"{value} >= 0",
            Signs.Positive => $"{value} > 0",
            _ => "true",
        };

        // The form "? 1 : 0" compiles to no jump.
        (string word, int shift) = (Bits.Word("t.", comparison.Bit.Word), Enumerable.Range(0, 64).First(bit => comparison.Bit.Value >> bit == 1));
        string placed = shift == 0 ? $"({test} ? 1UL : 0UL)" : Invariant($"(({test} ? 1UL : 0UL) << {shift})");
        return $"{word} = ({word} & ~{Bits.Hex(comparison.Bit.Mask)}UL) | {placed}; // {Describe(comparison.Source)}";
    }

    public string Charge(Computation part) =>
        $"{Bits.If("s.", part.Tests)}penalty = AddPenalty(penalty, {(part.Whole is { } whole ? Checked(whole, "s.") : Exact(part.Exact, "s.") + ".ToPenalty()")});";

    private static IEnumerable<int> FluentsOf(Expression expression) => expression switch
    {
        FluentExpression fluent => [fluent.Fluent],
        BinaryExpression binary => FluentsOf(binary.Left).Union(FluentsOf(binary.Right)),
        _ => [],
    };

    private static string Checked(WholeExpression whole, string state, string? start = null) =>
        Sum(whole, state, start) is var sum && sum.IndexOf(' ') < 0 ? sum : $"checked({sum})";

    private static string Sum(WholeExpression whole, string state, string? start = null)
    {
        var text = new StringBuilder(start);
        void Append(long factor, string? operand)
        {
            bool subtracts = text.Length > 0 && factor is < 0 and not long.MinValue;
            long shown = subtracts ? -factor : factor;
            text.Append(text.Length == 0 ? "" : subtracts ? " - " : " + ").Append(operand is null ? Invariant($"{shown}") : shown == 1 ? operand : Invariant($"{shown} * {operand}"));
        }

        string Operand(WholeExpression part) => Sum(part, state) is var sum && sum.IndexOf(' ') < 0 ? sum : $"({sum})";

        foreach (WholeTerm term in whole.Terms)
            Append(term.Factor, term.Fluent >= 0 ? Invariant($"{state}Units{term.Fluent}") : $"({Operand(term.Left!)} * {Operand(term.Right!)})");
        if (whole.Constant != 0 || text.Length == 0)
            Append(whole.Constant, null);
        return text.ToString();
    }

    private string Describe(Comparison comparison) =>
        SafeText.Comment("compares " + string.Join(", ", FluentsOf(comparison.Difference).Select(fluent => structure.Numerics.Fluents[fluent].Name.ToString())));

    private string Exact(Expression expression, string state)
    {
        UsesFractions = true;
        return expression switch
        {
            FluentExpression fluent => Invariant($"{state}Exact{fluent.Fluent}"),
            BinaryExpression binary => $"({Exact(binary.Left, state)} {"+-*/"[(int)binary.Operation]} {Exact(binary.Right, state)})",
            _ => Invariant($"Ratio({((ConstantExpression)expression).Value.Numerator}, {((ConstantExpression)expression).Value.Denominator})"),
        };
    }
}
