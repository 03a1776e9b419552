namespace Osp.Pddl.Text;

/// <summary>A decoded file. Compares by value, so that it can key an incremental pipeline.</summary>
internal sealed record SourceFile(string Path, string Text)
{
    /// <summary>The first character outside a comment whose code page had to be guessed.</summary>
    public int? FirstGuess { get; init; }
}
