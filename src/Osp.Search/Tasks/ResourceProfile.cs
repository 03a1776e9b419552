using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Search.Tasks;

/// <summary>What the allowed operators do to one resource, as far as that makes it a budget.</summary>
internal struct ResourceProfile(long atEnd)
{
    private bool _rises;
    private bool _isIrregular;

    /// <summary>The lowest level that an operator which lowers it can leave.</summary>
    private long _lowest = long.MaxValue;

    /// <summary>The highest such level that a guard insists on.</summary>
    private long _strictest = long.MinValue;

    /// <summary>The amounts that all operators use, added up.</summary>
    public double TotalUse { get; private set; }

    /// <summary>Whether an operator has an upper limit on it.</summary>
    public bool IsTwoSided { get; private set; }

    /// <summary>Whether it only falls, and only so far. The bounds may then price it.</summary>
    public readonly bool IsBudget => !_rises && Floor != long.MinValue;

    /// <summary>Whether it is nothing but a cost function with a bound, so that it can be the main cost.</summary>
    public readonly bool IsPlainBudget => IsBudget && !_isIrregular && _strictest <= Floor && Floor != long.MaxValue;

    private readonly long Floor => Math.Max(atEnd, _lowest);

    /// <summary>The least that a use takes off a resource that never rises.</summary>
    public static long Amount(in ResourceUse use) => use.Sets ? Math.Min(use.AtLeast - use.Change, OspTask.MaxMagnitude) : -use.Change;

    public void Add(in ResourceUse use)
    {
        IsTwoSided |= use.AtMost != long.MaxValue;
        _rises |= use.Sets ? use.Change > use.AtLeast : use.Change > 0;
        _isIrregular |= IsTwoSided || use.Sets || (use.Change == 0 && use.AtLeast > atEnd);
        if (_rises || (use.Change == 0 && !use.Sets))
            return;
        long left = use.Sets ? use.Change : use.AtLeast == long.MinValue ? long.MinValue : use.AtLeast + use.Change;
        (_lowest, _strictest, TotalUse) = (Math.Min(_lowest, left), Math.Max(_strictest, left), TotalUse + Amount(use));
    }

    /// <summary>The most that the rest of a plan can use of a budget at some level, or -1 if the level is too low to end with.</summary>
    public readonly long Room(long level) => level < atEnd ? -1 : level < Floor ? 0 : (long)Math.Min((ulong)(level - Floor), long.MaxValue);
}
