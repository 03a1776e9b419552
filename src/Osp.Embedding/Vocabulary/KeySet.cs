using System.Numerics;

namespace OspCompiled;

/// <summary>
/// A set of atoms or steps as bits. Those that the problem knows have the numbers of its shared table. Any other gets a
/// later number from this set's own table, and keeps it, so that only its first appearance allocates.
/// </summary>
internal sealed class KeySet(KeyTable known)
{
    private ulong[] _words = new ulong[(known.Count / 64) + 1];
    private KeyTable? _others;

    public ReadOnlySpan<ulong> Words => _words;

    public bool this[int id] => (_words[id >> 6] >> id & 1) != 0;

    public bool Contains(ReadOnlySpan<int> key) => Find(key) is >= 0 and int id && this[id];

    public ReadOnlySpan<int> KeyOf(int id) => id < known.Count ? known[id] : _others![id - known.Count];

    /// <summary>The key's number, or -1.</summary>
    public int Find(ReadOnlySpan<int> key) =>
        known.Find(key) is >= 0 and int id ? id : _others?.Find(key) is >= 0 and int other ? known.Count + other : -1;

    public int Intern(ReadOnlySpan<int> key)
    {
        int id = known.Find(key);
        if (id < 0)
            id = known.Count + (_others ??= new KeyTable()).Intern(key);
        if (id >> 6 >= _words.Length)
            Array.Resize(ref _words, 2 * _words.Length);
        return id;
    }

    /// <summary>Returns whether that changed the set.</summary>
    public bool Set(int id, bool isTrue)
    {
        if (this[id] == isTrue)
            return false;
        _words[id >> 6] ^= 1UL << id;
        return true;
    }

    /// <summary>The first member from a number on, or -1.</summary>
    public int Next(int id)
    {
        for (int word = id >> 6; word < _words.Length; word++)
        {
            ulong bits = word == id >> 6 ? _words[word] & (ulong.MaxValue << id) : _words[word];
            if (bits != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(bits);
        }

        return -1;
    }

    public void Clear() => _words.AsSpan().Clear();

    public void CopyFrom(KeySet source)
    {
        int last = known.Count >> 6;
        source._words.AsSpan(0, last).CopyTo(_words);
        _words.AsSpan(last).Clear();
        _words[last] = source._words[last] & ~(ulong.MaxValue << known.Count);
        for (int id = source.Next(known.Count); id >= 0; id = source.Next(id + 1))
            Set(Intern(source.KeyOf(id)), true);
    }
}
