using Osp.Pddl.Diagnostics;

namespace OspCompiled;

/// <summary>Finds one kind of declaration by its name, in any letter case. Of several with one name it finds the first.</summary>
internal sealed class NameIndex
{
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly string _kind;

    public NameIndex(string kind, IEnumerable<string> names)
    {
        _kind = kind;
        int index = 0;
        foreach (string name in names)
            _indices.TryAdd(name, index++);
    }

    /// <exception cref="ArgumentException">Nothing has that name.</exception>
    public int this[string name] => _indices.TryGetValue(name, out int index) || _indices.TryGetValue(name.ToLowerInvariant(), out index)
        ? index
        : throw new ArgumentException($"There is no {_kind} '{name}'.{Spelling.Suggest(name.ToLowerInvariant(), _indices.Keys)}");
}
