using System.Diagnostics;
using System.Runtime.CompilerServices;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>The nodes of one search with their hash table. Without labels a state has one node; with labels, one for each path that no other dominates.</summary>
internal sealed unsafe class StateRegistry(StateSpace space)
{
    private const uint NodesIndexedAtOnce = 4096;

    private readonly TaskView _view = space.View;
    private NativeArray<Opened> _opened = new(space.Memory);
    private ParetoFronts? _fronts;
    private int _words;

    public NodeStore Nodes { get; } = new(space.Memory);

    public StateTable Table { get; } = new(space.Memory);

    public bool HasLabels { get; private set; }

    /// <summary>Empties the registry, for main costs up to <paramref name="maxCost"/>, or for a search whose nodes' places imply their costs.</summary>
    public void Reset(long? maxCost)
    {
        (_words, HasLabels) = (_view.Words, _view.Labels.Count > 0);
        Debug.Assert(maxCost is not null || !HasLabels, "Labels are compared together with costs.");
        Nodes.Reset(_words + (HasLabels ? ParetoFronts.ExtraWords : 0), maxCost);
        Table.Reset();
        if (HasLabels)
            (_fronts ??= new ParetoFronts(_view, space.Memory, Nodes, Table)).Reset();
    }

    public ReadOnlySpan<ulong> StateOf(uint node) => new(Nodes.Records[node], _words);

    public uint ParentOf(uint node) => NodeStore.Parent(Nodes.Records[node], Nodes.Words);

    public void AddParent(ParentBatch parents, Opened node) => parents.Add((ulong*)Nodes.Records[node.Node], node.Cost, node.Node);

    /// <summary>Whether no better path to a parent's state has been stored since it was opened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsCurrent(in Parent parent) =>
        HasLabels ? !_fronts!.IsDominated((byte*)parent.State) : NodeStore.Cost((byte*)parent.State, _words, Nodes.CostMask) == parent.Cost;

    /// <summary>Does a short step towards a table with room for more states; true once it has.</summary>
    public bool TryMakeRoom(long incoming)
    {
        if (!Table.TryMakeRoom((HasLabels ? _fronts!.States : Nodes.Count) + incoming))
            return false;
        uint count = Math.Min(Nodes.Count - Table.Indexed, NodesIndexedAtOnce);
        if (count > 0 && HasLabels)
            _fronts!.Index(count);
        else if (count > 0)
            space.Kernel.Index(Nodes, Table, count);
        return Table.Indexed == Nodes.Count;
    }

    /// <summary>Stores a batch, for which the table must have room, and empties it. Returns the nodes to open, which are valid until the next call.</summary>
    public ReadOnlySpan<Opened> Insert(SuccessorBatch batch)
    {
        Debug.Assert(Table.Indexed == Nodes.Count, "The table is still being rebuilt.");
        Nodes.Reserve(batch.Count);
        _opened.Reserve(batch.Count);
        LastOpenedCount = HasLabels ? _fronts!.Insert(batch, _opened.AsSpan(batch.Count)) : space.Kernel.Insert(batch[0], batch.Count, Nodes, Table, _opened.Pointer);
        batch.Count = 0;
        return LastOpened;
    }

    /// <summary>What the last <see cref="Insert"/> returned.</summary>
    public ReadOnlySpan<Opened> LastOpened => _opened.AsSpan(LastOpenedCount);

    private int LastOpenedCount { get; set; }

    /// <summary>Whether a state is stored with labels as good, at no more cost. Without stored costs, the nodes below <paramref name="cheapNodes"/> are taken to be that cheap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HoldsAsGood(Successor* query, ulong hash, uint cheapNodes)
    {
        uint node = Table.Find(Nodes.Records, Successor.State(query), _view.Layout.Words, hash);
        return node != StateTable.Absent
            && (HasLabels ? _fronts!.HoldsAsGood(node, query) : Nodes.CostMask == 0 ? node < cheapNodes : NodeStore.Cost(Nodes.Records[node], _words, Nodes.CostMask) <= query->Cost);
    }

    public void Free()
    {
        Nodes.Free();
        Table.Free();
        _fronts?.Free();
        _opened.Free();
        LastOpenedCount = 0;
    }
}
