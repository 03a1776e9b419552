namespace Osp.Pddl.Text;

/// <summary>A run of characters in a file. The default has no file: it marks what a program built, not what it read.</summary>
internal readonly record struct SourceSpan(SourceFile? File, int Start, int Length);
