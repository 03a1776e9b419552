using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Numerics;

internal enum TermKind
{
    /// <summary>A function's term that no action changes.</summary>
    Static,

    Fluent,

    /// <summary>Is 1 once a fluent that starts with no value has been given one.</summary>
    HasValue,

    Product,
    Quotient,

    /// <summary>The violations of the preferences of one name.</summary>
    Violations,

    Steps,
}

/// <summary>Something that a <see cref="LinearForm"/> has multiples of.</summary>
internal sealed class GroundTerm(TermKind kind)
{
    public TermKind Kind { get; } = kind;

    /// <summary>The function and its objects, for the first three kinds.</summary>
    public GroundAtom Atom { get; init; }

    /// <summary>The preference's name, for violations.</summary>
    public string Preference { get; init; } = "";

    public Rational Start { get; init; }

    /// <summary>The two operands of a product or a quotient.</summary>
    public LinearForm[] Operands { get; init; } = [];

    /// <summary>For a fluent that starts with no value, the term that says whether it has one; otherwise -1.</summary>
    public int HasValue { get; init; } = -1;

    /// <summary>For a static term, whether its value went into something else than the start level of a resource.</summary>
    public bool IsPinned { get; set; }

    /// <summary>What one more of it at the end adds to a plan's utility.</summary>
    public Rational Worth { get; set; }
}

/// <summary>Numbers the terms of a task's numeric expressions.</summary>
internal sealed class TermTable(LiftedProblem problem)
{
    private readonly List<GroundTerm> _terms = [];
    private readonly Dictionary<(TermKind, LinearForm, LinearForm), int> _compounds = [];

    public int Count => _terms.Count;

    public GroundTerm this[int term] => _terms[term];

    public int Add(GroundTerm term)
    {
        _terms.Add(term);
        return _terms.Count - 1;
    }

    /// <summary>Puts the values of the static terms in their place.</summary>
    public LinearForm Fold(LinearForm form, bool pins = true)
    {
        if (!Array.Exists(form.Summands, IsStatic))
            return form;
        LinearForm statics = StaticPart(form);
        if (pins)
            Pin(statics.Summands);
        return new LinearForm(form.Constant + StartOf(statics), Array.FindAll(form.Summands, summand => !IsStatic(summand)));
    }

    public LinearForm StaticPart(LinearForm form) => new(default, Array.FindAll(form.Summands, IsStatic));

    public void Pin(IEnumerable<Summand> statics)
    {
        foreach (Summand summand in statics)
            _terms[summand.Term].IsPinned = true;
    }

    /// <summary>The value at the start of a form without products and quotients.</summary>
    public Rational StartOf(LinearForm form) => form.Summands.Aggregate(form.Constant, (sum, summand) => sum + (summand.Factor * _terms[summand.Term].Start));

    public LinearForm Multiply(LinearForm left, LinearForm right)
    {
        if (!left.IsConstant && !right.IsConstant)
            (left, right) = (Fold(left), Fold(right));
        return left.IsConstant ? right.Times(left.Constant) : right.IsConstant ? left.Times(right.Constant) : Compound(TermKind.Product, left, right);
    }

    /// <summary>The divisor is folded, and is not the constant zero.</summary>
    public LinearForm Divide(LinearForm left, LinearForm divisor) => divisor.IsConstant ? left.Times(1 / divisor.Constant) : Compound(TermKind.Quotient, Fold(left), divisor);

    public GroundName NameOf(int term)
    {
        GroundAtom atom = _terms[term].Atom;
        string function = new PddlPrinter(problem).FunctionName(atom.Symbol);
        ImmutableArray<string> arguments = [.. atom.Arguments.Select(index => problem.Objects[index].Name)];
        return _terms[term].Kind == TermKind.HasValue ? new GroundName("has-value", arguments.Insert(0, function)) : new GroundName(function, arguments);
    }

    private bool IsStatic(Summand summand) => _terms[summand.Term].Kind == TermKind.Static;

    private LinearForm Compound(TermKind kind, LinearForm left, LinearForm right)
    {
        if (!_compounds.TryGetValue((kind, left, right), out int term))
            _compounds[(kind, left, right)] = term = Add(new GroundTerm(kind) { Operands = [left, right] });
        return LinearForm.Of(term);
    }
}
