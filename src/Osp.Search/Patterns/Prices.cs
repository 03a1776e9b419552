using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Search.Engine;

namespace Osp.Search.Patterns;

/// <summary>
/// Turns losses and costs into 16-bit numbers, a lane for each price of cost in utility.
/// </summary>
/// <remarks>
/// A state's loss is M minus its utility. A plan of cost at most b and loss at most A has, at any price p,
/// loss + p * cost at most A + p * b. Losses and costs are rounded down and the allowance up, so that stays true in a lane.
/// </remarks>
internal sealed class Prices
{
    public const int Count = 16;

    /// <summary>All losses together come to this, which leaves the upper half of a lane to the costs.</summary>
    private const double LossRange = 24_000;

    private readonly double[] _prices = new double[Count];
    private readonly double _unit;
    private readonly long _range;
    private readonly long _maxUtility;

    public Prices(SearchContext context, TaskIndex index)
    {
        _maxUtility = context.Operators.MaxUtility;
        double greatest = 1;
        for (int variable = 0; variable < index.IsFollowed.Length; variable++)
        {
            long spread = context.Situation.RangeOf(variable).Spread;
            (_range, greatest) = (_range + spread, Math.Max(greatest, spread));
        }

        _unit = LossRange / Math.Max(1, _range);

        // The price that bounds best is about what the last unit of budget earns: from half the incumbent's average up to the best single step.
        double budget = Math.Max(1, context.Incumbent.Bound);
        double earned = context.Incumbent.HasPlan ? (double)context.Incumbent.Utility - StartUtility(context) : 0;
        double low = Math.Max(earned, greatest) / budget / 2;
        double high = Math.Clamp(context.Operators.StepBound.Ratio, 4 * low, 32 * low);
        for (int lane = 1; lane < Count; lane++)
        {
            double price = _unit * low * Math.Pow(high / low, (lane - 1.0) / (Count - 2));

            // Whole prices make whole costs, so that no rounding weakens the bound.
            _prices[lane] = price >= 4 ? Math.Round(price) : price;
        }
    }

    public Lanes OfLoss(long loss) => Vector256.Create(Round(loss * _unit));

    public Lanes OfCost(long cost)
    {
        Span<ushort> lanes = stackalloc ushort[Count];
        for (int lane = 0; lane < Count; lane++)
            lanes[lane] = Round(cost * _prices[lane]);
        return Vector256.Create<ushort>(lanes);
    }

    /// <summary>The most that a plan can add up to in each lane if it beats the threshold within the budget.</summary>
    public Lanes Allowance(long threshold, long budget)
    {
        double loss = threshold == long.MinValue ? _range : Math.Clamp(_maxUtility - threshold - 1, 0, _range);
        Span<ushort> lanes = stackalloc ushort[Count];
        for (int lane = 0; lane < Count; lane++)
            lanes[lane] = Round(((loss * _unit) + (budget * _prices[lane])) * (1 + 1e-9));
        return Vector256.Create<ushort>(lanes);
    }

    /// <summary>The most utility that is left if every plan within the budget adds up to at least <paramref name="sum"/>.</summary>
    public long UpperBound(in Lanes sum, long budget)
    {
        ReadOnlySpan<ushort> lanes = MemoryMarshal.CreateReadOnlySpan(in Unsafe.As<Lanes, ushort>(ref Unsafe.AsRef(in sum)), Count);
        double loss = 0;
        for (int lane = 0; lane < Count; lane++)
            loss = Math.Max(loss, (lanes[lane] - (budget * _prices[lane] * (1 + 1e-9))) / _unit * (1 - 1e-9));
        return Math.Ceiling(loss) > _range + 0.5 ? long.MinValue : _maxUtility - (long)Math.Ceiling(loss);
    }

    private static unsafe long StartUtility(SearchContext context) => context.Operators.WorthOf(context.Start).Utility;

    private static ushort Round(double value) => (ushort)Math.Min(value, ushort.MaxValue);
}
