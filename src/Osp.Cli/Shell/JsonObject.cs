using System.Globalization;
using System.Text;
using Osp.Pddl.Checking;

namespace Osp.Cli.Shell;

/// <summary>
/// Writes a JSON object on one line, piece by piece, since an answer's text can be larger than the memory that is left.
/// Loading System.Text.Json would take longer than solving a small task.
/// </summary>
internal sealed class JsonObject(TextWriter output)
{
    private const int PieceLength = 8192;

    private readonly StringBuilder _piece = new("{");
    private bool _needsComma;

    public JsonObject Add(string name, string? text) => text is null ? Name(name).Raw("null") : Name(name).Quote(text);

    public JsonObject Add(string name, decimal? number) => Name(name).Raw(number is null ? "null" : Numbers.Format(number.Value));

    public JsonObject Add(string name, bool flag) => Name(name).Raw(flag ? "true" : "false");

    /// <summary>In seconds, to the microsecond.</summary>
    public JsonObject Add(string name, TimeSpan time) => Add(name, time.Ticks / TimeSpan.TicksPerMicrosecond / 1_000_000m);

    public JsonObject Add(string name, IEnumerable<string>? texts)
    {
        if (texts is null)
            return Name(name).Raw("null");

        Name(name).Open('[');
        foreach (string text in texts)
            Separate().Quote(text);
        return Raw("]");
    }

    /// <summary>An array with an object for each item.</summary>
    public JsonObject Add<T>(string name, IEnumerable<T> items, Action<T> addMembers)
    {
        Name(name).Open('[');
        foreach (T item in items)
        {
            Separate().Open('{');
            addMembers(item);
            Raw("}");
        }

        return Raw("]");
    }

    /// <summary>Closes the object and its line.</summary>
    public void End() => output.Write(_piece.Append('}').Append(output.NewLine).ToString());

    private JsonObject Name(string name) => Separate().Quote(name).Open(':');

    private JsonObject Separate() => _needsComma ? Open(',') : this;

    private JsonObject Open(char mark)
    {
        _piece.Append(mark);
        _needsComma = false;
        return this;
    }

    private JsonObject Raw(string text)
    {
        _needsComma = true;
        if (_piece.Append(text).Length >= PieceLength)
        {
            output.Write(_piece.ToString());
            _piece.Clear();
        }

        return this;
    }

    /// <summary>Escapes all but printable ASCII, so that the reader's code page does not matter.</summary>
    private JsonObject Quote(string text)
    {
        _piece.Append('"');
        foreach (char character in text)
        {
            if (character is '"' or '\\')
                _piece.Append('\\').Append(character);
            else if (character is < ' ' or > '~')
                _piece.Append("\\u").Append(((int)character).ToString("x4", CultureInfo.InvariantCulture));
            else
                _piece.Append(character);
        }

        return Raw("\"");
    }
}
