using Osp.Bench.Results;

namespace Osp.Bench.Tasks;

/// <summary>A name's length depends on the other tasks of a command, so a task that has results keeps the name that it has there.</summary>
internal static class StoredNames
{
    public static List<BenchTask> Keep(IReadOnlyList<BenchTask> tasks, IEnumerable<RunRecord> old)
    {
        Dictionary<string, RunInputs> stored = old.DistinctBy(record => record.Task).ToDictionary(record => record.Task, record => record.Inputs);
        string?[] names = new string?[tasks.Count];
        HashSet<string> taken = [];
        void Claim(Func<BenchTask, string, bool> fits)
        {
            foreach ((int index, BenchTask task) in tasks.Index())
                names[index] ??= Endings(task).Reverse().FirstOrDefault(name => stored.ContainsKey(name) && !taken.Contains(name) && fits(task, name) && taken.Add(name));
        }

        // No other task's path ends in a task's own name, so the usual case needs no file to be read.
        Claim((task, name) => name == task.Name && Endings(task).Count(stored.ContainsKey) == 1);
        Claim((task, name) => stored[name].IsSameTask(new(Text.HashFile(task.Domain), Text.HashFile(task.Problem))));

        // What is left may be a task that was edited. Under its old name, that is noticed.
        Claim((_, _) => true);
        return [.. tasks.Select((task, index) => task with { Name = names[index] ?? task.Name })];
    }

    private static IEnumerable<string> Endings(BenchTask task) =>
        Enumerable.Range(0, task.Problem.Count(c => c is '/' or '\\') + 1).Select(extra => TaskNames.Ending(task.Problem, extra)).Distinct();
}
