using System.Text;
using System.Text.RegularExpressions;

namespace Osp.Pddl.Tests.Reading;

/// <summary>Damages PDDL. Most edits keep the parentheses balanced and the names declared, so that mutants get past the parser and into the grounder.</summary>
internal sealed partial class Mutator(Random random)
{
    private static readonly string[] Words =
    [
        "and", "or", "not", "imply", "forall", "exists", "when", "=", "either", "increase", "total-cost", "-", "object", "?", "?x", "()", "define",
        ":action", ":derived", ":parameters", ":effect", ":goal", ":init", ":utility", ":bound", ":metric", ":types", ":constants", "at", "<", "\u00E9", "\u200B",
        ">=", "+", "*", "/", "assign", "decrease", "scale-down", "preference", "is-violated", "total-time", "maximize",
    ];

    private static readonly string[] Numbers = ["0", "-1", "0.1", "1e9", "1e-18", "4611686018427387903", "9223372036854775807", "-9223372036854775807", "1e400", "0.000000001", "."];

    /// <summary>Forms in which $ stands for the list that they replace, and # for a list near it.</summary>
    private static readonly string[] Wrappers =
    [
        "(not $)", "(and $ #)", "(or $ #)", "(or $ (not #))", "(imply # $)", "(when # $)", "(when (not #) $)", "(forall (?x) $)", "(exists (?x ?y) $)",
        "(or)", "(and)", "$ $", "$ #", "#", "", "($)", "$ (:goal #)", "$ (:derived # #)",
        "(preference $)", "(* $ #)", "(/ # $)", "(- $)", "(< $ #)",
    ];

    public byte[] Mutate(string text)
    {
        List<string> tokens = [.. Token().Matches(text).Select(match => match.Value).Where(token => token[0] != ';')];
        for (int edits = random.Next(3) == 0 ? random.Next(2, 6) : 1; edits > 0 && tokens.Count > 0; edits--)
            Edit(tokens);

        byte[] bytes = Encoding.UTF8.GetBytes(string.Join(random.Next(2) == 0 ? " " : "\n", tokens));
        if (bytes.Length == 0 || random.Next(15) > 0)
            return bytes;
        random.NextBytes(bytes.AsSpan(random.Next(2) * random.Next(bytes.Length), 1));
        return random.Next(3) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    [GeneratedRegex(@";.*|[()]|[^\s();]+")]
    private static partial Regex Token();

    private static int Class(string token) => token[0] switch
    {
        '(' or ')' => 0,
        '?' => 1,
        >= '0' and <= '9' => 2,
        ':' or '-' or '=' => 3,
        _ => 4,
    };

    /// <summary>The first list that opens at or after a place.</summary>
    private static (int Start, int Count) ListAt(List<string> tokens, int place)
    {
        int start = Math.Max(tokens.IndexOf("(", place), 0), end = start, depth = 0;
        do
            depth += tokens[end] == "(" ? 1 : tokens[end] == ")" ? -1 : 0;
        while (++end < tokens.Count && depth > 0);
        return (start, end - start);
    }

    private void Edit(List<string> tokens)
    {
        int place = random.Next(tokens.Count);
        int Near() => Math.Clamp(place + random.Next(-25, 25), 0, tokens.Count - 1);
        switch (random.Next(12))
        {
            case 0:
                tokens.RemoveAt(place);
                break;
            case 1:
                tokens.Insert(place, tokens[random.Next(tokens.Count)]);
                break;
            case 2:
                tokens[place] = Pick(Words);
                break;
            case 3 when tokens.FindIndex(place, token => Class(token) == 2) is >= 0 and int number:
                tokens[number] = Pick(Numbers);
                break;
            case 4 or 5 when tokens.FindIndex(place, token => Class(token) is 1 or 4) is >= 0 and int name:
                tokens[name] = tokens.Skip(Near()).FirstOrDefault(token => Class(token) == Class(tokens[name]), tokens[name]);
                break;
            default:
                var (start, count) = ListAt(tokens, place);
                string[] form = [.. Token().Matches(Pick(Wrappers)).SelectMany(part => part.Value switch
                {
                    "$" => tokens.GetRange(start, count),
                    "#" when ListAt(tokens, Near()) is var other => tokens.GetRange(other.Start, other.Count),
                    _ => [part.Value],
                })];
                tokens.RemoveRange(start, count);
                tokens.InsertRange(start, form);
                break;
        }
    }

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];
}
