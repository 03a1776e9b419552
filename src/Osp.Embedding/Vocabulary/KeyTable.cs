namespace OspCompiled;

/// <summary>Numbers the keys of <see cref="ProblemScope"/> from 0. A look-up allocates nothing.</summary>
/// <remarks>A dictionary finds an array by a span only from .NET 9 on, so this one holds hashes, and chains the keys that share one.</remarks>
internal sealed class KeyTable
{
    private readonly Dictionary<int, int> _newestOfHash = [];
    private readonly List<(int[] Key, int Older)> _keys = [];

    public int Count => _keys.Count;

    public ReadOnlySpan<int> this[int id] => _keys[id].Key;

    /// <summary>The key's number, or -1.</summary>
    public int Find(ReadOnlySpan<int> key)
    {
        int id = _newestOfHash.GetValueOrDefault(Hash(key), -1);
        while (id >= 0 && !key.SequenceEqual(_keys[id].Key))
            id = _keys[id].Older;
        return id;
    }

    /// <summary>The key's number, which is the next one if the key is new.</summary>
    public int Intern(ReadOnlySpan<int> key)
    {
        if (Find(key) is >= 0 and int id)
            return id;
        int hash = Hash(key);
        _keys.Add(([.. key], _newestOfHash.GetValueOrDefault(hash, -1)));
        return _newestOfHash[hash] = _keys.Count - 1;
    }

    private static int Hash(ReadOnlySpan<int> key)
    {
        int hash = 0;
        foreach (int number in key)
            hash = unchecked((hash * -1521134295) + number);
        return hash;
    }
}
