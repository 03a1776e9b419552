using System.Text.Json;
using Osp.Bench.Processes;
using Osp.Bench.Results;
using Osp.Bench.Tasks;

namespace Osp.Bench.Experiments;

/// <summary>A configuration made ready to run on this machine: its program found, its settings fixed.</summary>
internal sealed class Contender
{
    private const string DefaultPlanFile = "plan";
    private const int MaxThreads = 256;

    private readonly Template[] _arguments;
    private readonly Placeholder[] _placeholders;
    private readonly string[] _program;
    private readonly string _here;
    private readonly TaskFinder _finder;

    /// <param name="configuration">What to run.</param>
    /// <param name="limits">The limits of each run.</param>
    /// <param name="here">The experiment file's folder.</param>
    /// <param name="finder">Finds the files that a list names.</param>
    public Contender(Configuration configuration, RunLimits limits, string here, TaskFinder finder)
    {
        (Configuration, Limits, _here, _finder) = (configuration, limits, here, finder);
        Template[] command = configuration.Command ??
        [
            .. "osp solve {domain} {problem} --json --time-limit {time-limit} --memory-limit {memory-limit}".Split(' ').Select(word => new Template(word)),
            .. (configuration.Flags ?? []).Select(Template.Literal),
        ];
        _arguments = command[1..];
        _placeholders = [.. _arguments.Append(configuration.Stdin).SelectMany(template => template?.Placeholders ?? [])];
        _program = configuration.Command is null ? Product.Command : [FindProgram(command[0].Fill(Constant))];

        // A script is as much the planner as its interpreter, so any argument that names a file counts.
        IEnumerable<string> constants = _arguments
            .Where(argument => argument.Placeholders.All(placeholder => placeholder.Slot is Slot.Here or Slot.Environment))
            .Select(argument => argument.Fill(Constant));
        IEnumerable<string> code = configuration.Command is null ? Product.Files : _program;
        IEnumerable<string> variables = _placeholders.Where(placeholder => placeholder.Slot == Slot.Environment).Select(Constant);
        Settings = new RunSettings(
            [.. command.Select(template => template.Text)],
            Text.Hash(string.Join('\n', variables.Prepend(JsonSerializer.Serialize(configuration, BenchJson.Default.Configuration)))),
            Text.Hash(string.Concat(code.Concat(constants.Where(word => Path.IsPathRooted(word) && File.Exists(word))).Select(Text.HashFile))),
            limits.Seconds,
            limits.Megabytes);
    }

    public Configuration Configuration { get; }

    public string Name => Configuration.Name;

    public int Position { get; init; }

    public RunLimits Limits { get; }

    public RunSettings Settings { get; }

    public bool PrintsJson => Configuration.Command is null || Configuration.Json;

    public bool KnowsTimeLimit => Uses(Slot.TimeLimit);

    /// <summary>Where it leaves its plan, within its working folder; null when it writes none.</summary>
    public string? PlanFile => Configuration.PlanFile ?? (Uses(Slot.Plan) ? DefaultPlanFile : null);

    /// <summary>The number that its arguments give to <c>--threads</c>, if they do.</summary>
    public int? Threads => _arguments.SelectMany(argument => argument.Text.Split('=', ':')).SkipWhile(word => word != "--threads").ElementAtOrDefault(1) is { } count
        && int.TryParse(count, out int threads) && threads > 0 ? threads : null;

    /// <summary><c>osp solve</c> takes all cores unless it is told otherwise, so runs side by side are each given their part.</summary>
    public int? ShareOfCores(int cores, int jobs) => Configuration.Command is null && Threads is null && jobs > 1 ? Math.Clamp(cores / jobs, 1, MaxThreads) : null;

    public ProcessRequest Request(BenchTask task, string folder, int? threads = null)
    {
        string Value(Placeholder placeholder) => placeholder.Slot switch
        {
            Slot.Domain => task.Domain,
            Slot.Problem => task.Problem,
            Slot.Plan => Path.Combine(folder, PlanFile!),
            Slot.Column or Slot.File => Cell(task, placeholder),
            _ => Constant(placeholder),
        };

        return new ProcessRequest(
            [.. _program, .. _arguments.Select(argument => argument.Fill(Value)), .. threads is null ? [] : new[] { "--threads", $"{threads}" }],
            Configuration.Stdin is { } stdin ? Path.GetFullPath(stdin.Fill(Value), _here) : null,
            Limits.Seconds + (KnowsTimeLimit ? RunLimits.GraceSeconds : 0),
            (long)(((long)Limits.Megabytes << 20) * (Uses(Slot.MemoryLimit) ? RunLimits.GraceMemoryFactor : 1)));
    }

    /// <summary>The hash of everything that the command takes from the task's row or reads on standard input; null when that is nothing.</summary>
    public string? HashOtherInputs(BenchTask task, Func<string, string> hashFile)
    {
        List<string> inputs =
        [
            .. _placeholders.Where(placeholder => placeholder.Slot is Slot.Column).Select(placeholder => Cell(task, placeholder)),
            .. _placeholders.Where(placeholder => placeholder.Slot is Slot.File).Select(placeholder => hashFile(Cell(task, placeholder))),
        ];
        if (Configuration.Stdin is not null)
            inputs.Add(hashFile(Request(task, _here).Stdin!));
        return inputs.Count == 0 ? null : Text.Hash(string.Join('\n', inputs));
    }

    private bool Uses(Slot slot) => _placeholders.Any(placeholder => placeholder.Slot == slot);

    private string Constant(Placeholder placeholder) => placeholder.Slot switch
    {
        Slot.TimeLimit => Limits.Seconds.Plain(),
        Slot.MemoryLimit => $"{Limits.Megabytes}",
        Slot.Here => _here,
        _ => Environment.GetEnvironmentVariable(placeholder.Name) is { Length: > 0 } value
            ? value
            : throw new BenchException($"Configuration '{Name}' needs the environment variable {placeholder.Name}."),
    };

    private string Cell(BenchTask task, Placeholder placeholder)
    {
        TsvRow row = task.Row ?? throw new BenchException($"Configuration '{Name}' uses the column '{placeholder.Name}', so the tasks must come from a list.");
        string cell = row.Required(placeholder.Name);
        if (placeholder.Slot == Slot.File)
            return _finder.Locate(row, placeholder.Name);
        return placeholder.Addend is { } addend ? (row.Number(placeholder.Name)!.Value + addend).Plain() : cell;
    }

    private string FindProgram(string name)
    {
        IEnumerable<string> folders = Path.GetFileName(name) == name
            ? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            : [_here];
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, name)))
            .SelectMany(path => OperatingSystem.IsWindows() ? [path + ".exe", path] : new[] { path })
            .FirstOrDefault(File.Exists) ?? throw new BenchException($"Configuration '{Name}': there is no program '{name}'.");
    }
}
