using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Search.Tasks;

/// <summary>Turns the utility of facts into that of a plan, by taking off the penalties of its path; and a bound on the one into a bound on the other.</summary>
/// <remarks>
/// Operators with a negative penalty may add more. If each of them uses a budget, that has a limit: every budget gets a price at which
/// it pays for the gains assigned to it, and the rest of a plan gains at most the price of all that is left.
/// </remarks>
internal sealed class PathValue(OspTask task, Situation situation, CostModel costs, Labels labels)
{
    /// <summary>The utility of a plan that can be improved for ever, and the bound where none is known.</summary>
    public const long Unlimited = long.MaxValue;

    private readonly double[] _prices = new double[labels.Capacity];
    private double _mainPrice;
    private long _variableGain;

    /// <summary>Whether the rest of a plan can have a negative sum of penalties.</summary>
    public bool HasGains { get; private set; }

    /// <summary>Whether no limit on the gains is known, so that nothing bounds a plan's utility.</summary>
    public bool IsUnlimited { get; private set; }

    /// <summary>The utility of a plan that ends in a state, from that of its facts.</summary>
    /// <exception cref="OverflowException">The penalties pass <see cref="OspTask.MaxMagnitude"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Net(long utility, ReadOnlySpan<ulong> state, long cost)
    {
        long gain = labels.HasGain ? labels.Of(state)[0] : 0;
        return gain == Labels.Endless ? Unlimited : utility + Magnitudes.Checked(gain - (costs.Weight * cost));
    }

    /// <summary>At least the utility of every plan through a state, from such a bound on its last facts, which is at most the task's maximum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long UpperBound(long utility, ReadOnlySpan<ulong> state, long cost) => HasGains ? WithGains(Net(utility, state, cost), state, cost) : Net(utility, state, cost);

    /// <summary>Prices the budgets, which depends on how much there is of each at the start.</summary>
    public void Refresh(ReadOnlySpan<ulong> start)
    {
        _variableGain = costs.HasVariablePenalties ? task.Structure.Numerics.MostVariableGain : 0;
        (_mainPrice, HasGains, IsUnlimited) = (0, _variableGain > 0, _variableGain == NumericModel.Unlimited);
        if (!labels.HasGain)
            return;
        _prices.AsSpan().Clear();
        for (int action = 0; action < task.Operators.Length; action++)
        {
            if (!situation.IsForbidden(action) && labels.Penalty(action) is < 0 and long penalty)
                (HasGains, IsUnlimited) = (true, !TryCharge(action, -penalty, start) || IsUnlimited);
        }
    }

    /// <summary>Assigns an operator's gain to the budget that allows the operator least often.</summary>
    private bool TryCharge(int action, double gain, ReadOnlySpan<ulong> start)
    {
        double fewest = costs.IsBounded && costs[action] > 0 ? (double)costs.Bound / costs[action] : double.PositiveInfinity;
        int scarcest = -1;
        foreach (int budget in labels.Budgets)
        {
            if (labels.Amount(action, budget) is > 0 and long amount && (double)labels.Room(start, budget) / amount is var times && times < fewest)
                (scarcest, fewest) = (budget, times);
        }

        if (double.IsPositiveInfinity(fewest))
            return false;
        ref double price = ref scarcest < 0 ? ref _mainPrice : ref _prices[scarcest];
        price = Math.Max(price, gain / (scarcest < 0 ? costs[action] : labels.Amount(action, scarcest)));
        return true;
    }

    private long WithGains(long net, ReadOnlySpan<ulong> state, long cost)
    {
        if (IsUnlimited)
            return Unlimited;
        double gains = _variableGain + (_mainPrice * Math.Max(0, costs.Bound - cost));
        foreach (int budget in labels.Budgets)
            gains += _prices[budget] * labels.Room(state, budget);

        // Rounding must never bring the bound below its exact value.
        gains *= 1 + 1e-12;
        return gains >= OspTask.MaxMagnitude || net > Unlimited - (long)gains ? Unlimited : net + (long)gains;
    }
}
