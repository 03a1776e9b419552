using Osp.Search.Tasks;

namespace Osp.Search.Symmetry;

/// <summary>Finds symmetries that swap things in pairs, as of two interchangeable objects. It goes by the task's structure alone.</summary>
internal sealed class SwapFinder(TaskView view)
{
    public const int MaxSwaps = 64;

    private readonly ColourRefinement _colouring = new(view);

    /// <summary>For each swap so far, the image of each fact.</summary>
    public List<int[]> Swaps { get; } = [];

    /// <summary>In operators looked at, each about as dear as a successor.</summary>
    public long Work => _colouring.Work;

    public IEnumerable<Pause> Run()
    {
        ulong[] colours = _colouring.Begin();
        foreach (Pause pause in _colouring.Refine(colours))
            yield return pause;
        SymmetryCheck? check = null;

        // Facts that known swaps relate need no swap of their own.
        int[] orbits = new int[colours.Length];
        for (int fact = 0; fact < orbits.Length; fact++)
            orbits[fact] = fact;
        Dictionary<long, int> lastOfColour = [];
        for (int fact = 0; fact < colours.Length && Swaps.Count < MaxSwaps; lastOfColour[(long)colours[fact]] = fact++)
        {
            if (!lastOfColour.TryGetValue((long)colours[fact], out int other) || Root(orbits, other) == Root(orbits, fact))
                continue;
            int[] image = new int[colours.Length];
            foreach (Pause pause in Propose([.. colours], [.. colours], other, fact, image))
                yield return pause;
            if (!(check ??= new SymmetryCheck(view)).IsSwap(image))
                continue;
            Swaps.Add(image);
            for (int moved = 0; moved < image.Length; moved++)
                orbits[Root(orbits, moved)] = Root(orbits, image[moved]);
        }
    }

    private static int Root(int[] orbits, int fact)
    {
        while (orbits[fact] != fact)
            fact = orbits[fact] = orbits[orbits[fact]];
        return fact;
    }

    /// <summary>Matches the facts whose colour is not the same on both sides, and returns a pair that had a choice, if there is one.</summary>
    private static (int First, int Second) Match(ulong[] left, ulong[] right, int[] image)
    {
        Dictionary<long, int> factOf = [];
        for (int fact = right.Length - 1; fact >= 0; fact--)
        {
            if (left[fact] != right[fact])
                factOf[(long)right[fact]] = factOf.ContainsKey((long)right[fact]) ? ~fact : fact;
        }

        for (int fact = 0; fact < left.Length; fact++)
        {
            image[fact] = left[fact] == right[fact] ? fact : factOf.GetValueOrDefault((long)left[fact]);
            if (image[fact] < 0)
                return (fact, image[fact] = ~image[fact]);
        }

        return (-1, -1);
    }

    /// <summary>Marks two facts one way round on the left and the other way on the right. Refining then shows what else must change places.</summary>
    private IEnumerable<Pause> Propose(ulong[] left, ulong[] right, int first, int second, int[] image)
    {
        for (ulong mark = 1; first >= 0 && mark < (ulong)image.Length; (first, second) = Match(left, right, image), mark += 2)
        {
            (left[first], left[second], right[first], right[second]) = (mark, mark + 1, mark + 1, mark);
            foreach (Pause pause in _colouring.Refine(left))
                yield return pause;
            foreach (Pause pause in _colouring.Refine(right))
                yield return pause;
        }
    }
}
