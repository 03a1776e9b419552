using Osp.Search.Memory;

namespace Osp.Search.Decomposition;

/// <summary>Lists of numbers that share their beginnings. A list is known by the link of its last number.</summary>
internal sealed class StepTree(MemoryAccount memory) : IDisposable
{
    public const int Empty = -1;

    private NativeArray<(int Before, int Item)> _links = new(memory);

    public int Count { get; private set; }

    public int Append(int list, int item)
    {
        _links.Reserve(Count + 1);
        _links[Count] = (list, item);
        return Count++;
    }

    /// <summary>Adds a list's numbers, first to last.</summary>
    public void Read(int list, List<int> items)
    {
        int first = items.Count;
        for (; list != Empty; list = _links[list].Before)
            items.Add(_links[list].Item);
        items.Reverse(first, items.Count - first);
    }

    public void Dispose() => _links.Free();
}
