using Osp.Bench.Experiments;
using Osp.Bench.Processes;
using Osp.Bench.Results;
using Osp.Bench.Tasks;

namespace Osp.Bench.Running;

/// <summary>One configuration on one task.</summary>
internal sealed record Run(BenchTask Task, Contender Contender, RunInputs Inputs)
{
    public RunRecord Record(Verdict verdict, ProcessOutcome outcome, Machine machine, int? threads)
    {
        decimal? Exact(Measure measure) => verdict.Measures.TryGetValue(measure, out decimal value) ? value : null;
        long? Whole(Measure measure) => Exact(measure) is { } value ? long.CreateSaturating(value) : null;

        RunRecord record = new(RunRecord.CurrentVersion, Task.Name, Contender.Name, verdict.Status)
        {
            Position = Contender.Position,
            Suite = SuiteMark.Read(Task.Problem),
            Threads = threads,
            Cause = verdict.Cause,
            ExitCode = outcome.Ending == Ending.Exited ? outcome.ExitCode : null,
            Utility = Exact(Measure.Utility),
            Cost = Exact(Measure.Cost),
            UpperBound = Exact(Measure.UpperBound),
            Metric = Exact(Measure.Metric),
            MetricBound = Exact(Measure.MetricBound),
            InitialUpperBound = Exact(Measure.InitialUpperBound),
            MaxUtility = Exact(Measure.MaxUtility),
            Expanded = Whole(Measure.Expanded),
            Generated = Whole(Measure.Generated),
            Stored = Whole(Measure.Stored),
            PeakMemoryBytes = Whole(Measure.PeakMemoryBytes) ?? (outcome.PeakBytes > 0 ? outcome.PeakBytes : null),
            TranslateSeconds = (double?)Exact(Measure.TranslateSeconds),
            CompileSeconds = (double?)Exact(Measure.CompileSeconds),
            SearchSeconds = (double?)Exact(Measure.SearchSeconds),
            CpuSeconds = outcome.CpuSeconds is { } cpu ? Math.Round(cpu, 4) : null,
            WallSeconds = Math.Round(outcome.WallSeconds, 4),
            Finished = DateTime.UtcNow,
            Product = Product.Version,
            Settings = Contender.Settings,
            Inputs = Inputs,
            Machine = machine,
        };

        if (verdict.Plan is { } plan && !record.IsFault)
            return PlanCheck.Apply(record, Task, plan);
        return record.Status is RunStatus.Optimal or RunStatus.Satisficing && (Contender.PrintsJson || Contender.PlanFile is not null)
            ? record with { Status = RunStatus.Invalid, Cause = $"claims {(record.Status == RunStatus.Optimal ? "an optimum" : "a solution")} and gives no plan" }
            : record;
    }
}
