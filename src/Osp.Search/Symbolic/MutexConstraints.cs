using Osp.Model;
using Osp.Search.Symbolic.Diagrams;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Drops states that cannot be reached because two of their facts never hold together.</summary>
/// <remarks>The states that remain may be too many nodes as one set, so they are kept as the intersection of several.</remarks>
internal sealed class MutexConstraints(StateEncoding encoding, MddManager mdds, H2Mutexes pairs)
{
    private const long MaxNodes = 10_000;

    private readonly List<int> _parts = [];
    private int _position = encoding.Order.Length;

    public bool IsComplete => _position == 0;

    /// <summary>Takes in the mutexes between one more variable and those below it.</summary>
    public void Extend()
    {
        int part = Consistent(_position - 1);
        if (_parts.Count > 0 && mdds.Intersect(_parts[^1], part) is var joined && (joined == _parts[^1] || mdds.Measure(joined).Nodes <= MaxNodes))
            _parts[^1] = joined;
        else
            _parts.Add(part);
        _position--;
    }

    public int Apply(int set)
    {
        foreach (int part in _parts)
            set = mdds.Intersect(set, part);
        return set;
    }

    public void Relocate(Relocate relocate)
    {
        for (int index = 0; index < _parts.Count; index++)
            _parts[index] = relocate(_parts[index]);
    }

    private int Consistent(int position)
    {
        int[] order = encoding.Order;
        int set = encoding.Branch(mdds, order[position], value =>
        {
            var fact = new Fact(order[position], value);
            int below = pairs.MayHold(fact, fact) ? MddManager.Terminal : MddManager.Empty;
            for (int lower = order.Length - 1; lower > position && below != MddManager.Empty; lower--)
                below = encoding.Branch(mdds, order[lower], other => pairs.MayHold(fact, new Fact(order[lower], other)) ? below : MddManager.Empty);
            return below;
        });
        for (int upper = position - 1; upper >= 0; upper--)
            set = encoding.Branch(mdds, order[upper], _ => set);
        return set;
    }
}
