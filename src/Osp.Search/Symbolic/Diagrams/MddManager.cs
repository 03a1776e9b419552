using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

/// <summary>Sets of states as multi-valued decision diagrams (MDDs) that share their nodes. A set is the number of its top node.</summary>
/// <remarks>
/// Every path visits every level, so a node need not store its level and equal sets have equal numbers.
/// Operations recurse once or twice for each level. Numbers last until the next <see cref="Collect"/>.
/// </remarks>
internal sealed unsafe partial class MddManager : IDisposable
{
    public const int Empty = 0;

    /// <summary>The set below the last level, which holds the empty path.</summary>
    public const int Terminal = 1;

    /// <summary>The most values on a level.</summary>
    public const int MaxRadix = 32;

    private const int RowLength = MaxRadix + 1;

    // A computed table past this size misses the processor's caches, which costs more than most of its extra hits save.
    private const int CachedEntries = 1 << 18;

    private readonly MemoryAccount _account;
    private readonly Action _checkpoint;
    private readonly SymbolicOptions _options;
    private UniqueTable _nodes;
    private ComputedTable _computed;

    // For each level, its full set and room for a node's children: at most one operation is under way on a level.
    private NativeArray<int> _rows;
    private int _levels;
    private long _nextCheckpoint;
    private long _nextGrowth;
    private int _measurement;
    private long _counted;

    /// <param name="account">Where the memory comes from.</param>
    /// <param name="options">The sizes of the tables.</param>
    /// <param name="checkpoint">Called every fraction of a millisecond. If it throws, the manager can only be disposed.</param>
    public MddManager(MemoryAccount account, SymbolicOptions options, Action checkpoint)
    {
        (_account, _options, _checkpoint) = (account, options, checkpoint);
        _nodes = new UniqueTable(account, checkpoint);
        _computed = new ComputedTable(account, checkpoint);
        _rows = new NativeArray<int>(account);
        Relations = new RelationStore(account, checkpoint);
    }

    public RelationStore Relations { get; }

    /// <summary>The results that were computed rather than recalled: a measure of work that is the same in every run.</summary>
    public long Steps { get; private set; }

    /// <summary>Takes levels of these sizes, before any other use. Apart from the constructor, so that the manager has an owner if it throws.</summary>
    public void Initialize(ReadOnlySpan<int> sizes)
    {
        _nodes.Initialize();
        _computed.Resize(Math.Min(1024, _options.MaxComputedEntries));
        _levels = sizes.Length;
        _rows.Resize((_levels + 1L) * RowLength);
        Full(_levels) = Terminal;
        for (int level = _levels - 1; level >= 0; level--)
        {
            new Span<int>(Row(level), MaxRadix).Fill(Full(level + 1));
            Full(level) = _nodes.Intern(uint.MaxValue >> (MaxRadix - sizes[level]), Row(level));
        }
    }

    /// <summary>The values with which a state of the set starts, as bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Values(int set) => (uint)_nodes[set];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Child(int set, int value) => (Values(set) >> value & 1) == 0 ? Empty : ChildAt(set, Values(set), 1u << value);

    /// <summary>The set with one value, and a child that is not empty.</summary>
    public int Node(int value, int child) => _nodes.Intern(1u << value, &child);

    /// <summary>The set with a child for each value. It overwrites the span.</summary>
    public int Node(Span<int> children)
    {
        CountStep();
        uint values = 0;
        for (int value = 0; value < children.Length; value++)
            values |= children[value] == Empty ? 0 : 1u << value;
        fixed (int* row = children)
            return Pack(values, row);
    }

    /// <summary>The nodes and states of a set. A node that the computed table forgets meanwhile counts again.</summary>
    public (long Nodes, double States) Measure(int set)
    {
        (_measurement, _counted) = (_measurement + 1, 0);
        double states = Count(set);
        return (_counted, states);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRecall(MddOperation operation, int set, int argument, out long result) => _computed.TryGet(ComputedTable.Key(operation, set, argument), out result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remember(MddOperation operation, int set, int argument, long result)
    {
        _computed.Set(ComputedTable.Key(operation, set, argument), result);
        CountStep();
    }

    public void Dispose()
    {
        _nodes.Free();
        _computed.Free();
        _rows.Free();
        Relations.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Full(int level) => ref _rows[level * RowLength];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* Row(int level)
    {
        Debug.Assert((uint)level < (uint)_levels, "There is no such level.");
        return _rows.Pointer + (level * RowLength) + 1;
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private double Count(int set)
    {
        if (set <= Terminal)
            return set;
        if (TryRecall(MddOperation.Count, set, _measurement, out long known))
            return BitConverter.Int64BitsToDouble(known);
        double states = 0;
        for (int child = BitOperations.PopCount(Values(set)); child > 0; child--)
            states += Count(_nodes[set + child]);
        Remember(MddOperation.Count, set, _measurement, BitConverter.DoubleToInt64Bits(states));
        _counted++;
        return states;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountStep()
    {
        if (++Steps >= _nextCheckpoint)
            Checkpoint();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Checkpoint()
    {
        _nextCheckpoint = Steps + _options.StepsBetweenCheckpoints;
        _checkpoint();
        if (Steps >= _nextGrowth)
            GrowComputedTable();
        if (Steps >= _attemptEnd || _isObsolete?.Invoke() == true)
            throw new StepAbandonedException();
    }

    // It grows with the work rather than with the nodes, since results are reused from layer to layer.
    private void GrowComputedTable()
    {
        long length = 2 * _computed.Length;
        try
        {
            if (length <= _options.MaxComputedEntries && length * ComputedTable.EntryBytes <= _account.Available / 4)
                _computed.Resize(length);
        }
        catch (MemoryLimitException)
        {
            // The smaller table serves.
        }

        _nextGrowth = Steps + (_computed.Length < CachedEntries ? _computed.Length / 2 : 3 * _computed.Length);
    }
}
