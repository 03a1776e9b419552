using System.Text.Json;
using Osp.Bench.Processes;
using Osp.Bench.Results;

namespace Osp.Bench.Reports;

/// <summary>The <c>properties</c> file of Downward Lab, with its names, its units and its words for outcomes.</summary>
internal static class LabReport
{
    /// <summary>Lab's own parser raises times to this. One zero would wipe out a geometric mean, so counts are raised to 1 too.</summary>
    private const double LeastSeconds = 0.01;

    public static void Write(Study study, Stream output)
    {
        using Utf8JsonWriter json = new(output, new JsonWriterOptions { Indented = true });
        HashSet<string> keys = [];
        json.WriteStartObject();
        foreach (RunRecord run in study.Series.SelectMany(series => series.Made))
        {
            // Lab knows no suites, so each folder is a domain.
            (string domain, string? suite, string problem) = run.Place();
            string[] id = [run.Configuration, suite is null ? domain : $"{domain}-{suite}", problem];
            string key = string.Join('-', id);
            while (!keys.Add(key))
                key += "'";
            json.WriteStartObject(key);
            WriteRun(json, run, id);
            json.WriteEndObject();
            json.Flush();
        }

        json.WriteEndObject();
    }

    private static void WriteRun(Utf8JsonWriter json, RunRecord run, string[] id)
    {
        void Number(string name, decimal? value)
        {
            if (value is { } number)
                json.WriteNumber(name, number);
        }

        void Seconds(string name, double? value) => Number(name, value is { } seconds ? decimal.CreateSaturating(Math.Max(seconds, LeastSeconds)) : null);

        json.WriteStrings("id", id);
        json.WriteString("algorithm", id[0]);
        json.WriteString("domain", id[1]);
        json.WriteString("problem", id[2]);
        json.WriteString("node", run.Machine.Host);
        json.WriteString("global_revision", run.Product);
        json.WriteStrings("component_options", run.Settings.Command);
        json.WriteString("error", Outcome(run));
        if (run.IsFault)
            json.WriteStrings("unexplained_errors", [run.Cause ?? run.Status.Word()]);

        // Lab's coverage counts plans. Its scores also count a proof that there is none.
        bool hasPlan = run.Status is RunStatus.Optimal or RunStatus.Satisficing;
        void Score(string name, double? value, double best, double worst) =>
            json.WriteNumber($"score_{name}", hasPlan || run.Status == RunStatus.Unsolvable ? LogScore(value, best, worst) : 0);

        Score("expansions", run.Expanded, 100, 1e6);
        Score("generated", run.Generated, 100, 1e6);
        Score("search_time", run.SearchSeconds, 1, run.Settings.TimeLimit);
        Score("total_time", run.WallSeconds, 1, run.Settings.TimeLimit);
        Score("planner_time", run.CpuSeconds ?? run.WallSeconds, 1, run.Settings.TimeLimit);
        Score("memory", run.PeakMemoryBytes >> 10, 2000, run.Settings.MemoryLimit * 1024.0);
        Score("planner_memory", run.PeakMemoryBytes >> 10, 2000, run.Settings.MemoryLimit * 1024.0);
        Number("coverage", hasPlan ? 1 : 0);
        Number("unsolvable", run.Status == RunStatus.Unsolvable ? 1 : 0);
        Number("planner_exit_code", run.ExitCode);
        Seconds("planner_time_limit", run.Settings.TimeLimit);
        Number("planner_memory_limit", run.Settings.MemoryLimit);
        Seconds("planner_wall_clock_time", run.WallSeconds);
        Number("raw_memory", run.PeakMemoryBytes >> 10);
        Number("initial_h_value", run.InitialUpperBound);
        Number("max_utility", run.MaxUtility);
        Number("upper_bound", run.UpperBound);
        Number("metric_bound", run.MetricBound);

        // Lab compares an attribute on the tasks where every algorithm has it, so an unfinished run must not.
        if (!run.IsSolved && !hasPlan)
            return;
        Number("utility", run.Utility);
        Number("cost", run.Cost);
        Number("metric", run.Metric);
        Number("plan_length", run.Plan?.Length);
        Number("expansions", run.Expanded is 0 ? 1 : run.Expanded);
        Number("generated", run.Generated is 0 ? 1 : run.Generated);
        Number("stored", run.Stored);
        Number("memory", run.PeakMemoryBytes >> 10);
        Seconds("search_time", run.SearchSeconds);
        Seconds("total_time", run.WallSeconds);
        Seconds("planner_time", run.CpuSeconds ?? run.WallSeconds);
    }

    /// <summary>1 up to the best value, 0 from the worst on, and logarithmic between.</summary>
    private static double LogScore(double? value, double best, double worst) => value switch
    {
        null => 0,
        _ when value <= best => 1,
        _ when value >= worst => 0,
        _ => Math.Log(worst / value.Value) / Math.Log(worst / best),
    };

    /// <summary>The status decides, and the exit code adds the phase. A code that was not believed keeps no name.</summary>
    private static string Outcome(RunRecord run) => (run.Status, run.ExitCode) switch
    {
        (RunStatus.Optimal or RunStatus.Satisficing, _) => "success",
        (RunStatus.Unsolvable, 10) => "translate-unsolvable",
        (RunStatus.Unsolvable, _) => "search-unsolvable",
        (RunStatus.Incomplete, _) => "search-unsolved-incomplete",
        (RunStatus.Exhausted, _) => "search-unsolvable-within-bound",
        (RunStatus.Timeout or RunStatus.Memory, 3) => "search-plan-found-and-out-of-memory-and-time",
        (RunStatus.Timeout or RunStatus.Memory, 24) => "search-out-of-memory-and-time",
        (RunStatus.Timeout, 21) => "translate-out-of-time",
        (RunStatus.Memory, 20) => "translate-out-of-memory",
        (RunStatus.Timeout, var code) => run.Plan is null && code != 2 ? "search-out-of-time" : "search-plan-found-and-out-of-time",
        (RunStatus.Memory, var code) => run.Plan is null && code != 1 ? "search-out-of-memory" : "search-plan-found-and-out-of-memory",
        (RunStatus.Invalid, _) => "search-critical-error",
        (_, null) => "sigkill",
        (_, 30) => "translate-critical-error",
        (_, 31) => "translate-input-error",
        (_, 32) => "search-critical-error",
        (_, 33) => "search-input-error",
        (_, 34) => "search-unsupported",

        // Lab spells it so.
        (_, 35) => "driver-critital-error",
        (_, 36) => "driver-input-error",
        (_, 37) => "driver-unsupported",
        (_, { } code) => Signals.Of(code) switch { 9 => "sigkill", 11 => "segfault", _ => $"exitcode-{code}" },
    };
}
