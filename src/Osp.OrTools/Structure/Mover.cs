namespace Osp.OrTools.Structure;

/// <summary>An operator that changes a mover, from a value or from <see cref="Mover.Anywhere"/>, and the facts that it may also set.</summary>
internal sealed record Move(int Action, int From, int To, int[] Marks);

/// <summary>A variable whose moves the model replaces by a circuit through its stops, with a shortest path from each to the next.</summary>
internal sealed class Mover(int variable, int size, int start)
{
    public const int Anywhere = -1;

    private readonly Dictionary<int, Stop> _shared = [];

    public int Variable => variable;

    public int Size => size;

    public int Start => start;

    public List<Move> Moves { get; } = [];

    public List<Stop> Stops { get; } = [];

    /// <summary>The values at which it matters to end, and <see cref="Anywhere"/> for the rest.</summary>
    public List<int> Endings { get; } = [];

    /// <summary>Gives the moves' marks to stops; false if one depends on more than the place that is reached, or the place that is left.</summary>
    public bool TryPlaceMarks()
    {
        (int[] into, int[] outOf) = (new int[size], new int[size]);
        SortedDictionary<int, List<Move>> setters = [];
        foreach (Move move in Moves)
        {
            into[move.To]++;
            if (move.From != Anywhere)
                outOf[move.From]++;
            foreach (int mark in move.Marks)
                (setters.TryGetValue(mark, out List<Move>? moves) ? moves : setters[mark] = []).Add(move);
        }

        Stop? comeback = null;
        foreach ((int mark, List<Move> moves) in setters)
        {
            int[] heads = [.. moves.Select(move => move.To).Distinct()];
            if (heads.Sum(place => into[place]) == moves.Count)
            {
                foreach (int place in heads)
                    (place == start ? comeback ??= Add(new Stop(this, place) { NeedsArrival = true }) : SharedStop(place)).Marks.Add(mark);
                continue;
            }

            int[] tails = [.. moves.Select(move => move.From).Distinct()];
            if (tails.Contains(Anywhere) || tails.Sum(place => outOf[place]) != moves.Count)
                return false;
            foreach (int place in tails)
                SharedStop(place).Marks.Add(mark);
        }

        return true;
    }

    /// <summary>Jobs whose time does not matter share one stop for each place.</summary>
    public void Host(Job job, int place, bool isTimed)
    {
        Stop stop = isTimed ? Add(new Stop(this, place) { IsTimed = true }) : SharedStop(place);
        stop.Jobs.Add(job);
        job.Stops.Add(stop);
    }

    private Stop SharedStop(int place) => _shared.TryGetValue(place, out Stop? stop) ? stop : _shared[place] = Add(new Stop(this, place));

    private Stop Add(Stop stop)
    {
        Stops.Add(stop);
        return stop;
    }
}
