using Osp.Pddl.Syntax;

namespace Osp.Pddl;

/// <summary>Decides which domain a problem belongs to, from names and paths alone.</summary>
internal static class DomainLocator
{
    private static readonly char[] Separators = ['/', '\\'];
    private static readonly char[] Punctuation = ['-', '_', '.', ' '];

    /// <summary>
    /// The best domains for a problem: one, none, or several that nothing tells apart. Among those of the name in <c>(:domain ...)</c>,
    /// the problem's own file comes first, then the nearest folder, then the file whose name pairs with the problem's.
    /// When none has that name, the domains in the problem's own folder stand in, and checking warns of it.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="definitions">All that are known; problems among them are skipped. Paths are all absolute, or relative to one folder.</param>
    public static ImmutableArray<DefinitionHeader> Find(DefinitionHeader problem, IEnumerable<DefinitionHeader> definitions)
    {
        string[] place = problem.Path.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        var domains = definitions.Where(definition => definition.Kind == DefinitionKind.Domain).ToList();
        var named = domains.FindAll(domain => problem.DomainName is null || domain.Name == problem.DomainName);
        var ranked = (named.Count > 0 ? named : domains)
            .Select(domain => (Domain: domain, Rank: Rank(place, domain.Path.Split(Separators, StringSplitOptions.RemoveEmptyEntries))))
            .Where(candidate => named.Count > 0 || candidate.Rank.Distance <= 0)
            .ToList();
        if (ranked.Count == 0)
            return [];

        var best = ranked.Min(candidate => candidate.Rank);
        return [.. ranked.Where(candidate => candidate.Rank == best).Select(candidate => candidate.Domain).OrderBy(domain => domain.Path, StringComparer.Ordinal)];
    }

    /// <summary>Lower is better. At one distance, a folder above the problem beats one beside or below it.</summary>
    private static (int Distance, int Down, int Mismatch) Rank(string[] problem, string[] domain)
    {
        if (problem.Length == 0 || domain.Length == 0 || problem.SequenceEqual(domain))
            return (problem.Length == domain.Length ? -1 : int.MaxValue, 0, 0);

        int shared = 0;
        while (shared < problem.Length - 1 && shared < domain.Length - 1 && problem[shared] == domain[shared])
            shared++;
        int up = problem.Length - 1 - shared, down = domain.Length - 1 - shared;
        return (up + down, down, -Affinity(Key(problem[^1]), Key(domain[^1])));
    }

    /// <summary>How well two file names pair: <c>p01-domain</c> with <c>p01-airport1</c>, and plain <c>domain</c> with any.</summary>
    private static int Affinity(string problem, string domain)
    {
        if (domain.Length == 0)
            return 0;
        if (Number(domain) is { } number && number == Number(problem))
            return domain == problem ? int.MaxValue : 1;
        bool isPrefix = problem.StartsWith(domain, StringComparison.Ordinal)
            && (problem.Length == domain.Length || !char.IsLetterOrDigit(problem[domain.Length]));
        return isPrefix ? 1 + domain.Length : -1;
    }

    /// <summary>The number in a name such as <c>p01</c>, <c>d01</c> or <c>01</c>.</summary>
    private static string? Number(string key) =>
        key.TrimStart('p', 'd').TrimStart(Punctuation) is { Length: > 0 } digits && digits.All(char.IsDigit) ? digits : null;

    private static string Key(string fileName)
    {
        int dot = fileName.LastIndexOf('.');
        string stem = (dot > 0 ? fileName.Remove(dot) : fileName).ToLowerInvariant();
        return string.Join("-", stem.Replace("domain", "").Replace("problem", "").Replace("instance", "").Split(Punctuation, StringSplitOptions.RemoveEmptyEntries));
    }
}
