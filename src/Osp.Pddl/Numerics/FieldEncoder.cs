using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.FiniteDomain;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Writes the fluents that the state holds, and the expressions and conditions over them.</summary>
internal sealed class FieldEncoder
{
    private readonly TermTable _terms;
    private readonly ConditionEncoder _conditions;
    private readonly List<Fact[]> _alternatives = [];
    private readonly int[] _indices;

    public FieldEncoder(AtomTask task, NumericTask numbers, string?[] fieldReasons, ConditionEncoder conditions)
    {
        (_terms, _conditions) = (numbers.Terms, conditions);
        Ranges = new FieldRanges(task, numbers, fieldReasons);
        _indices = new int[_terms.Count];
        var fluents = ImmutableArray.CreateBuilder<Fluent>();
        for (int term = 0; term < _terms.Count; term++)
        {
            _indices[term] = fieldReasons[term] is not null && _terms[term].Operands.Length == 0 ? fluents.Count : -1;
            if (_indices[term] >= 0)
                fluents.Add(Describe(term));
        }

        Fluents = fluents.ToImmutable();
    }

    public FieldRanges Ranges { get; }

    public ImmutableArray<Fluent> Fluents { get; }

    /// <summary>A term's place among the fields, or -1.</summary>
    public int IndexOf(int term) => _indices[term];

    public ImmutableArray<FluentUpdate> UpdatesOf(AtomOperator action) =>
    [
        .. action.Numbers!.Updates.Where(update => _indices[update.Term] >= 0)
            .Select(update => new FluentUpdate(_indices[update.Term], Encode(update.Value), update.Adds, ConditionsOf(update))),
    ];

    public ImmutableArray<Fact> ConditionsOf(AtomUpdate update)
    {
        if (!update.IsConditional)
            return [];
        _conditions.Encode([update.Condition], _alternatives, limit: 1);
        return [.. _alternatives[0]];
    }

    public Expression Encode(LinearForm form)
    {
        if (form.IsConstant)
            return new ConstantExpression(form.Constant);
        Expression sum = Sum(form.Summands);
        return form.Constant.Sign == 0 ? sum : new BinaryExpression(Arithmetic.Add, sum, new ConstantExpression(form.Constant));
    }

    /// <summary>Halves the sum, so that a long one does not nest deeply.</summary>
    private Expression Sum(ReadOnlySpan<Summand> summands)
    {
        if (summands.Length > 1)
            return new BinaryExpression(Arithmetic.Add, Sum(summands.Slice(0, summands.Length / 2)), Sum(summands.Slice(summands.Length / 2)));
        (int term, Rational factor) = summands[0];
        Expression value = _terms[term].Operands is [var left, var right]
            ? new BinaryExpression(_terms[term].Kind == TermKind.Product ? Arithmetic.Multiply : Arithmetic.Divide, Encode(left), Encode(right))
            : new FluentExpression(_indices[term]);
        return factor == 1 ? value : new BinaryExpression(Arithmetic.Multiply, new ConstantExpression(factor), value);
    }

    private Fluent Describe(int term)
    {
        Fluent unknown = new(_terms.NameOf(term), _terms[term].Start);
        long denominator = Ranges.DenominatorOf(term);
        try
        {
            Fractions.Whole(unknown.Start * denominator);
            return denominator == 0 ? unknown : unknown with
            {
                Denominator = denominator,
                Least = Ranges[term].Low is { } low ? Magnitudes.Checked(Fractions.Ceiling(low * denominator)) : unknown.Least,
                Most = Ranges[term].High is { } high ? Magnitudes.Checked(Fractions.Floor(high * denominator)) : unknown.Most,
            };
        }
        catch (OverflowException)
        {
            return unknown;
        }
    }
}
