using System.Globalization;
using System.Text;
using Osp.Pddl.Checking;

namespace Osp.Cli.Shell;

/// <summary>Writes a JSON object on one line. Loading System.Text.Json would take longer than solving a small task.</summary>
internal sealed class JsonObject
{
    private readonly StringBuilder _members = new();

    public JsonObject Add(string name, string? text) => AddRaw(name, text is null ? "null" : Quote(text));

    public JsonObject Add(string name, decimal? number) => AddRaw(name, number is null ? "null" : Numbers.Format(number.Value));

    public JsonObject Add(string name, bool flag) => AddRaw(name, flag ? "true" : "false");

    /// <summary>In seconds, to the microsecond.</summary>
    public JsonObject Add(string name, TimeSpan time) => Add(name, time.Ticks / TimeSpan.TicksPerMicrosecond / 1_000_000m);

    public JsonObject Add(string name, IReadOnlyList<string>? texts)
    {
        if (texts is null)
            return AddRaw(name, "null");

        string[] quoted = new string[texts.Count];
        for (int index = 0; index < quoted.Length; index++)
            quoted[index] = Quote(texts[index]);
        return AddRaw(name, $"[{string.Join(',', quoted)}]");
    }

    public JsonObject Add(string name, IEnumerable<JsonObject> objects) => AddRaw(name, $"[{string.Join(',', objects)}]");

    public override string ToString() => "{" + _members + "}";

    /// <summary>Escapes all but printable ASCII, so that the reader's code page does not matter.</summary>
    private static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char character in text)
        {
            if (character is '"' or '\\')
                quoted.Append('\\').Append(character);
            else if (character is < ' ' or > '~')
                quoted.Append("\\u").Append(((int)character).ToString("x4", CultureInfo.InvariantCulture));
            else
                quoted.Append(character);
        }

        return quoted.Append('"').ToString();
    }

    private JsonObject AddRaw(string name, string value)
    {
        _members.Append(_members.Length > 0 ? "," : "").Append(Quote(name)).Append(':').Append(value);
        return this;
    }
}
