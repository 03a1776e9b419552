using Osp.Model.Numeric;
using Osp.Pddl.Text;

namespace Osp.Pddl.Lifted;

/// <summary>An argument: an index into the problem's objects, or a variable's slot in its action, rule or goal.</summary>
internal readonly record struct Term(int Index, bool IsVariable);

/// <summary>A typed variable. Slots are unique within an action, rule or goal, and its parameters take the first ones.</summary>
/// <param name="Name">Lower case, without the question mark.</param>
/// <param name="Slot">Its place in a binding.</param>
/// <param name="Types">Indices into the domain's types; more than one for <c>either</c>.</param>
internal sealed record Parameter(string Name, int Slot, ImmutableArray<int> Types);

/// <summary>A condition. <c>imply</c> is read as a disjunction; the empty conjunction is true.</summary>
internal abstract record Formula
{
    public static Formula True { get; } = new And([]);

    /// <summary>The formulas directly inside this one.</summary>
    public ImmutableArray<Formula> Children => this switch
    {
        Not not => [not.Body],
        And and => and.Parts,
        Or or => or.Parts,
        ForAll all => [all.Body],
        Exists exists => [exists.Body],
        _ => [],
    };

    /// <summary>A predicate, by its index in the domain, applied to arguments.</summary>
    public sealed record Atom(int Predicate, ImmutableArray<Term> Arguments) : Formula;

    public sealed record Equal(Term Left, Term Right) : Formula;

    /// <summary>Holds where left minus right has one of the signs. Where either has no value, neither it nor its negation holds.</summary>
    public sealed record Compare(Signs Signs, Quantity Left, Quantity Right, SourceSpan Span) : Formula;

    public sealed record Not(Formula Body) : Formula;

    public sealed record And(ImmutableArray<Formula> Parts) : Formula;

    public sealed record Or(ImmutableArray<Formula> Parts) : Formula;

    public sealed record ForAll(ImmutableArray<Parameter> Variables, Formula Body) : Formula;

    public sealed record Exists(ImmutableArray<Parameter> Variables, Formula Body) : Formula;
}
