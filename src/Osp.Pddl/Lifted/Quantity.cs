using Osp.Model.Numeric;
using Osp.Pddl.Text;

namespace Osp.Pddl.Lifted;

/// <summary>A numeric expression as the user wrote it.</summary>
internal abstract record Quantity
{
    /// <summary>This and all that is inside it.</summary>
    public IEnumerable<Quantity> Descendants()
    {
        for (Stack<Quantity> open = new([this]); open.Count > 0;)
        {
            Quantity next = open.Pop();
            yield return next;
            foreach (Quantity operand in next is Operation operation ? operation.Operands : [])
                open.Push(operand);
        }
    }

    public sealed record Number(decimal Value) : Quantity;

    /// <summary>A function, by its index in the domain or as <see cref="LiftedFunction.TotalCost"/>, applied to arguments.</summary>
    public sealed record Call(int Function, ImmutableArray<Term> Arguments) : Quantity;

    /// <summary>One or more operands, combined from the left. A negation is a subtraction from zero.</summary>
    public sealed record Operation(Arithmetic Kind, ImmutableArray<Quantity> Operands) : Quantity;

    /// <summary><c>(is-violated NAME)</c>, which only a metric reads.</summary>
    public sealed record Violations(string Name) : Quantity;

    /// <summary><c>(total-time)</c>, which only a metric reads.</summary>
    public sealed record StepCount : Quantity;
}

internal enum UpdateKind
{
    Increase,
    Decrease,
    Assign,
    ScaleUp,
    ScaleDown,
}

/// <summary>For each binding of the variables under which the condition holds, changes a fluent.</summary>
internal sealed record LiftedUpdate(ImmutableArray<Parameter> Variables, Formula Condition, UpdateKind Kind, Quantity.Call Target, Quantity Amount, SourceSpan Span)
{
    /// <summary>In the order of <see cref="UpdateKind"/>.</summary>
    public static ImmutableArray<string> Keywords { get; } = ["increase", "decrease", "assign", "scale-up", "scale-down"];

    /// <summary>Whether it adds up with others of its sort in one step.</summary>
    public bool IsAdditive => Kind is UpdateKind.Increase or UpdateKind.Decrease;
}

/// <summary>A preference, with one instance for each binding of the variables. One without a name has the empty one.</summary>
internal sealed record LiftedPreference(string Name, ImmutableArray<Parameter> Variables, Formula Condition);

/// <summary>The utility of ending in a state where a formula holds.</summary>
internal sealed record FormulaUtility(Formula Condition, int SlotCount, decimal Value, SourceSpan Span);

internal sealed record LiftedMetric(bool Maximizes, Quantity Value, SourceSpan Span)
{
    /// <summary>Whether it is <c>minimize (total-cost)</c>, which beside <c>:utility</c> only switches costs on.</summary>
    public bool IsPlainCost => !Maximizes && Value is Quantity.Call { Function: LiftedFunction.TotalCost };
}
