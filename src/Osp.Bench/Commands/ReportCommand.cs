using System.CommandLine;
using Osp.Bench.Reports;
using Osp.Bench.Results;
using Osp.Bench.Shell;
using static Osp.Bench.Commands.BenchCommand;

namespace Osp.Bench.Commands;

/// <summary><c>osp bench report</c>.</summary>
internal sealed class ReportCommand : Command
{
    private readonly Argument<string[]> _folders = new("DIR") { Description = "Folders of results.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _html = Output("--html", "One page with tables and plots, which works offline.");
    private readonly Option<string> _markdown = Output("--markdown", "The tables, with SVG figures beside the file.");
    private readonly Option<string> _csv = Output("--csv", "A row for each run.");
    private readonly Option<string> _latex = Output("--latex", "The tables for a paper.");
    private readonly Option<string> _lab = Output("--lab", "The 'properties' file of Downward Lab.");
    private readonly Option<string> _answers = new("--answers") { Description = "Known optima to check against (.tsv).", HelpName = "FILE" };
    private readonly Option<string[]> _published = new("--published") { Description = "A column of seconds in the answer file, to show beside the runs. Repeatable.", HelpName = "COLUMN" };
    private readonly Option<string> _baseline = new("--baseline") { Description = "The configuration that the others are compared with. Default: the first.", HelpName = "NAME" };

    public ReportCommand()
        : base("report", "Write tables and figures from results. With no file named, print the main tables.")
    {
        Arguments.Add(_folders);
        foreach (Option option in new Option[] { _html, _markdown, _csv, _latex, _lab, _answers, _published, _baseline })
            Options.Add(option);
        SetAction(parsed => Guarded(parsed, () => Execute(parsed)));
    }

    private static Option<string> Output(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    private int Execute(ParseResult parsed)
    {
        RequirePlainArguments(parsed, _folders);
        Require(parsed.GetValue(_published) is null or [] || parsed.GetValue(_answers) is not null, "--published needs --answers.");
        string[] folders = [.. parsed.GetRequiredValue(_folders).DistinctBy(folder => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))];
        string[] inputs = [parsed.GetValue(_answers) ?? "", .. folders.SelectMany(folder => ResultsReader.Files(folder).Append(Path.Combine(folder, KnownOptimum.FileName)))];
        OutputFile Open(string path)
        {
            OutputFile.CreateFolder(Path.GetDirectoryName(path)!);
            return new OutputFile(path, inputs);
        }

        (Option<string> Option, Action<Study, string> Write)[] formats =
        [
            (_html, (study, path) => Open(path).WriteBytes(stream => HtmlReport.Write(study, stream))),
            (_markdown, (study, path) => WriteMarkdown(study, path, Open)),
            (_csv, (study, path) => Open(path).WriteText(text => CsvReport.Write(study, text))),
            (_latex, (study, path) => Open(path).WriteText(text => LatexReport.Write(study, text))),
            (_lab, (study, path) => Open(path).WriteBytes(stream => LabReport.Write(study, stream))),
        ];
        formats = [.. formats.Where(format => parsed.GetValue(format.Option) is not null)];
        string[] paths = [.. formats.Select(format => Path.GetFullPath(parsed.GetValue(format.Option)!))];
        Require(paths.Distinct(StringComparer.OrdinalIgnoreCase).Count() == paths.Length, "Each format needs a file of its own.");
        foreach (string path in paths)
        {
            Require(!Directory.Exists(path), $"{path} is a folder; name a file.");
            Require(Path.GetExtension(path).ToLowerInvariant() is not (".jsonl" or ".tsv" or ".pddl"), $"{path} is named like an input, so no report is written over it.");
        }

        Study study = new(
            [.. folders.Select(folder => (folder, Read(folder)))],
            parsed.GetValue(_answers),
            parsed.GetValue(_published),
            parsed.GetValue(_baseline),
            folders.SelectMany(KnownOptimum.Read));
        foreach (string warning in study.Warnings)
            parsed.InvocationConfiguration.Error.WriteLine($"warning: {Text.OneLine(warning)}");
        foreach ((int index, string path) in paths.Index())
            formats[index].Write(study, path);
        if (paths.Length == 0)
            ConsoleReport.Write(study, parsed.InvocationConfiguration.Output);
        return Conclude(parsed, study.Wrong);
    }

    /// <summary>A shard's run that has been merged is in two files.</summary>
    private static List<RunRecord> Read(string folder) =>
        ResultsReader.ReadFolder(folder) is { Count: > 0 } records
            ? [.. records.DistinctBy(record => (record.Task, record.Configuration, record.Finished))]
            : throw new BenchException($"{folder} is not a folder with results of 'osp bench run'.");

    private static void WriteMarkdown(Study study, string path, Func<string, OutputFile> open)
    {
        List<(string, string)> links = [];
        foreach (Figure figure in Figures.All(study))
        {
            string name = $"{Path.GetFileNameWithoutExtension(path)}-{figure.Key}.svg";
            open(Path.Combine(Path.GetDirectoryName(path)!, name)).WriteText(text => text.WriteLine(figure.Svg));
            links.Add((figure.Title, name));
        }

        open(path).WriteText(text => MarkdownReport.Write(study, links, text));
    }
}
