using Osp.Model.Numeric;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Writes a proven gauge as a resource, shifted so that its level is what is left.</summary>
internal sealed class ResourceEncoder
{
    private readonly Gauge _gauge;
    private readonly int _index;
    private readonly long _shift;
    private readonly bool _guardsEnd;

    public ResourceEncoder(Gauge gauge, int index, TermTable terms, TranslateOptions options)
    {
        (_gauge, _index) = (gauge, index);
        Rational factor = gauge.Sign * gauge.Scale;
        LinearForm limits = new(default, Array.FindAll(gauge.Limits, limit => !terms[limit.Term].IsPinned));
        long offset = limits.IsConstant && gauge.Sign < 0 ? -Floor() : 0;
        _shift = Fractions.Whole((terms.StartOf(limits) * factor) + offset);
        Level = LinearForm.Sum(gauge.Form, limits).Times(factor) with { Constant = offset };
        IsBudget = gauge.Uses.Values.All(use => use is { Sets: false, Change: <= 0 });
        Resource = new Resource(terms.NameOf(gauge.Form.Summands[0].Term), Fractions.Whole(terms.StartOf(Level)), Shift(gauge.AtEnd.AtLeast));

        // No plan comes back from below what the goal asks of a budget.
        _guardsEnd = IsBudget && gauge.AtEnd.AtLeast != long.MinValue && !options.KeepIrrelevant;
    }

    public Resource Resource { get; }

    /// <summary>The level in any state, from fluents and static limits.</summary>
    public LinearForm Level { get; }

    /// <summary>Whether no operator raises it.</summary>
    public bool IsBudget { get; }

    /// <summary>The levels in one of the fluent that the resource is named after.</summary>
    public Rational UnitsPerOne => _gauge.Form.Summands[0].Factor * _gauge.Form.Summands[0].Factor.Sign * _gauge.Scale;

    public bool MayRoundDown => _gauge.MayRoundDown;

    public IEnumerable<(AtomOperator Action, ResourceUse Use)> Uses => _gauge.Uses.Select(pair => (pair.Key, Encode(pair.Value)));

    private ResourceUse Encode(ResourceUse use) => new(
        _index,
        use.Sets ? Shift(use.Change) : use.Change,
        Shift(_guardsEnd && use.Change < 0 ? Math.Max(use.AtLeast, _gauge.AtEnd.AtLeast - use.Change) : use.AtLeast),
        Shift(use.AtMost),
        use.Sets);

    private long Shift(long level) => level is long.MinValue or long.MaxValue ? level : Magnitudes.Checked(checked(level + _shift));

    /// <summary>What the goal asks for, or else the lowest level that a guarded step leaves.</summary>
    private long Floor() => _gauge.AtEnd.AtLeast != long.MinValue
        ? _gauge.AtEnd.AtLeast
        : _gauge.Uses.Values.Where(use => use is { AtLeast: not long.MinValue, Sets: false }).Select(use => use.AtLeast + Math.Min(0, use.Change)).DefaultIfEmpty().Min();
}
