namespace Osp.OrTools.Structure;

/// <summary>The cheapest ways of a mover under one cost function, found from each place when first asked for.</summary>
internal sealed class ShortestPaths(Mover mover, long[] amounts)
{
    public const long Unreachable = long.MaxValue;

    private readonly ILookup<int, Move> _moves = mover.Moves.ToLookup(move => move.From);
    private readonly Tree?[] _trees = new Tree?[mover.Size];

    /// <param name="from">A place.</param>
    /// <param name="to">A place, or <see cref="Mover.Anywhere"/>.</param>
    /// <param name="mustMove">Whether staying does not count as a way from a place to itself.</param>
    public long Distance(int from, int to, bool mustMove = false) => to == Mover.Anywhere || (from == to && !mustMove) ? 0 : TreeOf(from).Distances[to];

    /// <summary>The operators of such a way, which must exist.</summary>
    public List<int> Path(int from, int to, bool mustMove)
    {
        List<int> path = [];
        for (int place = to; place != Mover.Anywhere && (place != from || (mustMove && path.Count == 0));)
        {
            Move move = TreeOf(from).LastMoves[place];
            path.Add(move.Action);
            place = move.From;
        }

        path.Reverse();
        return path;
    }

    /// <summary>Dijkstra's algorithm. The source is not settled at first, so its own distance is that of the cheapest round trip.</summary>
    private Tree TreeOf(int source)
    {
        if (_trees[source] is { } known)
            return known;
        var tree = new Tree(new long[mover.Size], new Move[mover.Size]);
        Array.Fill(tree.Distances, Unreachable);
        PriorityQueue<int, long> open = new();
        Follow(source, 0);
        Follow(Mover.Anywhere, 0);
        while (open.TryDequeue(out int place, out long distance))
        {
            if (distance == tree.Distances[place] && place != source)
                Follow(place, distance);
        }

        return _trees[source] = tree;

        void Follow(int place, long distance)
        {
            foreach (Move move in _moves[place])
            {
                long further = checked(distance + amounts[move.Action] + 1) - 1;
                if (further >= tree.Distances[move.To])
                    continue;
                (tree.Distances[move.To], tree.LastMoves[move.To]) = (further, move);
                open.Enqueue(move.To, further);
            }
        }
    }

    private sealed record Tree(long[] Distances, Move[] LastMoves);
}
