using System.Text;

namespace Osp.Model.Packing;

/// <summary>
/// Writes numbers and names as plain ASCII that is safe inside any C# literal. A number is little-endian base 32:
/// the characters from '0' are its last digit, those from 'P' any other. A name is spelled out once and numbered after that.
/// </summary>
internal sealed class DataWriter
{
    public const int FirstDigit = '0';
    public const int Base = 32;

    private readonly StringBuilder _text = new();
    private readonly Dictionary<string, int> _names = new(StringComparer.Ordinal);

    /// <summary>Starts with the negated version. Data of <see cref="DataFormat.First"/> starts with a count or a name's number, which is never negative.</summary>
    public DataWriter() => Write(-DataFormat.Current);

    public void Write(long value)
    {
        ulong rest = (ulong)((value << 1) ^ (value >> 63));
        for (; rest >= Base; rest /= Base)
            _text.Append((char)(FirstDigit + Base + (int)(rest % Base)));
        _text.Append((char)(FirstDigit + (int)rest));
    }

    public void Write(bool value) => Write(value ? 1 : 0);

    public void Write(string name)
    {
        if (_names.TryGetValue(name, out int number))
        {
            Write(number);
            return;
        }

        Write(_names.Count);
        _names.Add(name, _names.Count);
        Write(name.Length);
        foreach (char character in name)
            Write(character);
    }

    public void Write<T>(ImmutableArray<T> items, Action<T> write)
    {
        Write(items.Length);
        foreach (T item in items)
            write(item);
    }

    public override string ToString() => _text.ToString();
}
