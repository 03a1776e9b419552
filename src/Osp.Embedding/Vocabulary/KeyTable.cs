namespace OspCompiled;

/// <summary>Numbers the keys of <see cref="ProblemScope"/> from 0. A look-up allocates nothing.</summary>
internal sealed class KeyTable
{
    private readonly Dictionary<int[], int>.AlternateLookup<ReadOnlySpan<int>> _ids =
        new Dictionary<int[], int>(new KeyComparer()).GetAlternateLookup<ReadOnlySpan<int>>();

    private readonly List<int[]> _keys = [];

    public int Count => _keys.Count;

    public ReadOnlySpan<int> this[int id] => _keys[id];

    /// <summary>The key's number, or -1.</summary>
    public int Find(ReadOnlySpan<int> key) => _ids.TryGetValue(key, out int id) ? id : -1;

    /// <summary>The key's number, which is the next one if the key is new.</summary>
    public int Intern(ReadOnlySpan<int> key)
    {
        if (_ids.TryGetValue(key, out int id))
            return id;
        _keys.Add([.. key]);
        return _ids.Dictionary[_keys[^1]] = _keys.Count - 1;
    }

    private sealed class KeyComparer : IEqualityComparer<int[]>, IAlternateEqualityComparer<ReadOnlySpan<int>, int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<int> alternate, int[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(int[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<int> alternate)
        {
            int hash = 0;
            foreach (int number in alternate)
                hash = unchecked((hash * -1521134295) + number);
            return hash;
        }

        public int[] Create(ReadOnlySpan<int> alternate) => [.. alternate];
    }
}
