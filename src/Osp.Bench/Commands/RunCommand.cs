using System.CommandLine;
using System.Text.RegularExpressions;
using Osp.Bench.Experiments;
using Osp.Bench.Processes;
using Osp.Bench.Results;
using Osp.Bench.Running;
using Osp.Bench.Shell;
using Osp.Bench.Tasks;
using static Osp.Bench.Commands.BenchCommand;

namespace Osp.Bench.Commands;

/// <summary><c>osp bench run</c>.</summary>
internal sealed class RunCommand : Command
{
    private const double DefaultSeconds = 60;
    private const int DefaultMegabytes = 4096;

    private readonly Argument<string[]> _tasks = new("TASKS") { Description = "Folders, problem files, or lists of tasks (.tsv).", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };
    private readonly Option<string[]> _heuristics = new("--heuristic") { Description = "Run 'osp solve' with this heuristic. Repeatable. Default: auto.", HelpName = "NAME" };
    private readonly Option<string> _experiment = new("--experiment") { Description = "A file of named configurations, which may be other planners.", HelpName = "FILE" };
    private readonly Option<string> _timeLimit = new("--time-limit") { Description = $"Wall time for each run: 90, 30m, 2h. Default: {DefaultSeconds}.", HelpName = "SECONDS" };
    private readonly Option<string> _memoryLimit = new("--memory-limit") { Description = $"Memory for each run: 512, 2G. Default: {DefaultMegabytes}.", HelpName = "MB" };
    private readonly Option<int?> _jobs = new("--jobs") { Description = "Runs side by side. Default: 1.", HelpName = "N" };
    private readonly Option<string> _filter = new("--filter") { Description = "Keep the tasks whose FOLDER/FILE name matches.", HelpName = "REGEX" };
    private readonly Option<int?> _sample = new("--sample") { Description = "Keep a random sample of the tasks.", HelpName = "N" };
    private readonly Option<int?> _seed = new("--seed") { Description = "The sample's seed. Default: 0.", HelpName = "N" };
    private readonly Option<string[]> _roots = new("--root") { Description = "Where to look for the files that a list names. Repeatable.", HelpName = "DIR" };
    private readonly Option<string> _answers = new("--answers") { Description = "Known optima to check against (.tsv).", HelpName = "FILE" };
    private readonly Option<string> _shard = new("--shard") { Description = "Make only the I-th of N parts, counting from 1.", HelpName = "I/N" };
    private readonly Option<bool> _slurm = new("--slurm") { Description = "Submit the runs as a Slurm job array." };
    private readonly Option<string> _partition = new("--slurm-partition") { Description = "The partition.", HelpName = "NAME" };
    private readonly Option<string> _slurmMemory = new("--slurm-memory") { Description = "Memory for each shard, such as 6G. Default: what its runs may need.", HelpName = "SIZE" };
    private readonly Option<string> _slurmTime = new("--slurm-time") { Description = "Time for each shard, such as 2:00:00. Default: what its runs may need.", HelpName = "TIME" };
    private readonly Option<int?> _slurmShards = new("--slurm-shards") { Description = "The most shards. Default: one a task, up to the cluster's limit.", HelpName = "N" };
    private readonly Option<string[]> _slurmOptions = new("--slurm-option") { Description = "One more argument for sbatch: --slurm-option=--account=lab. Repeatable.", HelpName = "ARG" };

    public RunCommand()
        : base("run", "Run every configuration on every task. Run it again to go on after an interruption.")
    {
        Arguments.Add(_tasks);
        foreach (Option option in ExperimentOptions.Append(_shard).Append(_slurm).Concat(SlurmOptions))
            Options.Add(option);
        SetAction(parsed => Guarded(parsed, () => Execute(parsed)));
    }

    private Option[] ExperimentOptions => [_out, _heuristics, _experiment, _timeLimit, _memoryLimit, _jobs, _filter, _sample, _seed, _roots, _answers];

    private Option[] SlurmOptions => [_partition, _slurmMemory, _slurmTime, _slurmShards, _slurmOptions];

    private int Execute(ParseResult parsed)
    {
        CheckUsage(parsed);
        TextWriter output = parsed.InvocationConfiguration.Output, error = parsed.InvocationConfiguration.Error;
        Shard? shard = parsed.GetValue(_shard) is { } part ? Shard.Parse(part) : null;
        int jobs = parsed.GetValue(_jobs) ?? 1;

        TaskFinder finder = new(parsed.GetValue(_roots) ?? [], error);
        Contender[] contenders = Contenders(parsed, finder);
        List<BenchTask> tasks = finder.Find(parsed.GetRequiredValue(_tasks), new TaskSelection(Filter(parsed), parsed.GetValue(_sample), parsed.GetValue(_seed) ?? 0));
        string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(parsed.GetRequiredValue(_out)));
        Experiment experiment = new(StoredNames.Keep(tasks, ResultsReader.ReadFolder(folder)), contenders, folder);
        List<KnownOptimum> given = GivenOptima(parsed, experiment.Tasks, finder);

        // Read again, now that no other command can add to the file.
        using ResultsWriter results = ResultsWriter.Open(Path.Combine(folder, shard?.FileName ?? "results.jsonl"));
        List<RunRecord> old = ResultsReader.ReadFolder(folder);
        List<Run> pending = experiment.Pending(old, shard);
        List<KnownOptimum> known = KnownOptimum.Store(folder, given);
        if (shard is null)
            results.Append(old.ExceptBy(ResultsReader.ReadFile(results.Path).Select(Key), Key));

        if (parsed.GetValue(_slurm) && pending.Count > 0)
        {
            Slurm slurm = new(parsed.GetValue(_partition), parsed.GetValue(_slurmMemory), parsed.GetValue(_slurmTime), parsed.GetValue(_slurmShards), parsed.GetValue(_slurmOptions) ?? [], jobs);
            output.WriteLine(slurm.Submit(experiment, pending, ShardCommand(parsed)));
            return BenchExit.Success;
        }

        if (pending.Count > 0 && (long)jobs * experiment.Threads > Environment.ProcessorCount)
            error.WriteLine($"warning: the runs may use {(long)jobs * experiment.Threads} threads at once on {Text.Count(Environment.ProcessorCount, "core")}, which makes their times too long.");
        output.WriteLine($"{Text.Count(experiment.Tasks.Count, "task")}, {Text.Count(contenders.Length, "configuration")}, {experiment.Limits} each: {Text.Count(pending.Count, "run")} to make.");
        if (UntilSignalled(signalled => MakeRuns(pending, results, experiment.Folder, jobs, error, signalled)) is not BenchExit.Success and var interrupted)
            return interrupted;

        HashSet<string> mine = [.. experiment.Tasks.Where((_, index) => shard?.Holds(index) ?? true).Select(task => task.Name)];
        RunRecord[] records = [.. old.Concat(ResultsReader.ReadFile(results.Path)).DistinctBy(Key).Where(record => mine.Contains(record.Task))];
        Summarise(records, experiment.Folder, output);
        return Conclude(parsed, Agreement.Check(records, known));
    }

    private List<KnownOptimum> GivenOptima(ParseResult parsed, IReadOnlyList<BenchTask> tasks, TaskFinder finder)
    {
        List<KnownOptimum> given = [.. tasks.SelectMany(finder.ListedOptima)];
        if (parsed.GetValue(_answers) is not { } path)
            return given;

        Answers answers = Answers.Read(path, tasks.Select(task => task.Name));
        KnownOptimum?[] found = [.. tasks.Select(task => answers.Optimum(task.Name, task.Problem))];
        foreach (string warning in Answers.Misspelt(answers.File).Concat(answers.Gaps([.. tasks.Where((_, index) => found[index] is null).Select(task => task.Name)])))
            parsed.InvocationConfiguration.Error.WriteLine($"warning: {Text.OneLine(warning)}");
        return [.. given, .. found.OfType<KnownOptimum>()];
    }

    private void CheckUsage(ParseResult parsed)
    {
        RequirePlainArguments(parsed, _tasks);
        foreach (Option<int?> count in new[] { _jobs, _sample, _slurmShards })
            Require(parsed.GetValue(count) is null or > 0, $"{count.Name} must be at least 1.");
        foreach (Option option in SlurmOptions)
            Require(parsed.GetValue(_slurm) || parsed.GetResult(option) is null, $"{option.Name} needs --slurm.");
        Require(!parsed.GetValue(_slurm) || parsed.GetValue(_shard) is null, "--slurm makes its own shards, so it takes no --shard.");
        Require(parsed.GetValue(_seed) is null || parsed.GetValue(_sample) is not null, "--seed needs --sample.");
    }

    private Contender[] Contenders(ParseResult parsed, TaskFinder finder)
    {
        string? path = parsed.GetValue(_experiment);
        ExperimentFile? file = path is null ? null : ExperimentFile.Read(path);
        RunLimits limits = new(
            parsed.GetValue(_timeLimit) is { } seconds ? (double)(Quantity.Seconds(seconds) ?? 0) : file?.TimeLimit ?? DefaultSeconds,
            parsed.GetValue(_memoryLimit) is { } size ? Quantity.Megabytes(size) ?? 0 : file?.MemoryLimit ?? DefaultMegabytes);
        Require(limits.AreValid, $"{RunLimits.Rule} Write a time like {Quantity.TimeExamples}, and memory like {Quantity.MemoryExamples}.");

        string[] heuristics = parsed.GetValue(_heuristics) is { Length: > 0 } named ? named : file is null ? ["auto"] : [];
        Configuration[] configurations = [.. file?.Configurations ?? [], .. heuristics.Select(name => new Configuration(name, ["--heuristic", name]))];
        foreach ((string name, int count) in configurations.CountBy(configuration => configuration.Name))
            Require(count == 1, $"Two configurations are named '{name}'.");

        // 'osp solve' checks its flags before it opens a file, so this finds a misspelt one now instead of in every run.
        foreach (Configuration configuration in configurations.Where(configuration => configuration.Command is null))
        {
            ProcessOutcome trial = ShortCommand.Run([.. Product.Command, "solve", $"{Guid.NewGuid()}.pddl", .. configuration.Flags ?? []]);
            Require(trial.ExitCode != BenchExit.Usage, $"Configuration '{configuration.Name}': {trial.Error.Split('\n')[0].Replace("error: ", "", StringComparison.Ordinal)}");
        }

        string here = path is null ? Environment.CurrentDirectory : Path.GetDirectoryName(Path.GetFullPath(path))!;
        return [.. configurations.Select((configuration, position) => new Contender(configuration, limits, here, finder) { Position = position })];
    }

    private Regex? Filter(ParseResult parsed)
    {
        try
        {
            return parsed.GetValue(_filter) is { } pattern ? new Regex(pattern) : null;
        }
        catch (RegexParseException error)
        {
            throw new BenchException($"--filter: {error.Message}", BenchExit.Usage);
        }
    }

    /// <summary>This same command without its Slurm options.</summary>
    private string[] ShardCommand(ParseResult parsed) =>
    [
        .. Product.Command, "bench", Name, .. parsed.GetRequiredValue(_tasks).Select(path => Path.GetFullPath(path)),
        .. ExperimentOptions.SelectMany(option => parsed.GetResult(option)?.Tokens.Select(token => $"{option.Name}={token.Value}") ?? []),
    ];

    private static int MakeRuns(List<Run> runs, ResultsWriter results, string folder, int jobs, TextWriter error, CancellationToken signalled)
    {
        try
        {
            using Progress progress = new(error, runs.Count, !Console.IsErrorRedirected);
            new Runner(results, folder, jobs, progress).Execute(runs, signalled);
            return BenchExit.Success;
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("Interrupted. The same command goes on from here.");
            return BenchExit.Interrupted;
        }
    }

    private static void Summarise(RunRecord[] records, string folder, TextWriter output)
    {
        foreach (IGrouping<string, RunRecord> runs in records.GroupBy(record => record.Configuration))
        {
            IEnumerable<string> rest = runs.Where(run => !run.IsSolved).CountBy(run => run.Status).OrderBy(pair => pair.Key).Select(pair => $", {pair.Value} {pair.Key.Word()}");
            output.WriteLine(Text.OneLine($"{runs.Key}: {runs.Count(run => run.IsSolved)} of {runs.Count()} solved{string.Concat(rest)}"));
        }

        if (records.Any(record => record.IsFault))
            output.WriteLine($"The output of the runs that went wrong is in {Path.Combine(folder, "logs")}.");
    }

    private static (string, string) Key(RunRecord record) => (record.Task, record.Configuration);
}
