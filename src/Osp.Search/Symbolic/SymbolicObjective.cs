using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The utilities and the hard goal on sets of states. Both are held as losses: what a value falls short of its variable's best.</summary>
internal sealed class SymbolicObjective
{
    // Above any sum of true losses, and two of it do not overflow.
    private const ulong MissesGoal = 1UL << 62;

    // The most distinct sums of losses that the goal sets tell apart, and so the most nodes on a level of one.
    private const ulong Resolution = 1024;

    private readonly OspTask _task;
    private readonly StateEncoding _encoding;
    private readonly MddManager _mdds;
    private readonly ulong[][] _losses;
    private readonly long _leastUtility;

    // The parts of the goal sets, by position in the variable order and the rounded loss still allowed there.
    private readonly Dictionary<(int, ulong), int> _goalParts = [];

    public SymbolicObjective(OspTask task, StateEncoding encoding, MddManager mdds)
    {
        (_task, _encoding, _mdds) = (task, encoding, mdds);
        _losses = new ulong[task.Variables.Length][];
        _leastUtility = task.ConstantUtility;
        for (int variable = 0; variable < _losses.Length; variable++)
        {
            long[] utilities = [.. task.UtilitiesOf(variable)];
            long best = utilities.Max();
            _losses[variable] = Array.ConvertAll(utilities, utility => (ulong)(best - utility));
            _leastUtility += utilities.Min();
        }

        foreach (Fact goal in task.Goal)
        {
            ulong[] losses = _losses[goal.Variable];
            for (int value = 0; value < losses.Length; value++)
                losses[value] = value == goal.Value ? losses[value] : MissesGoal;
        }
    }

    /// <summary>The goal state of most utility in a set that is not empty, if that is more than <paramref name="utility"/>.</summary>
    public int[]? BestAbove(int set, long utility)
    {
        ulong loss = LeastLoss(set, 0, 0);
        if (loss == MissesGoal || _task.MaxUtility - (long)loss <= utility)
            return null;

        int[] state = new int[_losses.Length];
        for (int level = 0; level < _encoding.Digits.Length; level++)
        {
            VariableDigit digit = _encoding.Digits[level];
            int prefix = state[digit.Variable], value = 0;
            loss = LeastLoss(set, level, prefix);
            while (_mdds.Child(set, value) == MddManager.Empty || LossThrough(set, level, prefix, value) != loss)
                value++;
            state[digit.Variable] += value * digit.Weight;
            set = _mdds.Child(set, value);
        }

        return state;
    }

    /// <summary>The backward search's start: all goal states that may beat an incumbent below the maximum. Where losses must be rounded, some more too.</summary>
    /// <remarks>The sets of an earlier call can no longer be made.</remarks>
    public StartSet[] GoalSets(CostLimits limits, long incumbent)
    {
        _goalParts.Clear();
        ulong slack = (ulong)(_task.MaxUtility - Math.Max(incumbent + 1, _leastUtility));
        ulong divisor = limits.IsNetBenefit ? CommonDivisor() : 1, unit = divisor * ((slack / divisor / Resolution) + 1);
        if (!limits.IsNetBenefit)
            return [new StartSet(0, () => GoalStates(0, slack / unit, unit))];

        return [.. RoundedLosses(slack / unit, unit)
            .GroupBy(loss => limits.EntryCost(incumbent, (long)(loss * unit)))
            .Select(losses => new StartSet(losses.Key, () => GoalStates(0, losses.Max(), unit)))];
    }

    /// <summary>To be called when a collection renumbers the sets.</summary>
    public void ForgetSets() => _goalParts.Clear();

    private int GoalStates(int position, ulong allowed, ulong unit)
    {
        if (position == _losses.Length)
            return MddManager.Terminal;
        if (_goalParts.TryGetValue((position, allowed), out int set))
            return set;
        int variable = _encoding.Order[position];
        ulong[] losses = _losses[variable];
        return _goalParts[(position, allowed)] = _encoding.Branch(_mdds, variable, value =>
            losses[value] == MissesGoal || losses[value] / unit > allowed ? MddManager.Empty : GoalStates(position + 1, allowed - (losses[value] / unit), unit));
    }

    private ulong CommonDivisor() =>
        Math.Max(1, (ulong)_losses.SelectMany(static losses => losses).Where(static loss => loss != MissesGoal).Aggregate(BigInteger.Zero, static (divisor, loss) => BigInteger.GreatestCommonDivisor(divisor, loss)));

    /// <summary>The sums of rounded losses that goal states have, rising.</summary>
    private IEnumerable<ulong> RoundedLosses(ulong most, ulong unit)
    {
        HashSet<ulong> sums = [0];
        foreach (ulong[] losses in _losses.Where(static losses => losses.AsSpan().ContainsAnyExcept(0UL)))
        {
            ulong[] rounded = [.. losses.Where(static loss => loss != MissesGoal).Select(loss => loss / unit).Distinct()];
            sums = [.. sums.SelectMany(_ => rounded, static (sum, loss) => sum + loss).Where(sum => sum <= most)];
        }

        return sums.Order();
    }

    // The prefix is the part of the variable's value that its digits above this level have fixed.
    [MethodImpl(Jit.AggressiveOptimization)]
    private ulong LeastLoss(int set, int level, int prefix)
    {
        if (set == MddManager.Terminal)
            return 0;
        if (_mdds.TryRecall(MddOperation.Loss, set, prefix, out long known))
            return (ulong)known;
        ulong least = MissesGoal;
        for (uint rest = _mdds.Values(set); rest != 0 && least != 0; rest &= rest - 1)
            least = Math.Min(least, LossThrough(set, level, prefix, BitOperations.TrailingZeroCount(rest)));
        _mdds.Remember(MddOperation.Loss, set, prefix, (long)least);
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong LossThrough(int set, int level, int prefix, int value)
    {
        VariableDigit digit = _encoding.Digits[level];
        int child = _mdds.Child(set, value);
        return digit.IsLast
            ? _losses[digit.Variable][prefix + value] + LeastLoss(child, level + 1, 0)
            : LeastLoss(child, level + 1, prefix + (value * digit.Weight));
    }
}
