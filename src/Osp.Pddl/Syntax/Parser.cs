using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;

namespace Osp.Pddl.Syntax;

/// <summary>Reads s-expressions in one pass, without recursion. After an error the tree is still well formed, but not to be trusted.</summary>
internal sealed class Parser
{
    private readonly SourceFile _file;
    private readonly string _text;
    private readonly DiagnosticBag _diagnostics;
    private readonly WordTable _words;
    private readonly Stack<int> _open = new();
    private SyntaxTree.Entry[] _entries;
    private int _count;
    private int? _firstExtra;

    private Parser(SourceFile file, DiagnosticBag diagnostics)
    {
        (_file, _text, _diagnostics) = (file, file.Text, diagnostics);
        _words = new WordTable(_text);
        _entries = new SyntaxTree.Entry[Math.Min((_text.Length / 6) + 16, 1 << 20)];
    }

    public static SyntaxTree Parse(SourceFile file, Limits limits, DiagnosticBag diagnostics, CancellationToken cancellation) =>
        new Parser(file, diagnostics).Run(limits, cancellation);

    /// <summary>Besides white space, the end-of-file mark of DOS and the zeros that pad some files.</summary>
    private static bool IsSpace(char character) => char.IsWhiteSpace(character) || character is '\u001A' or '\0';

    private SyntaxTree Run(Limits limits, CancellationToken cancellation)
    {
        _open.Push(Add(null, 0, 0));
        bool complete = false;
        if (_text.Length > limits.MaxFileBytes)
            SourceLoader.ReportTooLarge(_file.Path, limits, _diagnostics);
        else
            complete = Scan(limits.Depth, cancellation);

        int unclosed = _open.Count - 1, innermost = _open.Peek();
        while (_open.Count > 0)
            Close(_text.Length);

        var tree = new SyntaxTree(_file, _entries);
        if (complete && _firstExtra is { } extra)
            Imbalance.ReportExtra(tree, extra, _diagnostics);
        else if (complete && unclosed > 0)
            Imbalance.ReportUnclosed(tree, innermost, _diagnostics);
        else if (complete && _file.FirstGuess is { } guess)
            Report(Catalogue.GuessedEncoding, guess, $"The file is not valid UTF-8, so this character was read as Windows-1252, giving '{_text[guess]}'. Save the file as UTF-8.");
        return tree;
    }

    private bool Scan(int maxDepth, CancellationToken cancellation)
    {
        string text = _text;
        for (int index = 0; index < text.Length;)
        {
            switch (text[index])
            {
                case '(' when _open.Count > maxDepth:
                    string advice = maxDepth < Limits.NestingCeiling ? Limits.RaiseDepth : "It cannot be raised further.";
                    Report(Catalogue.NestedTooDeeply, index, $"Parentheses{Enclosing()} are nested past the depth limit of {maxDepth}. {advice}");
                    return false;
                case '(':
                    cancellation.ThrowIfCancellationRequested();
                    _open.Push(Add(null, index++, 0));
                    break;
                case ')' when _open.Count == 1:
                    _firstExtra ??= index;
                    index++;
                    break;
                case ')':
                    Close(++index);
                    break;
                case ';':
                    while (index < text.Length && !LinePosition.IsLineEnd(text[index]))
                        index++;
                    break;
                case var character when IsSpace(character):
                    index++;
                    break;
                default:
                    if (!ScanWord(ref index))
                        return false;
                    break;
            }
        }

        return true;
    }

    private bool ScanWord(ref int index)
    {
        string text = _text;
        int start = index, end = index;
        for (; end < text.Length; end++)
        {
            char character = text[end];
            if (character is > '?' and < '\u007F')
                continue;
            if (character is '(' or ')' or ';' || (character == '?' && end > start) || IsSpace(character))
                break;
            if (char.IsSurrogatePair(text, end))
            {
                end++;
            }
            else if (char.IsControl(character) || char.IsSurrogate(character) || character >= '\uFFFD')
            {
                string advice = character == '\u001B' ? "It starts a terminal's colour code: remove those." : "Save the file as plain UTF-8 text.";
                Report(Catalogue.InvalidCharacter, end, $"The character U+{(int)character:X4} cannot be part of a name. {advice}");
                return false;
            }
        }

        if (_words.Get(start, end - start) is { Length: > 0 } word)
            Add(word, start, end);
        index = end;
        return true;
    }

    private int Add(string? word, int start, int end)
    {
        if (_count == _entries.Length)
            Array.Resize(ref _entries, (int)Math.Min(2L * _count, _text.Length + 2L));
        _entries[_count] = new SyntaxTree.Entry { Word = word, Start = start, End = end, After = _count + 1 };
        return _count++;
    }

    private void Close(int end)
    {
        ref var list = ref _entries[_open.Pop()];
        (list.End, list.After) = (end, _count);
    }

    /// <summary>Names the action or section that is open, for a message.</summary>
    private string Enclosing()
    {
        int section = _open.Reverse().ElementAtOrDefault(2);
        if (section == 0 || section + 2 >= _count || _entries[section + 1].Word is not { } keyword)
            return "";
        return keyword == ":action" ? $" in action '{_entries[section + 2].Word}'" : $" in '{keyword}'";
    }

    private void Report(DiagnosticKind kind, int offset, string message) => _diagnostics.Report(kind, new SourceSpan(_file, offset, 1), message);
}
