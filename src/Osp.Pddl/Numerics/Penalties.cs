using Osp.Model.Numeric;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Spreads the metric over the operators: each one's penalty is minus what it does to the metric, in the user's numbers.</summary>
internal sealed class Penalties
{
    // The finest unit that is tried where no denominator is known. It leaves nine digits before the point.
    private const long FinestUnit = 1_000_000_000;

    // Each number from 1 to 16 divides it.
    private const long SmallDivisors = 720_720;

    private readonly AtomTask _task;
    private readonly TermTable _terms;
    private readonly FieldRanges _ranges;
    private readonly HashSet<int> _limitedGains = [];
    private readonly Dictionary<AtomOperator, Rational> _repaid = [];

    public Penalties(AtomTask task, NumericTask numbers, FieldEncoder fields)
    {
        (_task, _terms, _ranges) = (task, numbers.Terms, fields.Ranges);
        MostVariableGain = default(Rational);
        foreach (AtomOperator action in task.Operators)
        {
            foreach (AtomUpdate update in Counted(action).Where(update => !IsFixed(update) && !_ranges.IsNeverPositive(GainOf(update), action)))
            {
                // All that happens to this field becomes variable, so that the gains add up to no more than its range.
                if (_limitedGains.Add(update.Term))
                    MostVariableGain += fields.IndexOf(update.Term) < 0 ? null : Width(_ranges[update.Term].Times(_terms[update.Term].Worth));
            }
        }

        if (MostVariableGain is null)
            _limitedGains.Clear();
        FindSingleGains();
    }

    /// <summary>Null where no limit is known.</summary>
    public Rational? MostVariableGain { get; }

    /// <summary>Gains that come with making a literal true for good, and so are utilities of that literal.</summary>
    public List<(int Literal, Rational Gain)> SingleGains { get; } = [];

    public Rational FixedPart(AtomOperator action) =>
        Counted(action).Where(IsConstant).Aggregate(_repaid.TryGetValue(action, out Rational repaid) ? repaid : default, (sum, update) => sum - GainOf(update).Constant);

    public IEnumerable<(AtomUpdate Update, LinearForm Amount)> VariableParts(AtomOperator action) =>
        Counted(action).Where(update => !IsConstant(update)).Select(update => (update, GainOf(update).Times(-1)));

    /// <summary>The number of units in one that makes every penalty and each of some other numbers whole, as far as that can be known.</summary>
    public long UnitsPerOne(IEnumerable<Rational> others)
    {
        long units = others.Concat(SingleGains.Select(gain => gain.Gain)).Concat(_task.Operators.Select(FixedPart)).Select(number => number.Denominator).Aggregate(1L, Fractions.Lcm);
        bool isOpen = false;
        foreach ((_, LinearForm amount) in _task.Operators.SelectMany(VariableParts))
        {
            long denominator = _ranges.DenominatorOf(amount);
            isOpen |= denominator == 0;
            units = denominator != 0 ? Fractions.Lcm(units, denominator) : DenominatorsIn(amount).Aggregate(units, Fractions.Lcm);
        }

        for (long seed = isOpen ? SeedOfDenominators() : 1; seed > 1 && units <= FinestUnit / seed;)
            units *= seed;
        return units;
    }

    private static Rational? Width(Interval range) => range.High - range.Low;

    private static bool IsFixed(AtomUpdate update) => update is { IsConditional: false, Adds: true, Value.IsConstant: true };

    private static IEnumerable<long> DenominatorsIn(LinearForm form) => form.Summands.Select(summand => summand.Factor.Denominator).Append(form.Constant.Denominator);

    private bool IsConstant(AtomUpdate update) => IsFixed(update) && !_limitedGains.Contains(update.Term);

    private IEnumerable<AtomUpdate> Counted(AtomOperator action) => action.Numbers!.Updates.Where(update => _terms[update.Term].Worth.Sign != 0);

    private LinearForm GainOf(AtomUpdate update) => update.Change.Times(_terms[update.Term].Worth);

    /// <summary>A number whose powers hold the denominators that repeated multiplication makes.</summary>
    private long SeedOfDenominators()
    {
        GroundTerm[] terms = [.. Enumerable.Range(0, _terms.Count).Select(term => _terms[term]).Where(term => term.Kind != TermKind.Static)];
        return _task.Operators.SelectMany(action => action.Numbers!.Updates).Select(update => update.Value).Concat(terms.SelectMany(term => term.Operands))
            .SelectMany(DenominatorsIn).Concat(terms.Select(term => term.Kind == TermKind.Quotient ? SmallDivisors : term.Start.Denominator)).Distinct()
            .Aggregate(1L, (seed, next) => next <= FinestUnit / seed ? Fractions.Lcm(seed, next) : seed);
    }

    private void FindSingleGains()
    {
        List<AtomOperator> gainers = _task.Operators.FindAll(action => GainLeft(action).Sign > 0);
        if (gainers.Count == 0)
            return;
        var achievers = _task.Operators.SelectMany(action => action.Effects, (action, effect) => (action, effect)).ToLookup(pair => pair.effect.Literal);
        HashSet<int> tried = [];
        foreach (AtomOperator gainer in gainers)
        {
            foreach (int literal in gainer.Effects.Select(effect => effect.Literal))
            {
                int opposite = Literals.Negate(literal);
                if (GainLeft(gainer).Sign <= 0 || !tried.Add(literal) || achievers.Contains(opposite)
                    || _task.Atoms[Literals.AtomOf(literal)] is not { IsBasicFact: true, IsVarying: false } atom || atom.IsInitial != Literals.IsNegative(literal)
                    || !achievers[literal].All(pair => !pair.effect.IsConditional && pair.action.Preconditions.Has(opposite)))
                {
                    continue;
                }

                Rational gain = achievers[literal].Max(pair => GainLeft(pair.action));
                SingleGains.Add((literal, gain));
                foreach (AtomOperator action in achievers[literal].Select(pair => pair.action))
                    _repaid[action] = gain + (_repaid.TryGetValue(action, out Rational earlier) ? earlier : default);
            }
        }
    }

    /// <summary>An operator's constant gain apart from preferences, whose weights may change.</summary>
    private Rational GainLeft(AtomOperator action) => Counted(action)
        .Where(update => IsConstant(update) && _terms[update.Term].Kind == TermKind.Violations)
        .Aggregate(-FixedPart(action), (gain, update) => gain - GainOf(update).Constant);
}
