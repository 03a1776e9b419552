using Osp.Pddl.Diagnostics;

namespace Osp.Generator.Pipeline;

/// <summary>
/// The code of the problems that were generated last. Roslyn's own caches end with each command-line build, while the compiler
/// server, and so this, lives on. A job holds all that its output depends on, so an entry is never stale.
/// </summary>
internal sealed class RecentOutputs(long maxCharacters)
{
    private readonly Dictionary<ProblemJob, LinkedListNode<Entry>> _entries = [];
    private readonly LinkedList<Entry> _byUse = [];
    private long _characters;

    public static RecentOutputs Shared { get; } = new(32 << 20);

    public Output Get(ProblemJob job, CancellationToken cancellation)
    {
        lock (_entries)
        {
            if (_entries.TryGetValue(job, out LinkedListNode<Entry>? known))
            {
                _byUse.Remove(known);
                _byUse.AddLast(known);
                return known.Value.Output;
            }
        }

        Output output = job.Run(cancellation);

        // A failure of the generator itself, such as a lack of memory, may not happen again.
        if (!output.Diagnostics.Any(diagnostic => diagnostic.Kind == Catalogue.GeneratorFailed))
            Add(new Entry(job, output, job.Input.File.Text.Length + (job.Placement.Domain?.File.Text.Length ?? 0) + output.Sources.Sum(source => (long)source.Text.Length)));
        return output;
    }

    private void Add(Entry entry)
    {
        lock (_entries)
        {
            if (entry.Characters > maxCharacters || _entries.ContainsKey(entry.Job))
                return;
            _entries.Add(entry.Job, _byUse.AddLast(entry));
            for (_characters += entry.Characters; _characters > maxCharacters; _byUse.RemoveFirst())
            {
                _entries.Remove(_byUse.First!.Value.Job);
                _characters -= _byUse.First.Value.Characters;
            }
        }
    }

    private sealed record Entry(ProblemJob Job, Output Output, long Characters);
}
