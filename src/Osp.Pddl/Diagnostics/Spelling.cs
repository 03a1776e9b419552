namespace Osp.Pddl.Diagnostics;

/// <summary>Finds the declared name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 100;

    /// <summary>A sentence to append to a message, or nothing when no name is near.</summary>
    public static string Suggest(string name, IEnumerable<string> declared) =>
        Nearest(name, declared) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    public static string? Nearest(string name, IEnumerable<string> declared)
    {
        if (name.Length > LongestCompared)
            return null;

        string? nearest = null;
        int least = Math.Max(2, (name.Length + 5) / 3);
        foreach (string candidate in declared)
        {
            if (Math.Abs(candidate.Length - name.Length) < least && Distance(name, candidate) is var distance && distance < least)
                (nearest, least) = (candidate, distance);
        }

        return nearest;
    }

    /// <summary>Edit distance, in which swapping two neighbours is one edit.</summary>
    private static int Distance(string from, string to)
    {
        Span<int> older = stackalloc int[to.Length + 1], old = stackalloc int[to.Length + 1], row = stackalloc int[to.Length + 1];
        for (int j = 0; j <= to.Length; j++)
            row[j] = j;
        for (int i = 1; i <= from.Length; i++)
        {
            old.CopyTo(older);
            row.CopyTo(old);
            row[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }
        }

        return row[to.Length];
    }
}
