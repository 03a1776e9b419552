using Osp.Pddl.Text;

namespace Osp.Pddl.Syntax;

/// <summary>A file's words and lists in one array, each list before its contents. Entry 0 is the file itself.</summary>
internal sealed record SyntaxTree(SourceFile File, SyntaxTree.Entry[] Entries)
{
    public Node Root => new(this, 0);

    internal struct Entry
    {
        /// <summary>Null for a list.</summary>
        public string? Word;
        public int Start;
        public int End;

        /// <summary>The index of the first entry that is not inside this one.</summary>
        public int After;
    }
}

/// <summary>A word, in lower case, or a parenthesised list.</summary>
internal readonly struct Node(SyntaxTree tree, int index)
{
    private const int LongestQuoted = 60;

    /// <summary>Null for a list.</summary>
    public string? Word => tree.Entries[index].Word;

    public bool IsList => Word is null;

    /// <summary>The word that a list starts with, if it starts with one.</summary>
    public string? Head => Children.IsEmpty ? null : tree.Entries[index + 1].Word;

    public NodeList Children => new(tree, index + 1, tree.Entries[index].After);

    /// <summary>The children after the first.</summary>
    public NodeList Arguments => Children.Rest;

    public SourceSpan Span => new(tree.File, tree.Entries[index].Start, tree.Entries[index].End - tree.Entries[index].Start);

    /// <summary>The span of a list's first word, or else of the node.</summary>
    public SourceSpan HeadSpan => Head is null ? Span : Children.First.Span;

    /// <summary>A short form for messages.</summary>
    public override string ToString()
    {
        string word = Word ?? Head ?? "";
        word = word.Length > LongestQuoted ? word.Remove(LongestQuoted) + "..." : word;
        return !IsList ? word : Children.IsEmpty ? "()" : Head is null ? "((...) ...)" : Arguments.IsEmpty ? $"({word})" : $"({word} ...)";
    }
}

/// <summary>A run of siblings.</summary>
internal readonly struct NodeList(SyntaxTree tree, int first, int end)
{
    public bool IsEmpty => first >= end;

    public Node First => new(tree, first);

    public Node Second => Rest.First;

    public NodeList Rest => IsEmpty ? this : new(tree, tree.Entries[first].After, end);

    /// <summary>Walks the run to count it.</summary>
    public int Count()
    {
        int count = 0;
        for (int index = first; index < end; index = tree.Entries[index].After)
            count++;
        return count;
    }

    public Enumerator GetEnumerator() => new(this);

    internal struct Enumerator(NodeList nodes)
    {
        private NodeList _remaining = nodes;

        public Node Current { get; private set; }

        public bool MoveNext()
        {
            if (_remaining.IsEmpty)
                return false;
            Current = _remaining.First;
            _remaining = _remaining.Rest;
            return true;
        }
    }
}
