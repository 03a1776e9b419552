using System.Text.RegularExpressions;
using Osp.Bench.Experiments;
using Osp.Bench.Processes;
using Osp.Bench.Shell;

namespace Osp.Bench.Running;

/// <summary>Submits the runs that are still to make as a job array, a shard to each element.</summary>
/// <param name="Partition">Null for the cluster's default.</param>
/// <param name="Memory">Of each element, as sbatch takes it; null for what its runs may need.</param>
/// <param name="Time">Of each element, as sbatch takes it; null for what its runs may need.</param>
/// <param name="Shards">The most elements to ask for; null for one a task.</param>
/// <param name="Options">More arguments for sbatch.</param>
/// <param name="Jobs">Runs side by side in each element.</param>
internal sealed partial record Slurm(string? Partition, string? Memory, string? Time, int? Shards, string[] Options, int Jobs)
{
    private const int OverheadMegabytes = 400, OverheadSecondsEachRun = 2, OverheadMinutes = 5;

    /// <summary>Each element runs <paramref name="command"/> with its own <c>--shard</c>. Returns a sentence on what was submitted.</summary>
    public string Submit(Experiment experiment, IReadOnlyList<Run> pending, IEnumerable<string> command)
    {
        // The name tells whether this folder's job is in the queue, with no record of ours to lose.
        string name = $"osp-{Text.Hash(experiment.Folder)[..10]}";
        if (Call("squeue", ["--all", "--noheader", "--format=%F", $"--name={name}"]).Split('\n')[0] is { Length: > 0 } queued)
            throw new BenchException($"Slurm job {queued} is still at work on {experiment.Folder}. Wait for it, or end it with 'scancel {queued}'.");

        int count = Math.Min(Math.Min(experiment.Tasks.Count, Shards ?? int.MaxValue), ArrayLimit(Call("scontrol", ["show", "config"])));
        Dictionary<string, int> indices = experiment.Tasks.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        KeyValuePair<int, int>[] loads = [.. pending.CountBy(run => Shard.Holding(indices[run.Task.Name], count).Number - 1)];

        RunLimits limits = experiment.Limits;
        double rounds = Math.Ceiling((double)loads.Max(load => load.Value) / Jobs);
        long minutes = (long)Math.Ceiling(rounds * (limits.Seconds + RunLimits.GraceSeconds + OverheadSecondsEachRun) / 60) + OverheadMinutes;

        string folder = OutputFile.CreateFolder(Path.Combine(experiment.Folder, "slurm"));
        string script = Path.Combine(folder, "job.sh");
        new OutputFile(script).Write($"#!/bin/sh\nexec {string.Join(' ', command.Select(Quote))} --shard \"$((SLURM_ARRAY_TASK_ID + 1))/{count}\"\n");
        string job = Call("sbatch",
        [
            "--parsable", $"--job-name={name}", $"--array={Ranges(loads.Select(load => load.Key))}", $"--chdir={Environment.CurrentDirectory}",
            $"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log",
            "--nodes=1", "--ntasks=1", .. Resources(limits, experiment.Threads), $"--time={Time ?? $"{minutes}"}",
            .. Partition is null ? [] : new[] { $"--partition={Partition}" },
            .. Options, script,
        ]).Split(';')[0];
        return $"Submitted Slurm job {job}: {Text.Count(pending.Count, "run")} in {Text.Count(loads.Length, "shard")}. When it has ended, run this command again to merge and check the results.";
    }

    /// <summary>The processors and memory to ask for. Slurm refuses two ways of asking for one thing, so the user's way stands alone.</summary>
    internal IEnumerable<string> Resources(RunLimits limits, int threads)
    {
        string? Given(params string[] names) => Options.Select(option => option.Split('=')[0]).FirstOrDefault(names.Contains);

        if (Given("--cpus-per-task", "--cpus-per-gpu") is null)
            yield return $"--cpus-per-task={(long)Jobs * threads}";
        if (Given("--mem", "--mem-per-cpu", "--mem-per-gpu") is not { } other)
            yield return $"--mem={Memory ?? $"{Jobs * ((long)(limits.Megabytes * RunLimits.GraceMemoryFactor) + OverheadMegabytes)}M"}";
        else if (Memory is not null)
            throw new BenchException($"Give --slurm-memory or {other}, not both.", BenchExit.Usage);
    }

    /// <summary>Indices must stay below MaxArraySize, and max_array_tasks may limit their number further.</summary>
    internal static int ArrayLimit(string configuration) =>
        LimitSetting().Matches(configuration).Select(match => int.TryParse(match.Groups[1].ValueSpan, out int limit) ? limit : int.MaxValue).DefaultIfEmpty(0).Min() is > 0 and var least
            ? least
            : throw new BenchException("This cluster allows no job arrays. Submit jobs of your own with --shard I/N.");

    internal static string Ranges(IEnumerable<int> indices) => string.Join(',', indices.Order().Index()
        .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
        .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}-{range.Last()}"));

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Call(string program, string[] arguments) => ShortCommand.Run([program, .. arguments]) switch
    {
        { Ending: Ending.NotStarted } => throw new BenchException($"--slurm needs Slurm's '{program}' on the PATH."),
        { ExitCode: 0 } done => done.Output,
        var failed => throw new BenchException($"{program} failed: {failed.Error}"),
    };

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]+)")]
    private static partial Regex LimitSetting();
}
