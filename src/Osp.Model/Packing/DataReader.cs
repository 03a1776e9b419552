using System.Runtime.InteropServices;

namespace Osp.Model.Packing;

/// <summary>Reads what <see cref="DataWriter"/> wrote, passing over line breaks and indentation.</summary>
internal sealed class DataReader(byte[] data)
{
    private readonly List<string> _names = [];
    private int _position;

    public long ReadLong()
    {
        ulong value = 0;
        for (int shift = 0; ;)
        {
            int digit = data[_position++] - DataWriter.FirstDigit;
            if (digit < 0)
                continue;
            value |= (ulong)(digit % DataWriter.Base) << shift;
            shift += 5;
            if (digit < DataWriter.Base)
                return (long)(value >> 1) ^ -(long)(value & 1);
        }
    }

    public int ReadInt() => (int)ReadLong();

    public bool ReadBool() => ReadLong() != 0;

    public string ReadName()
    {
        int number = ReadInt();
        if (number == _names.Count)
        {
            char[] characters = new char[ReadInt()];
            for (int index = 0; index < characters.Length; index++)
                characters[index] = (char)ReadInt();
            _names.Add(new string(characters));
        }

        return _names[number];
    }

    public ImmutableArray<T> ReadArray<T>(Func<DataReader, T> read)
    {
        int count = ReadInt();
        if (count == 0)
            return [];
        var items = new T[count];
        for (int index = 0; index < count; index++)
            items[index] = read(this);
        return ImmutableCollectionsMarshal.AsImmutableArray(items);
    }
}
