using System.Text;

namespace Osp.Generator.Emit;

/// <summary>Builds indented C# with line feeds, so that the output is the same on every system.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;

    public void Line(string text = "")
    {
        if (text.Length > 0)
            _text.Append(' ', 4 * _depth).Append(text);
        _text.Append('\n');
    }

    /// <summary>A one-line XML summary. The text is markup: pass users' text through <see cref="SafeText.Xml"/>.</summary>
    public void Summary(string markup) => Line($"/// <summary>{markup}</summary>");

    /// <summary>Writes a header and an opening bracket; disposing the result closes it.</summary>
    public Scope Block(string header, string open = "{", string close = "}")
    {
        Line(header);
        Line(open);
        return Indent(close);
    }

    public Scope Indent(string? close = null)
    {
        _depth++;
        return new Scope(this, close);
    }

    public override string ToString() => _text.ToString();

    internal readonly struct Scope(CodeWriter writer, string? close) : IDisposable
    {
        public void Dispose()
        {
            writer._depth--;
            if (close is not null)
                writer.Line(close);
        }
    }
}
