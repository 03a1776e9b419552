using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Symbolic.Diagrams;

// Union, intersection and difference.
internal sealed unsafe partial class MddManager
{
    private interface ISetOperation
    {
        MddOperation Code { get; }

        /// <summary>The values that the result can have, given those of the operands.</summary>
        uint Values(uint left, uint right);

        /// <summary>The result where it needs no recursion; otherwise -1.</summary>
        int Shortcut(int left, int right, int full);
    }

    public int Union(int left, int right, int level = 0) => Apply<UnionOf>(left, right, level);

    public int Intersect(int left, int right) => Apply<IntersectionOf>(left, right, 0);

    public int Subtract(int left, int right) => Apply<DifferenceOf>(left, right, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf<T>(int left, int right)
        where T : struct, ISetOperation =>
        default(T).Code == MddOperation.Difference || left < right ? ComputedTable.Key(default(T).Code, left, right) : ComputedTable.Key(default(T).Code, right, left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Apply<T>(int left, int right, int level)
        where T : struct, ISetOperation
    {
        int result = default(T).Shortcut(left, right, Full(level));
        if (result >= 0)
            return result;
        return _computed.TryGet(KeyOf<T>(left, right), out long known) ? (int)known : Combine<T>(left, right, level);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private int Combine<T>(int left, int right, int level)
        where T : struct, ISetOperation
    {
        CountStep();
        uint leftValues = Values(left), rightValues = Values(right);

        // Nearly all the time goes to cache misses; asking for every child at once overlaps them.
        for (uint rest = leftValues & rightValues; rest != 0; rest &= rest - 1)
        {
            uint bit = rest & (0 - rest);
            int leftChild = ChildAt(left, leftValues, bit), rightChild = ChildAt(right, rightValues, bit);
            if (leftChild == rightChild)
                continue;
            _computed.Prefetch(KeyOf<T>(leftChild, rightChild));
            _nodes.Prefetch(leftChild);
            _nodes.Prefetch(rightChild);
        }

        int* children = Row(level);
        uint values = 0;
        int count = 0, unlikeLeft = 0, unlikeRight = 0;
        for (uint rest = default(T).Values(leftValues, rightValues); rest != 0; rest &= rest - 1)
        {
            uint bit = rest & (0 - rest);
            int leftChild = (leftValues & bit) == 0 ? Empty : ChildAt(left, leftValues, bit);
            int rightChild = (rightValues & bit) == 0 ? Empty : ChildAt(right, rightValues, bit);
            int child = Apply<T>(leftChild, rightChild, level + 1);
            unlikeLeft |= child ^ leftChild;
            unlikeRight |= child ^ rightChild;
            if (child == Empty)
                continue;
            children[count++] = child;
            values |= bit;
        }

        int result = unlikeLeft == 0 && values == leftValues ? left
            : unlikeRight == 0 && values == rightValues ? right
            : _nodes.Intern(values, children);
        _computed.Set(KeyOf<T>(left, right), result);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChildAt(int node, uint values, uint bit)
    {
        Debug.Assert(values == Values(node) && (values & bit) != 0, "The node has no child for this value.");
        return _nodes[node + 1 + BitOperations.PopCount(values & (bit - 1))];
    }

    private readonly struct UnionOf : ISetOperation
    {
        public MddOperation Code => MddOperation.Union;

        public uint Values(uint left, uint right) => left | right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Shortcut(int left, int right, int full) =>
            left == right || right == Empty || left == full ? left : left == Empty || right == full ? right : -1;
    }

    private readonly struct IntersectionOf : ISetOperation
    {
        public MddOperation Code => MddOperation.Intersection;

        public uint Values(uint left, uint right) => left & right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Shortcut(int left, int right, int full) =>
            left == right || left == Empty || right == full ? left : right == Empty || left == full ? right : -1;
    }

    private readonly struct DifferenceOf : ISetOperation
    {
        public MddOperation Code => MddOperation.Difference;

        public uint Values(uint left, uint right) => left;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Shortcut(int left, int right, int full) =>
            left == right || left == Empty || right == full ? Empty : right == Empty ? left : -1;
    }
}
