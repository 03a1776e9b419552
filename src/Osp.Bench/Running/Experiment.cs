using Osp.Bench.Experiments;
using Osp.Bench.Results;
using Osp.Bench.Tasks;

namespace Osp.Bench.Running;

/// <summary>Every configuration on every task, with the results in one folder.</summary>
internal sealed record Experiment(IReadOnlyList<BenchTask> Tasks, IReadOnlyList<Contender> Contenders, string Folder)
{
    public RunLimits Limits => Contenders[0].Limits;

    /// <summary>The most threads that a configuration asks for.</summary>
    public int Threads => Contenders.Max(contender => contender.Threads ?? 1);

    /// <summary>The runs that have no result yet. Old results from other settings or inputs are an error.</summary>
    public List<Run> Pending(IReadOnlyList<RunRecord> old, Shard? shard)
    {
        Dictionary<string, Contender> contenders = Contenders.ToDictionary(contender => contender.Name);
        foreach (RunRecord record in old)
        {
            RunSettings now = contenders.GetValueOrDefault(record.Configuration)?.Settings
                ?? record.Settings with { TimeLimit = Limits.Seconds, MemoryLimit = Limits.Megabytes };
            if (now.ChangeSince(record.Settings) is { } change)
                throw Changed($"'{record.Configuration}'", change);
        }

        Dictionary<string, string> hashes = [];
        string Hash(string path) => hashes.TryGetValue(path, out string? hash) ? hash : hashes[path] = Text.HashFile(path);

        ILookup<string, RunRecord> byTask = old.ToLookup(record => record.Task);
        List<Run> pending = [];
        foreach (BenchTask task in Tasks.Where((_, index) => shard?.Holds(index) ?? true))
        {
            RunInputs files = new(Hash(task.Domain), Hash(task.Problem));
            if (byTask[task.Name].Any(record => !record.Inputs.IsSameTask(files)))
                throw Changed(task.Name, "its problem or domain file has changed");
            foreach (Contender contender in Contenders)
            {
                RunInputs inputs = files with { Other = contender.HashOtherInputs(task, Hash) };
                if (byTask[task.Name].FirstOrDefault(record => record.Configuration == contender.Name) is not { } done)
                    pending.Add(new Run(task, contender, inputs));
                else if (done.Inputs != inputs)
                    throw Changed(task.Name, $"what '{contender.Name}' reads for it has changed");
            }
        }

        return pending;
    }

    private BenchException Changed(string subject, string change) =>
        new($"{Folder} has results for {subject}, but {change}. Give another --out; 'osp bench report' can compare the two.");
}

/// <summary>Every <paramref name="Count"/>-th task, from number <paramref name="Number"/> on. A task's runs stay together, so that one machine times them all.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public string FileName => $"results-{Number}-of-{Count}.jsonl";

    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, out int number) && int.TryParse(second, out int count) && number >= 1 && number <= count
            ? new Shard(number, count)
            : throw new BenchException($"--shard takes I/N with I from 1 to N, such as 2/8, not '{text}'.", BenchExit.Usage);

    public static Shard Holding(int taskIndex, int count) => new((taskIndex % count) + 1, count);

    public bool Holds(int taskIndex) => Holding(taskIndex, Count) == this;
}
