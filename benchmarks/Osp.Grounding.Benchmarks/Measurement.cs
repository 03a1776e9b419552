using System.Diagnostics;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;

namespace Osp.Grounding.Benchmarks;

/// <summary>The time, allocation and result of one stage.</summary>
internal readonly record struct Stage<T>(T Result, double Milliseconds, double Megabytes);

/// <summary>One task's way from text to packed tables, as a line of a table.</summary>
internal sealed class Measurement(string line)
{
    public const string Header =
        "parse_ms\tground_ms\tpack_ms\tparse_mb\tground_mb\tprocess_peak_mb\tvariables\tbits\toperators\tconditional_effects\taxioms\tmutex_groups";

    public static Measurement? OfFiles(string domain, string problem) =>
        Of(diagnostics => [.. new[] { domain, problem }.Select(path => SourceLoader.Load(path, Limits.Default, diagnostics)).OfType<SourceFile>()]);

    public static Measurement? Of(Func<DiagnosticBag, SourceFile[]> load)
    {
        GC.Collect();
        DiagnosticBag diagnostics = new();
        var parse = Time(() => load(diagnostics) is var files && !diagnostics.HasErrors ? new PddlReader(Limits.Default, diagnostics).ReadTask(files) : null);
        var ground = Time(() => parse.Result is null ? null : Translator.Translate(parse.Result, TranslateOptions.Default, diagnostics)?.Task);
        if (ground.Result is not OspTask task)
        {
            foreach (PddlDiagnostic diagnostic in diagnostics.Items)
                Console.Error.WriteLine($"{diagnostic.Kind.Id}: {diagnostic.Message}");
            return null;
        }

        var pack = Time(() =>
        {
            StateLayout layout = new(task.Structure);
            GC.KeepAlive(SuccessorTree.Build(task.Structure, layout));
            return layout;
        });
        using var process = Process.GetCurrentProcess();
        return new Measurement(
            $"{parse.Milliseconds:F1}\t{ground.Milliseconds:F1}\t{pack.Milliseconds:F1}\t{parse.Megabytes:F1}\t{ground.Megabytes:F1}\t{process.PeakWorkingSet64 >> 20}\t"
            + $"{task.Variables.Length}\t{pack.Result.Fields.Sum(field => field.Bits)}\t{task.Operators.Length}\t"
            + $"{task.Operators.Sum(action => action.Effects.Count(effect => !effect.Conditions.IsEmpty))}\t{task.Structure.Axioms.Length}\t{task.Traits.MutexGroups.Length}");
    }

    public static Stage<T> Time<T>(Func<T> work)
    {
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        T result = work();
        return new Stage<T>(result, Stopwatch.GetElapsedTime(start).TotalMilliseconds, (GC.GetAllocatedBytesForCurrentThread() - allocated) / 1048576.0);
    }

    public override string ToString() => line;
}
