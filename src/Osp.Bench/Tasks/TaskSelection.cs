using System.Text.RegularExpressions;

namespace Osp.Bench.Tasks;

/// <summary>A filter on names, then a seeded sample.</summary>
internal sealed record TaskSelection(Regex? Filter = null, int? Sample = null, int Seed = 0)
{
    /// <summary>Ranking by a hash gives the same sample on every machine and in every release, and a larger sample holds the smaller.</summary>
    public IEnumerable<string> Apply(IEnumerable<string> names) => names
        .Where(name => Filter?.IsMatch(name) ?? true)
        .OrderBy(name => Text.Hash($"{Seed}:{name}"), StringComparer.Ordinal)
        .Take(Sample ?? int.MaxValue)
        .Order(StringComparer.Ordinal);
}
