using System.Runtime.InteropServices;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>The synchronised product of two factors, planned first so that its size is known before it is built.</summary>
internal sealed class Product
{
    /// <summary>A transition, its copy in the next step, its arc in the graph, and room to sort it.</summary>
    public const int BytesPerTransition = 56;

    /// <summary>Keeps every index within an int, and any one pass over a group short.</summary>
    public const long MaxTransitions = 1 << 27;

    private const int BytesPerState = 160;

    private readonly Factor _left;
    private readonly Factor _right;
    private readonly ConstructionContext _construction;
    private readonly Dictionary<(int Left, int Right), List<int>> _pairs = [];
    private readonly long[] _leftLoops;
    private readonly long[] _rightLoops;

    public Product(Factor left, Factor right, ConstructionContext construction)
    {
        _left = left;
        _right = right;
        _construction = construction;
        _leftLoops = Transitions.Loops(left.Size);
        _rightLoops = Transitions.Loops(right.Size);

        int[] rightGroupOf = construction.GroupOf;
        LabelSet.FindGroups(right, rightGroupOf);
        foreach ((int index, LabelGroup group) in left.Groups.Index())
        {
            foreach (int label in group.Labels)
            {
                Pair(label, index, rightGroupOf[label]);
                rightGroupOf[label] = -1;
            }
        }

        foreach (int label in right.Groups.SelectMany(group => group.Labels).Where(label => rightGroupOf[label] >= 0))
            Pair(label, -1, rightGroupOf[label]);

        long transitions = _pairs.Keys.Sum(pair => (long)LeftSet(pair.Left).Length * RightSet(pair.Right).Length);
        Fits = transitions <= MaxTransitions && (transitions * BytesPerTransition) + ((long)left.Size * right.Size * BytesPerState) <= construction.Meter.FreeBytes;
    }

    /// <summary>Whether the memory budget has room for it.</summary>
    public bool Fits { get; }

    public Factor Build()
    {
        List<LabelGroup> groups = new(_pairs.Count);
        foreach (((int left, int right), List<int> labels) in _pairs)
        {
            long share = (left < 0 ? 0 : _left.Groups[left].Share) + (right < 0 ? 0 : _right.Groups[right].Share);
            groups.Add(new LabelGroup([.. labels], Multiply(LeftSet(left), RightSet(right)), share, _construction.Labels.NewKey()));
        }

        return new Factor(
            StateMap.Product(_left, _right),
            (_left.Initial * _right.Size) + _right.Initial,
            Sums(_left.ExitCosts, _right.ExitCosts),
            Sums(_left.Potentials, _right.Potentials),
            [],
            [.. groups],
            _left.IsGoalRelevant || _right.IsGoalRelevant);
    }

    private static long[] Sums(long[] left, long[] right)
    {
        long[] sums = new long[left.Length * right.Length];
        int state = 0;
        foreach (long first in left)
        {
            foreach (long second in right)
                sums[state++] = Math.Max(first, second) == CostArithmetic.Infinity ? CostArithmetic.Infinity : first + second;
        }

        return sums;
    }

    private long[] LeftSet(int group) => group < 0 ? _leftLoops : _left.Groups[group].Transitions;

    private long[] RightSet(int group) => group < 0 ? _rightLoops : _right.Groups[group].Transitions;

    private void Pair(int label, int left, int right)
    {
        if (_construction.Labels.IsLive(label))
            _pairs.ListOf((left, right)).Add(label);
    }

    /// <summary>Pairs the sets run by run, so that the result comes out sorted.</summary>
    private long[] Multiply(long[] left, long[] right)
    {
        _construction.Meter.Spend((long)left.Length * right.Length);
        long[] product = GC.AllocateUninitializedArray<long>(left.Length * right.Length);
        long width = _right.Size;
        int count = 0;
        for (int leftStart = 0, leftEnd; leftStart < left.Length; leftStart = leftEnd)
        {
            // Source and target are scaled and added at once: neither half can carry into the other.
            leftEnd = Transitions.RunEnd(left, leftStart);
            if (leftEnd == leftStart + 1)
            {
                long scaled = left[leftStart] * width;
                foreach (long transition in right)
                    product[count++] = scaled + transition;
                continue;
            }

            for (int rightStart = 0, rightEnd; rightStart < right.Length; rightStart = rightEnd)
            {
                rightEnd = Transitions.RunEnd(right, rightStart);
                for (int first = leftStart; first < leftEnd; first++)
                {
                    for (int second = rightStart; second < rightEnd; second++)
                        product[count++] = (left[first] * width) + right[second];
                }
            }
        }

        return product;
    }
}
