using System.Text.Json;
using Osp.Bench.Results;
using Osp.Bench.Tasks;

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
            (string domain, string? suite, string problem) = TaskNames.Split(run.Task);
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
        Number("coverage", run.IsSolved ? 1 : 0);
        Number("unsolvable", run.Status == RunStatus.Unsolvable ? 1 : 0);
        Number("planner_exit_code", run.ExitCode);
        Seconds("planner_time_limit", run.Settings.TimeLimit);
        Number("planner_memory_limit", run.Settings.MemoryLimit);
        Seconds("planner_wall_clock_time", run.WallSeconds);
        Number("raw_memory", run.PeakMemoryBytes >> 10);
        Number("initial_h_value", run.InitialUpperBound);
        Number("max_utility", run.MaxUtility);
        Number("upper_bound", run.UpperBound);

        // Lab compares an attribute on the tasks where every algorithm has it, so an unfinished run must not.
        if (!run.IsSolved)
            return;
        Number("utility", run.Utility);
        Number("cost", run.Cost);
        Number("plan_length", run.Plan?.Length);
        Number("expansions", run.Expanded is 0 ? 1 : run.Expanded);
        Number("generated", run.Generated is 0 ? 1 : run.Generated);
        Number("stored", run.Stored);
        Number("memory", run.PeakMemoryBytes >> 10);
        Seconds("search_time", run.SearchSeconds);
        Seconds("total_time", run.WallSeconds);
        Seconds("planner_time", run.CpuSeconds ?? run.WallSeconds);
    }

    private static string Outcome(RunRecord run) => (run.Status, run.Plan) switch
    {
        (RunStatus.Optimal, _) => "success",
        (RunStatus.Unsolvable, _) => "search-unsolvable",
        (RunStatus.Exhausted, _) => "search-unsolvable-within-bound",
        (RunStatus.Timeout, null) => "search-out-of-time",
        (RunStatus.Timeout, _) => "search-plan-found-and-out-of-time",
        (RunStatus.Memory, null) => "search-out-of-memory",
        (RunStatus.Memory, _) => "search-plan-found-and-out-of-memory",
        (RunStatus.Hang, _) => "sigkill",
        (RunStatus.Refused, _) => run.ExitCode is 34 or 37 ? "search-unsupported" : "search-input-error",
        _ => "search-critical-error",
    };
}
