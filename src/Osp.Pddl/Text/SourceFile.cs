namespace Osp.Pddl.Text;

/// <summary>A decoded file. Compares by value, so that it can key an incremental pipeline.</summary>
internal sealed record SourceFile(string Path, string Text);
