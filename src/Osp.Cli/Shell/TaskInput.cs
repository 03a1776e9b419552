using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;

namespace Osp.Cli.Shell;

/// <summary>Loads the task that a command was given. Each stage prints its diagnostics, and throws <see cref="CommandException"/> after an error.</summary>
internal sealed record TaskInput(string[] Paths, Limits Limits, decimal? Bound, TextWriter Error)
{
    private int _printed;

    public DiagnosticBag Diagnostics { get; } = new();

    /// <summary>The values of <c>--set</c>.</summary>
    public IReadOnlyList<System.CommandLine.Parsing.Token> Settings { get; init; } = [];

    /// <summary>Reads and checks the task, with <c>--bound</c> and <c>--set</c> in place of its own numbers.</summary>
    public LiftedProblem ReadProblem(CancellationToken cancellation) =>
        WithSettings(Require(new PddlReader(Limits, Diagnostics, cancellation).ReadTask(LoadFiles())));

    public Translation Translate(LiftedProblem problem, CancellationToken cancellation) => Translate(problem, TranslateOptions.Default, cancellation);

    public Translation Translate(LiftedProblem problem, TranslateOptions options, CancellationToken cancellation) =>
        Require(Translator.Translate(problem, options with { Limits = Limits }, Diagnostics, cancellation));

    public LiftedProblem WithSettings(LiftedProblem problem)
    {
        for (int index = 0; index < Settings.Count; index++)
            problem = Require(StartValues.Override(problem, new SourceFile("--set", Settings[index].Value), Diagnostics));
        return Bound is null ? problem : problem with { Bound = Bound };
    }

    /// <summary>For the paper's recipes, which are defined for utilities of atoms and one bound.</summary>
    public LiftedProblem WithoutNumbers(LiftedProblem problem, string command) => Mentions.IsNumeric(problem)
        ? throw new CommandException(ExitCode.Unsupported, $"'{Paths[^1]}' has numeric fluents, preferences or a metric, which 'osp {command}' does not take.")
        : problem;

    /// <summary>The term that an option names, such as <c>(charge kite)</c>.</summary>
    public GroundAtom FindFluent(LiftedProblem problem, string option, string text)
    {
        GroundAtom? term = StartValues.Find(problem, new SourceFile(option, text), Diagnostics);
        Require(term is null ? null : problem);
        return term!.Value;
    }

    public List<SourceFile> LoadFiles()
    {
        var files = new List<SourceFile>();
        foreach (string path in Paths)
        {
            if (SourceLoader.Load(path, Limits, Diagnostics) is { } file)
                files.Add(file);
        }

        return Require(files);
    }

    /// <summary>Prints what has been reported since the last call, and gives a stage's result if there was no error.</summary>
    public T Require<T>(T? result)
        where T : class
    {
        if (_printed < Diagnostics.Items.Count)
            PrintNew();
        return result is null || Diagnostics.HasErrors ? throw Failure() : result;
    }

    private void PrintNew()
    {
        var fresh = Diagnostics.Items.Skip(_printed).GroupBy(diagnostic => diagnostic.Span.File?.Path).SelectMany(file => file.OrderBy(diagnostic => diagnostic.Span.Start));
        foreach (PddlDiagnostic diagnostic in fresh)
            Error.WriteLine(DiagnosticRenderer.Render(diagnostic));
        _printed = Diagnostics.Items.Count;
    }

    /// <summary>A refused construct often brings errors in its wake, so it decides the exit code.</summary>
    private CommandException Failure()
    {
        PddlDiagnostic? refusal = Diagnostics.Items.FirstOrDefault(diagnostic => diagnostic.Kind.Severity == Severity.Unsupported);
        PddlDiagnostic first = refusal ?? Diagnostics.Items.First(diagnostic => diagnostic.Kind.Severity == Severity.Error);
        string omitted = Diagnostics.Omitted > 0 ? $" (only the first {DiagnosticBag.MaxOfOneKind} of a kind are shown)" : "";
        return new CommandException(
            refusal is null ? ExitCode.BadInput : ExitCode.Unsupported,
            $"Stopped by {Format.Count(Diagnostics.ErrorCount, "error")}{omitted}. See 'osp help {first.Kind.Id}'.");
    }
}
