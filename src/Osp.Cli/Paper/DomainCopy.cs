using Osp.Bench.Shell;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Cli.Paper;

/// <summary>Puts a domain beside the tasks made from it, so that their folder is a benchmark by itself.</summary>
internal static class DomainCopy
{
    /// <summary>Gives the file that it wrote, or null when the folder has the domain already.</summary>
    public static string? Write(Definition domain, List<Definition> definitions, string task, string folder, string[] inputs)
    {
        SourceFile source = domain.NameSpan.File!;
        if (Path.GetDirectoryName(Path.GetFullPath(source.Path)) == Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Length == 0 ? "." : folder)))
            return null;

        string text = source.Text;
        if (definitions.Count(definition => definition.NameSpan.File!.Path == source.Path) > 1)
        {
            text = $"(define (domain {domain.Header.Name})";
            foreach (Node section in domain.Sections)
                text += $"\n  {source.Text.Substring(section.Span.Start, section.Span.Length)}";
            text += ")\n";
        }

        // Some benchmarks have a domain file for each task, and another task's must stay.
        string name = Path.Join(folder, "domain.pddl");
        if (File.Exists(name) && File.ReadAllText(name) != text)
            name = Path.Join(folder, $"{task}-domain.pddl");
        if (File.Exists(name) && File.ReadAllText(name) == text)
            return null;
        new OutputFile(name, inputs).Write(text);
        return name;
    }
}
