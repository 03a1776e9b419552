using Osp.Model.Numeric;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Interval analysis: a range and a denominator for each field that hold at the start, and that every operator preserves.</summary>
internal sealed class FieldRanges
{
    private const int RoundsBeforeWidening = 3;
    private const int NarrowingRounds = 3;
    private const int MaxDenominatorRounds = 64;
    private const long MaxDenominator = 1_000_000_000_000;

    private readonly NumericTask _numbers;
    private readonly List<(AtomOperator Action, IGrouping<int, AtomUpdate> Updates)> _writes;
    private readonly long[] _denominators;
    private Interval[] _ranges;

    public FieldRanges(AtomTask task, NumericTask numbers, string?[] fieldReasons)
    {
        _numbers = numbers;
        _writes = [.. task.Operators.SelectMany(action => action.Numbers!.Updates.Where(update => fieldReasons[update.Term] is not null).GroupBy(update => update.Term), (action, updates) => (action, updates))];
        _denominators = [.. Enumerable.Range(0, numbers.Terms.Count).Select(term => numbers.Terms[term].Start.Denominator)];
        _ranges = Starts();
        FindDenominators(task.Meter);
        try
        {
            FindRanges(task.Meter);
        }
        catch (OverflowException)
        {
            _ranges = new Interval[numbers.Terms.Count];
        }
    }

    public Interval this[int term] => _ranges[term];

    /// <summary>A number whose multiple with the form is always whole; 0 if none is known.</summary>
    public long DenominatorOf(LinearForm form) =>
        form.Summands.Aggregate(form.Constant.Denominator, (known, summand) => Common(known, Product(summand.Factor.Denominator, DenominatorOf(summand.Term))));

    public long DenominatorOf(int term) => _numbers.Terms[term] switch
    {
        { Kind: TermKind.Product, Operands: var operands } => Product(DenominatorOf(operands[0]), DenominatorOf(operands[1])),
        { Kind: TermKind.Quotient } => 0,
        _ => _denominators[term],
    };

    /// <summary>Whether a form is never positive where an operator applies.</summary>
    public bool IsNeverPositive(LinearForm form, AtomOperator action)
    {
        try
        {
            return RangeOf(form, action).IsNeverPositive;
        }
        catch (OverflowException)
        {
            return false;
        }
    }

    private static long Product(long first, long second) => second != 0 && first <= MaxDenominator / second ? first * second : 0;

    private static long Common(long first, long second) => first == 0 || second == 0 ? 0 : Product(first / Rational.Gcd(first, second), second);

    private Interval[] Starts() => [.. Enumerable.Range(0, _numbers.Terms.Count).Select(term => Interval.Point(_numbers.Terms[term].Start))];

    private void FindDenominators(Meter meter)
    {
        bool changed = true;
        for (int round = 0; changed; round++)
        {
            changed = false;
            foreach (AtomUpdate update in _writes.SelectMany(write => write.Updates))
            {
                meter.Poll();
                long next = Common(_denominators[update.Term], DenominatorOf(update.Value));
                if (next != _denominators[update.Term])
                    (_denominators[update.Term], changed) = (round < MaxDenominatorRounds ? next : 0, true);
            }
        }
    }

    private void FindRanges(Meter meter)
    {
        bool changed = true;
        for (int round = 0; changed; round++)
        {
            changed = false;
            foreach ((AtomOperator action, IGrouping<int, AtomUpdate> updates) in _writes)
            {
                meter.Poll();
                Interval old = _ranges[updates.Key], next = Extend(old, action, updates);
                changed |= next != old;
                _ranges[updates.Key] = round < RoundsBeforeWidening ? next : new Interval(next.Low == old.Low ? old.Low : null, next.High == old.High ? old.High : null);
            }
        }

        for (int round = 0; round < NarrowingRounds; round++)
        {
            meter.Poll();
            Interval[] narrower = Starts();
            foreach ((AtomOperator action, IGrouping<int, AtomUpdate> updates) in _writes)
                narrower[updates.Key] = Extend(narrower[updates.Key], action, updates);
            _ranges = [.. narrower.Zip(_ranges, (next, old) => next.Intersect(old))];
        }
    }

    /// <summary>Takes in the values that an operator can give a field. An addition that never raises it cannot make a new highest value.</summary>
    private Interval Extend(Interval known, AtomOperator action, IGrouping<int, AtomUpdate> updates)
    {
        Interval before = RangeOf(updates.Key, action), added = Interval.Point(0);
        if (before.IsEmpty)
            return known;
        foreach (AtomUpdate update in updates)
        {
            Interval value = RangeOf(update.Value, action);
            if (update.Adds)
                added = added.Plus(update.IsConditional ? value.Hull(Interval.Point(0)) : value);
            else
                known = known.Hull(value);
        }

        Interval after = before.Plus(added);
        return known.Hull(new Interval(added.IsNeverNegative ? known.Low : after.Low, added.IsNeverPositive ? known.High : after.High));
    }

    private Interval RangeOf(LinearForm form, AtomOperator action) =>
        form.Summands.Aggregate(Interval.Point(form.Constant), (sum, summand) => sum.Plus(RangeOf(summand.Term, action).Times(summand.Factor)));

    /// <summary>A term's range where an operator applies.</summary>
    private Interval RangeOf(int term, AtomOperator action)
    {
        Interval range = _numbers.Terms[term] switch
        {
            { Kind: TermKind.Product, Operands: var operands } => RangeOf(operands[0], action).Times(RangeOf(operands[1], action)),
            { Kind: TermKind.Quotient, Operands: var operands } => RangeOf(operands[0], action).Times(RangeOf(operands[1], action).Inverse()),
            _ => _ranges[term],
        };
        foreach (int literal in action.Preconditions)
        {
            if (_numbers.Comparisons.TryGetValue(Literals.AtomOf(literal), out AtomComparison? guard) && guard.Form.Summands is [var only] && only.Term == term)
                range = range.Intersect(Allowed(guard, Literals.IsNegative(literal), DenominatorOf(term)));
        }

        return range;
    }

    private static Interval Allowed(AtomComparison guard, bool isNegated, long denominator)
    {
        Rational limit = -guard.Form.Constant;
        return (guard.Signs, isNegated) switch
        {
            (Signs.Zero, false) => Interval.Point(limit),
            (Signs.Zero, true) => default,
            (Signs.Positive, false) when denominator != 0 => new Interval(new Rational(Fractions.Floor(limit * denominator), denominator) + new Rational(1, denominator), null),
            (not Signs.Positive, true) when denominator != 0 => new Interval(null, new Rational(Fractions.Ceiling(limit * denominator), denominator) - new Rational(1, denominator)),
            (_, false) => new Interval(limit, null),
            _ => new Interval(null, limit),
        };
    }
}
