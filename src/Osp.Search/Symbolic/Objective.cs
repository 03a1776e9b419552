using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

/// <summary>The utilities and the hard goal on sets of states. Both are held as losses: what a value falls short of its variable's best.</summary>
internal sealed class Objective
{
    // Above any sum of true losses, and two of it do not overflow.
    private const ulong MissesGoal = 1UL << 62;

    // The most distinct sums of losses that Better tells apart, and so the most nodes on a level of its set.
    private const ulong Resolution = 1024;

    private readonly OspTask _task;
    private readonly StateEncoding _encoding;
    private readonly Forest _forest;
    private readonly ulong[][] _losses;
    private readonly long _leastUtility;

    public Objective(OspTask task, StateEncoding encoding, Forest forest)
    {
        (_task, _encoding, _forest) = (task, encoding, forest);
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
            Digit digit = _encoding.Digits[level];
            int prefix = state[digit.Variable], value = 0;
            loss = LeastLoss(set, level, prefix);
            while (_forest.Child(set, value) == Forest.Empty || LossThrough(set, level, prefix, value) != loss)
                value++;
            state[digit.Variable] += value * digit.Weight;
            set = _forest.Child(set, value);
        }

        return state;
    }

    /// <summary>All goal states with more than a utility, which is below the maximum. Where losses must be rounded, some more goal states too.</summary>
    public int Better(long utility)
    {
        ulong slack = (ulong)(_task.MaxUtility - Math.Max(utility + 1, _leastUtility));
        ulong unit = (slack / Resolution) + 1;
        Dictionary<(int, ulong), int> known = [];
        return Within(0, slack / unit);

        int Within(int position, ulong allowed)
        {
            if (position == _losses.Length)
                return Forest.Terminal;
            if (known.TryGetValue((position, allowed), out int set))
                return set;
            int variable = _encoding.Order[position];
            ulong[] losses = _losses[variable];
            return known[(position, allowed)] = _encoding.Branch(_forest, variable, value =>
                losses[value] == MissesGoal || losses[value] / unit > allowed ? Forest.Empty : Within(position + 1, allowed - (losses[value] / unit)));
        }
    }

    // The prefix is the part of the variable's value that its digits above this level have fixed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong LeastLoss(int set, int level, int prefix)
    {
        if (set == Forest.Terminal)
            return 0;
        if (_forest.TryRecall(Operation.Loss, set, prefix, out long known))
            return (ulong)known;
        ulong least = MissesGoal;
        for (uint rest = _forest.Values(set); rest != 0 && least != 0; rest &= rest - 1)
            least = Math.Min(least, LossThrough(set, level, prefix, BitOperations.TrailingZeroCount(rest)));
        _forest.Remember(Operation.Loss, set, prefix, (long)least);
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong LossThrough(int set, int level, int prefix, int value)
    {
        Digit digit = _encoding.Digits[level];
        int child = _forest.Child(set, value);
        return digit.IsLast
            ? _losses[digit.Variable][prefix + value] + LeastLoss(child, level + 1, 0)
            : LeastLoss(child, level + 1, prefix + (value * digit.Weight));
    }
}
