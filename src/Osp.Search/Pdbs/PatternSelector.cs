using Osp.Model.Packing;

namespace Osp.Search.Pdbs;

/// <summary>Some variables, and the valued variables among them whose utility counts here first.</summary>
internal sealed record Pattern(List<int> Variables, List<ValuedVariable> Owned);

/// <summary>Covers the valued variables with patterns: each grows from the most valuable variable left, by its supports and by valued variables that share them.</summary>
internal sealed class PatternSelector(StateLayout layout, List<ValuedVariable> targets)
{
    /// <summary>How another valued variable competes with a support for the pattern's bits.</summary>
    private const double JoinWeight = 0.5;

    /// <summary>A valued variable that is in the pattern anyway gets no pattern of its own if this share of its supports is there too.</summary>
    private const double OwnedCoverage = 0.4;

    private readonly List<ValuedVariable> _left = ByStake(targets);
    private readonly double[] _need = new double[layout.Fields.Length];
    private readonly bool[] _inPattern = new bool[layout.Fields.Length];

    public bool IsDone => _left.Count == 0;

    /// <summary>The next pattern, of at most so many bits unless its first variable alone has more.</summary>
    public Pattern Propose(int bits)
    {
        var pattern = new Pattern([], []);
        Array.Clear(_need);
        Array.Clear(_inPattern);
        for (ValuedVariable? own = _left[0]; ;)
        {
            int variable = own?.Variable ?? -1;
            if (own is null && !Choose(pattern, bits, out variable, out own))
                return pattern;
            if (!_inPattern[variable])
            {
                pattern.Variables.Add(variable);
                _inPattern[variable] = true;
                bits -= layout.Fields[variable].Bits;
            }

            if (own is not null)
            {
                pattern.Owned.Add(own);
                foreach (Support support in own.Supports)
                    _need[support.Variable] += own.Stake * support.Weight;
            }

            own = null;
        }
    }

    public void Accept(Pattern pattern) => _left.RemoveAll(target => pattern.Owned.Exists(owned => owned.Variable == target.Variable));

    private static List<ValuedVariable> ByStake(List<ValuedVariable> targets)
    {
        List<ValuedVariable> sorted = [.. targets];
        sorted.Sort((left, right) => left.Stake != right.Stake ? right.Stake.CompareTo(left.Stake) : left.Variable - right.Variable);
        return sorted;
    }

    private bool Choose(Pattern pattern, int bits, out int variable, out ValuedVariable? own)
    {
        (variable, own) = (-1, null);
        double best = 0;
        for (int candidate = 0; candidate < _need.Length; candidate++)
        {
            int width = layout.Fields[candidate].Bits;
            if (!_inPattern[candidate] && width <= bits && _need[candidate] / Math.Sqrt(width) is var score && score > best)
                (variable, best) = (candidate, score);
        }

        foreach (ValuedVariable target in _left)
        {
            int width = _inPattern[target.Variable] ? 0 : layout.Fields[target.Variable].Bits;
            if (width > Math.Max(bits, 0) || pattern.Owned.Exists(owned => owned.Variable == target.Variable))
                continue;
            double covered = Coverage(target);
            double score = width > 0 ? JoinWeight * target.Stake * covered * covered / Math.Sqrt(width) : covered >= OwnedCoverage ? double.MaxValue : 0;
            if (score > best)
                (variable, own, best) = (target.Variable, target, score);
        }

        return variable >= 0;
    }

    private double Coverage(ValuedVariable target)
    {
        (double inside, double all) = (0, 0);
        foreach (Support support in target.Supports)
            (inside, all) = (inside + (_inPattern[support.Variable] ? support.Weight : 0), all + support.Weight);
        return all == 0 ? 1 : inside / all;
    }
}
