using System.Text;
using System.Text.RegularExpressions;
using Osp.Pddl.Diagnostics;
using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary>docs/diagnostics.md has an entry for each diagnostic, and its examples are true.</summary>
internal sealed partial class DiagnosticsPageTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "diagnostics.md"));
    private static readonly string House = OneLine(Regex.Match(Page, "```lisp(.*?)```", RegexOptions.Singleline).Groups[1].Value);
    private static readonly Dictionary<string, Match> Entries = Entry().Matches(Page).ToDictionary(entry => entry.Groups["id"].Value);

    /// <summary>The others are edits to a project file, which the tool cannot run.</summary>
    private static IEnumerable<string> ToolExamples => Entries.Keys.Where(id => !Side(id, '+').StartsWith('<'));

    [Test]
    public void The_entries_are_the_catalogue()
    {
        static string Heading(DiagnosticKind kind) => $"{kind.Id} {(kind.Severity == Severity.Unsupported ? "Refusal" : kind.Severity)}: {kind.Title}".ToUpperInvariant();
        Assert.That(Entries.Select(entry => $"{entry.Key} {OneLine(entry.Value.Groups["title"].Value)}".ToUpperInvariant()), Is.EquivalentTo(Catalogue.All.Select(Heading)));
        Assert.That(Catalogue.UndeclaredPredicate.HelpLink, Is.EqualTo("docs/diagnostics.md#osp0012"));
    }

    [TestCaseSource(nameof(ToolExamples))]
    public void The_mistake_gives_the_diagnostic_and_the_fix_gives_none(string id)
    {
        using var scratch = new Scratch();
        string house = scratch.Write("house.pddl", House);
        int problem = House.IndexOf("(define (problem", StringComparison.Ordinal);
        scratch.Write("domain.pddl", House[..problem]);
        scratch.Write("problem.pddl", House[problem..]);
        scratch.Write("utf8.pddl", House.Replace("hall", "caf\u00E9"));
        File.WriteAllText(scratch["legacy.pddl"], House.Replace("hall", "caf\u00E9"), Encoding.Latin1);
        scratch.Write("large.pddl", House.PadRight(2 << 20));

        string fix = Side(id, '+');
        Run Try(string text) =>
            text.StartsWith("osp ", StringComparison.Ordinal) ? Run.Of([.. text.Split(' ').Skip(1).Select(word => word.EndsWith(".pddl", StringComparison.Ordinal) ? scratch[word] : word)])
            : text.StartsWith("(switch", StringComparison.Ordinal) ? Run.Of("validate", house, scratch.Write("plan", text))
            : Run.Of("check", scratch.Write("edited.pddl", House.Replace(fix, text)), "--max-operators", "100000");

        Run wrong = Try(Side(id, '-')), right = Try(fix);
        Assert.That(wrong.Error + wrong.Output, Does.Contain($" {id}: "));
        Assert.That((right.Exit, right.Error), Is.EqualTo((0, "")));
    }

    [GeneratedRegex(@"^### (?<id>OSP\d{4})\s+\*\*(?<title>[^*]+)\.\*\*.*?```diff\n(?<diff>.*?)```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Entry();

    private static string Side(string id, char sign) =>
        OneLine(string.Concat(Entries[id].Groups["diff"].Value.Split('\n').Where(line => line.StartsWith(sign) || line.StartsWith(' ')).Select(line => line[1..])));

    private static string OneLine(string text) => Regex.Replace(text, @"\s+", " ").Trim();
}
