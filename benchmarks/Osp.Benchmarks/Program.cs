using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Osp.Benchmarks;
using Perfolizer.Horology;

switch (args)
{
    case ["slices", .. var heuristic]:
        return SliceLatency.Run(heuristic is [var name] ? name : "blind");
    case ["replans", string budget]:
        return LargeReplans.Run(decimal.Parse(budget, CultureInfo.InvariantCulture));
    case ["labels"]:
        return MillionLabels.Run();
    case ["million"]:
        return MillionReplans.Run();
}

#if !PLAIN_CASE
Console.WriteLine("The shared benchmark material is not beside the checkout, so the replans of its plain case are skipped.");
#endif
Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(6).WithIterationCount(12).WithIterationTime(TimeInterval.FromMilliseconds(250));
IConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).WithOptions(ConfigOptions.JoinSummary);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(SliceLatency).Assembly).Run(args.Length == 0 ? ["--filter", "*"] : args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
