namespace Osp.Pddl.Text;

/// <summary>A run of characters in a file. The default has no file: it marks what a program built, not what it read.</summary>
internal readonly record struct SourceSpan(SourceFile? File, int Start, int Length)
{
    /// <summary>Where it starts.</summary>
    public LinePosition Position => LinePosition.Of(File?.Text ?? "", Start);

    /// <summary>Where it ends.</summary>
    public LinePosition EndPosition => LinePosition.Of(File?.Text ?? "", Start + Length);

    /// <summary>The place of a fault in a file that was not read.</summary>
    public static SourceSpan WholeFile(string path) => new(new SourceFile(path, ""), 0, 0);
}
