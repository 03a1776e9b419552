using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>Turns losses, penalties and costs into 16-bit numbers, with a vector lane for each choice of what the budgets are worth in utility.</summary>
/// <remarks>
/// A state's loss is M minus its utility. A plan that uses at most b of a budget, and whose loss and penalties are at most A, has at any price p
/// loss + penalties + p * use at most A + p * b; with several budgets each has its price. The left side is rounded down and the right side, the
/// <em>allowance</em>, up, so that stays true in a lane. Lane 0 counts the loss alone.
/// </remarks>
internal sealed class LagrangianPrices
{
    public const int Count = 16;

    /// <summary>All losses together come to this, which leaves the upper half of a lane to the costs.</summary>
    private const double LossRange = 24_000;

    /// <summary>Without a plan to go by, the penalties of so many average steps are taken to be at stake.</summary>
    private const double TypicalSteps = 200;

    private readonly TaskView _view;
    private readonly double[] _prices = new double[Count];

    /// <summary>For each of the labels' budgets, its price in each lane.</summary>
    private readonly float[] _budgetPrices;
    private readonly double _unit;
    private readonly long _range;
    private readonly long[] _best;
    private readonly long _maxUtility;

    /// <param name="view">The task.</param>
    /// <param name="cutoff">What a better plan must do.</param>
    /// <param name="stakes">What the prices and the unit go by.</param>
    /// <param name="best">For each variable, at least the utility of every value that it can reach. Losses are counted from these.</param>
    public LagrangianPrices(TaskView view, Cutoff cutoff, Stakes stakes, long[] best)
    {
        (_view, _best, _maxUtility, _budgetPrices) = (view, best, view.ConstantUtility, new float[Count * view.Labels.Budgets.Length]);
        for (int variable = 0; variable < best.Length; variable++)
            (_maxUtility, _range) = (_maxUtility + best[variable], _range + best[variable] - view.RangeOf(variable).Worst);

        // A loss beyond what a better plan may have needs no room: it saturates the lane.
        double slack = cutoff.Threshold == long.MinValue ? 0 : (double)_maxUtility - cutoff.Threshold;
        _unit = LossRange / Math.Max(1, view.Costs.HasPenalties ? StakeWithPenalties(cutoff, stakes) : Math.Max(stakes.Total, Math.Min(_range, slack)));

        // Whole units and prices make whole costs, so that no rounding weakens the bound.
        _unit = view.Costs.HasPenalties && _unit >= 1 ? Math.Floor(_unit) : _unit;

        // The price that bounds best is about what the last unit of budget earns: from half the incumbent's average up to the best single step.
        double budget = Math.Max(1, cutoff.Bound);
        double earned = cutoff.Threshold == long.MinValue ? 0 : stakes.Ordinary((double)cutoff.Threshold - view.UtilityOf(view.Start, 0));
        double low = Math.Max(earned, view.Costs.HasPenalties ? Math.Max(stakes.Greatest, LossRange / _unit / 8) : stakes.Greatest) / budget / 2;
        bool knowsBestStep = (view.Costs.IsBounded || view.HasOneCost) && !stakes.HasPriorities;
        double high = knowsBestStep ? Math.Clamp(view.Table.StepBound.Ratio, 4 * low, 32 * low) : 8 * low;
        var random = new Random(1);
        for (int lane = 1; lane < Count; lane++)
        {
            // Where penalties limit a plan, the budgets may be worth nothing.
            double price = view.Costs.HasPenalties && lane <= 3 ? 0 : _unit * low * Math.Pow(high / low, (lane - 1.0) / (Count - 2));
            price *= view.HasOneCost ? 1 : ShareOut(lane, price * budget, random);
            _prices[lane] = price >= 4 ? Math.Round(price) : price;
        }
    }

    /// <summary>Whether all lanes but the first have the same prices, and so can differ only in the order of the patterns.</summary>
    public bool AreAlike => _prices[^1] == 0 && _budgetPrices.Length == 0;

    /// <summary>The loss of ending with a fact.</summary>
    public Lanes OfFact(Fact fact) => Vector256.Create(Round(Math.Max(0, _best[fact.Variable] - _view.Utilities[_view.Facts.Number(fact)]) * _unit));

    /// <summary>A gain counts as 0 here. The allowance makes up for that.</summary>
    public Lanes OfOperator(int action)
    {
        Span<double> sums = stackalloc double[Count];
        long cost = _view.Costs[action];
        double penalty = _unit * (((double)_view.Costs.Weight * cost) + Math.Max(0, _view.Labels.Penalty(action)));
        for (int lane = 1; lane < Count; lane++)
            sums[lane] = penalty + (cost * _prices[lane]);
        ReadOnlySpan<int> budgets = _view.Labels.Budgets;
        for (int budget = 0; budget < budgets.Length; budget++)
        {
            long amount = _view.Labels.Amount(action, budgets[budget]);
            for (int lane = 1; lane < Count && amount > 0; lane++)
                sums[lane] += amount * (double)_budgetPrices[(budget * Count) + lane];
        }

        Span<ushort> lanes = stackalloc ushort[Count];
        for (int lane = 0; lane < Count; lane++)
            lanes[lane] = Round(sums[lane]);
        return Vector256.Create<ushort>(lanes);
    }

    /// <summary>For a task with one cost: the most that a plan can add up to in each lane if it beats the threshold within the budget.</summary>
    public Lanes Allowance(long threshold, long budget)
    {
        double loss = threshold == long.MinValue ? _range : Math.Clamp(_maxUtility - threshold - 1, 0, _range);
        Span<ushort> lanes = stackalloc ushort[Count];
        for (int lane = 0; lane < Count; lane++)
            lanes[lane] = Round(((loss * _unit) + (budget * _prices[lane])) * (1 + 1e-9));
        return Vector256.Create<ushort>(lanes);
    }

    /// <summary>The same for the rest of a plan from a state with labels or penalties. It is computed for each state, so in vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteAllowance(ReadOnlySpan<ulong> state, long cost, Cutoff cutoff, out Lanes allowance)
    {
        long most = _view.Paths.UpperBound(_maxUtility, state, cost);
        double slack = cutoff.Threshold == long.MinValue || most == PathValue.Unlimited ? float.MaxValue / LossRange / 2 : most > cutoff.Threshold ? (ulong)(most - cutoff.Threshold - 1) : 0;
        var loss = Vector256.Create((float)((_view.Costs.HasPenalties ? slack : Math.Min(slack, _range)) * _unit));
        Vector256<float> low = loss, high = loss;
        if (_prices[^1] != 0)
        {
            var left = Vector256.Create((double)Math.Max(0, cutoff.Bound - cost));
            low += Vector256.Narrow(left * Vector256.Create(_prices, 0), left * Vector256.Create(_prices, 4));
            high += Vector256.Narrow(left * Vector256.Create(_prices, 8), left * Vector256.Create(_prices, 12));
        }

        ReadOnlySpan<int> budgets = _view.Labels.Budgets;
        for (int budget = 0; budget < budgets.Length; budget++)
        {
            float room = _view.Labels.Room(state, budgets[budget]);
            (low, high) = (low + (room * Vector256.Create(_budgetPrices, budget * Count)), high + (room * Vector256.Create(_budgetPrices, (budget * Count) + 8)));
        }

        // No term is negative, and each adds a rounding error of at most three parts in 2^24.
        float margin = 1 + ((budgets.Length + 4) * 2e-7f);
        var full = Vector256.Create((float)ushort.MaxValue);
        allowance = Vector256.Narrow(Vector256.ConvertToInt32Native(Vector256.MinNative(low * margin, full)).AsUInt32(), Vector256.ConvertToInt32Native(Vector256.MinNative(high * margin, full)).AsUInt32());
    }

    /// <summary>What the penalties on the path to a state come to, in all lanes together. It is for ranking only.</summary>
    public int Spent(ReadOnlySpan<ulong> state, long cost) =>
        _view.Costs.HasPenalties ? (int)Math.Clamp(-(double)_view.Paths.Net(0, state, cost) * _unit * (Count - 1), -(1 << 28), 1 << 28) : 0;

    /// <summary>The most utility of a plan through a state, if all that keep within the budgets add up to at least <paramref name="sum"/> from there.</summary>
    public long UpperBound(in Lanes sum, ReadOnlySpan<ulong> state, long cost, long bound)
    {
        ReadOnlySpan<ushort> lanes = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<Lanes, ushort>(ref Unsafe.AsRef(in sum)), Count);
        ReadOnlySpan<int> budgets = _view.Labels.Budgets;
        double loss = 0;
        for (int lane = 0; lane < Count; lane++)
        {
            double worth = (bound - cost) * _prices[lane];
            for (int budget = 0; budget < budgets.Length; budget++)
                worth += _view.Labels.Room(state, budgets[budget]) * (double)_budgetPrices[(budget * Count) + lane];
            loss = Math.Max(loss, Math.Ceiling((lanes[lane] - (worth * (1 + 1e-9))) / _unit * (1 - 1e-9)));
            if (loss > _range + 0.5 && (lane == 0 || !_view.Costs.HasPenalties))
                return IEvaluator.NoPlan;
        }

        return _view.Paths.UpperBound(Math.Max(-OspTask.MaxMagnitude, _maxUtility - (long)Math.Min(loss, OspTask.MaxMagnitude)), state, cost);
    }

    private static ushort Round(double value) => (ushort)Math.Min(value, ushort.MaxValue);

    /// <summary>The most loss and penalties that a better plan can have.</summary>
    private double StakeWithPenalties(Cutoff cutoff, Stakes stakes)
    {
        long most = _view.Paths.UpperBound(_maxUtility, _view.Start, 0);
        if (cutoff.Threshold != long.MinValue && most != PathValue.Unlimited)
            return (double)most - cutoff.Threshold;
        double penalties = 0;
        for (int action = 0; action < _view.Operators.Length; action++)
            penalties += ((double)_view.Costs.Weight * _view.Costs[action]) + Math.Max(0, _view.Labels.Penalty(action));
        return stakes.Total + (TypicalSteps * penalties / Math.Max(1, _view.Operators.Length));
    }

    /// <summary>Splits what all budgets together are worth in a lane among them, and returns the main cost's share. Which binds is not known, so lanes differ.</summary>
    private double ShareOut(int lane, double worth, Random random)
    {
        ReadOnlySpan<int> budgets = _view.Labels.Budgets;
        double Draw() => lane % 2 == 0 ? 1 : Math.Pow(-Math.Log(1 - random.NextDouble()), 2);
        double main = _view.Costs.IsBounded || (_view.Costs.Weight == 0 && _view.Costs.Matters) ? Draw() : 0, all = main;
        Span<double> shares = new double[budgets.Length];
        foreach (ref double share in shares)
            all += share = main > 0 && lane % 4 == 1 ? 0 : Draw();
        for (int budget = 0; budget < budgets.Length; budget++)
            _budgetPrices[(budget * Count) + lane] = (float)(worth * shares[budget] / all / Math.Max(1, _view.Labels.Room(_view.Start, budgets[budget])));
        return main == 0 ? 0 : main / all;
    }
}
