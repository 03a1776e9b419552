using Osp.Model.Numeric;
using Osp.OrTools.Structure;

namespace Osp.OrTools.Modelling;

/// <summary>
/// Follows a resource along a circuit, with a variable for its level at each stop: time windows, or a load that rises and falls.
/// Between two stops the level falls by at least the shortest path. It may fall by more, which is how waiting needs no operator.
/// </summary>
internal sealed class LevelRows
{
    private readonly CircuitRows _circuit;
    private readonly Supply _supply;
    private readonly long[] _least, _most;

    /// <summary>A move that lowers the level leaves at least this.</summary>
    private readonly long _afterMoves;

    public LevelRows(CircuitRows circuit, Supply supply)
    {
        (_circuit, _supply, _least, _most) = (circuit, supply, new long[circuit.Nodes], new long[circuit.Nodes]);
        _afterMoves = circuit.Mover.Moves.Where(move => supply.Amounts[move.Action] > 0).Select(move => Supply.Left(supply.Uses[move.Action])).DefaultIfEmpty(Supply.NoFloor).Min();
        long top = checked(supply.Uses.Values.Where(use => use.Sets).Select(use => use.Change).Append(supply.Start).Max() + supply.Uses.Values.Sum(use => use.Sets ? 0 : Math.Max(0, use.Change)));
        long floor = supply.Floor != Supply.NoFloor ? supply.Floor : LowestNeeded();
        _least[0] = _most[0] = supply.Start;
        for (int node = 1; node < circuit.Nodes; node++)
        {
            long way = circuit.Distance(supply.Amounts, 0, node);
            (_least[node], _most[node]) = (Math.Max(floor, UseAt(node).AtLeast), Math.Min(UseAt(node).AtMost, supply.Rises || way == ShortestPaths.Unreachable ? top : checked(top - way)));
        }
    }

    /// <summary>Whether the levels say more than the sum of the amounts, and are true: each rise must be at a stop.</summary>
    public static bool Suit(Mover mover, Supply supply)
    {
        Dictionary<int, Job> timed = mover.Stops.Where(stop => stop.IsTimed).ToDictionary(stop => stop.Jobs[0].Action, stop => stop.Jobs[0]);
        return supply.Uses.Any(pair => timed.ContainsKey(pair.Key) && supply.DependsOnOrder(pair.Value))
            && supply.Uses.All(pair => !Supply.Raises(pair.Value) || timed.GetValueOrDefault(pair.Key) is { CountsOnce: true });
    }

    public bool Allows(int tail, int head)
    {
        long way = _circuit.Distance(_supply.Amounts, tail, head), arrival = checked(UseAt(tail).After(_most[tail]) - way);
        return _least[tail] <= _most[tail] && _least[head] <= _most[head] && arrival >= Needed(head, way) && (head == 0 || arrival >= _least[head]);
    }

    public void AddTo(Programme programme)
    {
        int[] levels = [.. _least.Select((least, node) => programme.NewInteger(least, Math.Max(least, _most[node])))];
        foreach (Arc arc in _circuit.Arcs)
        {
            (ResourceUse use, long way) = (UseAt(arc.Tail), _circuit.Distance(_supply.Amounts, arc.Tail, arc.Head));
            LinearSum arrival = new LinearSum().Add(levels[arc.Tail], use.Sets ? 0 : 1).Plus(use.Change).Plus(-way);
            long lowest = checked(use.After(_least[arc.Tail]) - way);
            if (Needed(arc.Head, way) > Math.Max(lowest, arc.Head == 0 ? Supply.NoFloor : _least[arc.Head]))
                programme.AtLeast(arrival, Needed(arc.Head, way), arc.Literal);
            if (arc.Head != 0 && lowest < _most[arc.Head])
                programme.AtLeast(arrival.Add(levels[arc.Head], -1), 0, arc.Literal);
        }
    }

    private long Needed(int head, long way) => Math.Max(way > 0 ? _afterMoves : Supply.NoFloor, head == 0 ? _supply.AtEnd : Supply.NoFloor);

    private ResourceUse UseAt(int node) =>
        _circuit.StopAt(node) is { IsTimed: true } stop && _supply.Uses.TryGetValue(stop.Jobs[0].Action, out ResourceUse use) ? use : new ResourceUse(0, 0);

    /// <summary>Where the task has no floor: the highest levels that a tour allows never fall below this.</summary>
    private long LowestNeeded()
    {
        (long lowest, long fall) = (_supply.Start, 0);
        for (int node = 1; node < _circuit.Nodes; node++)
        {
            ResourceUse use = UseAt(node);
            lowest = Math.Min(lowest, Math.Min(use.AtMost, use.Sets ? use.Change : long.MaxValue));
            long longest = Enumerable.Range(0, _circuit.Nodes).Select(tail => _circuit.Distance(_supply.Amounts, tail, node)).Where(way => way != ShortestPaths.Unreachable).DefaultIfEmpty().Max();
            fall = checked(fall + longest + (use.Sets ? 0 : Math.Max(0, -use.Change)));
        }

        return checked(lowest - fall);
    }
}
