using Osp.Model.Numeric;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>
/// A linear combination of fluents that conditions compare with constants, and so a candidate for a resource.
/// Its level is the combination times <see cref="Sign"/> and <see cref="Scale"/>, which is always whole.
/// </summary>
/// <param name="form">Without a constant; its first factor is 1.</param>
internal sealed class Gauge(LinearForm form)
{
    private const long NoFloor = long.MinValue, NoCeiling = long.MaxValue;

    public LinearForm Form { get; } = form;

    /// <summary>The comparisons that read it, by atom.</summary>
    public Dictionary<int, AtomComparison> Comparisons { get; } = [];

    /// <summary>What operators add to the combination, or set it to.</summary>
    public List<(AtomOperator Action, Rational Amount, bool Sets)> Changes { get; } = [];

    /// <summary>The literals on it in preconditions and, with no operator, in the goal.</summary>
    public List<(AtomOperator? Action, int Literal)> Guards { get; } = [];

    /// <summary>Why it is no resource, as a clause; null while it may be one.</summary>
    public string? Obstacle { get; set; }

    /// <summary>1 where more of the combination is better, and -1 where less is.</summary>
    public int Sign { get; private set; } = 1;

    public long Scale { get; private set; } = 1;

    /// <summary>The static terms that every comparison adds to the combination.</summary>
    public Summand[] Limits { get; set; } = [];

    /// <summary>What each operator asks of the level and does to it. The resource's index is not filled in.</summary>
    public Dictionary<AtomOperator, ResourceUse> Uses { get; private set; } = [];

    /// <summary>What the goal asks of the level.</summary>
    public ResourceUse AtEnd { get; private set; } = new(0, 0);

    /// <summary>Whether no guard tells a level from one that is higher by a part of a unit.</summary>
    public bool MayRoundDown => Guards.TrueForAll(guard => Comparisons[Literals.AtomOf(guard.Literal)].Signs == (Sign > 0 ? Signs.Zero | Signs.Positive : Signs.Positive)
        && Literals.IsNegative(guard.Literal) == Sign < 0);

    /// <summary>Works out the unit and the uses, in the direction in which most guards ask for enough.</summary>
    /// <exception cref="OverflowException">The numbers have no common unit that fits.</exception>
    public void Measure(TermTable terms)
    {
        IEnumerable<Rational> numbers = Changes.Select(change => change.Amount).Concat(Comparisons.Values.Select(comparison => comparison.Form.Constant))
            .Concat(Limits.Select(limit => limit.Factor * terms[limit.Term].Start)).Append(terms.StartOf(Form));
        Scale = numbers.Aggregate(1L, (scale, number) => Fractions.Lcm(scale, number.Denominator));
        Fractions.Whole(terms.StartOf(Form) * Scale);
        foreach ((AtomOperator action, Rational amount, bool sets) in Changes)
            Uses[action] = new ResourceUse(0, Fractions.Whole(amount * Scale), Sets: sets);
        foreach ((AtomOperator? action, int literal) in Guards)
        {
            if (action is null)
                AtEnd = Narrow(AtEnd, literal);
            else
                Uses[action] = Narrow(Uses.TryGetValue(action, out ResourceUse use) ? use : new ResourceUse(0, 0), literal);
        }

        if (Uses.Values.Append(AtEnd).Sum(use => (use.AtLeast == NoFloor ? 0 : 1) - (use.AtMost == NoCeiling ? 0 : 1)) < 0)
            Reverse();
    }

    /// <summary>Takes the other direction as the better one.</summary>
    public void Reverse()
    {
        Sign = -Sign;
        AtEnd = Reversed(AtEnd);
        Uses = Uses.ToDictionary(pair => pair.Key, pair => Reversed(pair.Value));
    }

    private static ResourceUse Reversed(ResourceUse use) =>
        use with { Change = -use.Change, AtLeast = use.AtMost == NoCeiling ? NoFloor : -use.AtMost, AtMost = use.AtLeast == NoFloor ? NoCeiling : -use.AtLeast };

    private ResourceUse Narrow(ResourceUse use, int literal)
    {
        AtomComparison comparison = Comparisons[Literals.AtomOf(literal)];
        long least = Fractions.Whole(-comparison.Form.Constant * Scale) + (comparison.Signs == Signs.Positive ? 1 : 0);
        if (Literals.IsNegative(literal))
            return use with { AtMost = Math.Min(use.AtMost, least - 1) };
        return use with { AtLeast = Math.Max(use.AtLeast, least), AtMost = comparison.Signs == Signs.Zero ? Math.Min(use.AtMost, least) : use.AtMost };
    }
}
