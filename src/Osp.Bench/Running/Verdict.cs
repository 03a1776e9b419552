using System.Text.Json;
using Osp.Bench.Experiments;
using Osp.Bench.Processes;
using Osp.Bench.Results;

namespace Osp.Bench.Running;

/// <summary>What a run's ending and output say. Its plan has not been validated yet.</summary>
internal sealed record Verdict(RunStatus Status, string? Cause = null)
{
    private const int SignalBase = 128;

    public Dictionary<Measure, decimal> Measures { get; init; } = [];

    public string? Plan { get; init; }

    /// <summary>A signal from outside ended the run, as when a scheduler cancels the whole job.</summary>
    public bool WasSignalled { get; init; }

    public static Verdict Of(Contender contender, ProcessOutcome outcome, string folder)
    {
        RunLimits limits = contender.Limits;
        Verdict verdict = outcome.Ending switch
        {
            Ending.NotStarted => throw new BenchException($"Configuration '{contender.Name}': {outcome.Error}"),
            Ending.SupervisorLost => new(RunStatus.Crash, "its supervising process was killed") { WasSignalled = true },
            Ending.KilledForMemory => new(RunStatus.Memory, $"killed above the limit of {limits.Megabytes} MB"),
            Ending.KilledForTime when contender.KnowsTimeLimit => new(RunStatus.Hang, $"still running {RunLimits.GraceSeconds.Plain()} s after its time limit"),
            Ending.KilledForTime => new(RunStatus.Timeout, $"killed at the limit of {limits.Seconds.Plain()} s"),
            _ => contender.PrintsJson ? FromJson(outcome) : FromPatterns(contender, outcome, folder),
        };

        // The grace is for stopping in good order, not for going on with the search.
        return verdict.Status switch
        {
            RunStatus.Optimal or RunStatus.Unsolvable or RunStatus.Exhausted or RunStatus.Satisficing or RunStatus.Incomplete when outcome.WallSeconds > limits.Seconds =>
                verdict with { Status = RunStatus.Timeout, Cause = $"finished after the limit of {limits.Seconds.Plain()} s" },
            RunStatus.Timeout => verdict with { Cause = verdict.Cause ?? $"stopped at the limit of {limits.Seconds.Plain()} s" },
            RunStatus.Memory => verdict with { Cause = verdict.Cause ?? $"stopped at the limit of {limits.Megabytes} MB" },
            RunStatus.Satisficing => verdict with { Cause = "a plan, and no proof" },
            RunStatus.Incomplete => verdict with { Cause = "gave up, with no plan and no proof" },
            _ => verdict,
        };
    }

    private static Verdict FromJson(ProcessOutcome outcome)
    {
        if (outcome.ExitCode is not (SignalBase + 2) && ByExitCode(outcome, null) is { Status: RunStatus.Crash or RunStatus.Refused } failed)
            return failed;
        try
        {
            using JsonDocument document = JsonDocument.Parse(outcome.Output);
            JsonElement root = document.RootElement;
            Verdict verdict = (root.GetProperty("status").GetString(), outcome.ExitCode) switch
            {
                ("optimal", 0) => new(RunStatus.Optimal),
                ("unsolvable", 10 or 11) => new(RunStatus.Unsolvable),
                ("satisficing", _) => new(RunStatus.Satisficing),
                ("timeout", not 0) => new(RunStatus.Timeout),
                ("memory", not 0) => new(RunStatus.Memory),
                ("cancelled", _) => new(RunStatus.Crash, "cancelled by a signal") { WasSignalled = true },
                var (status, code) => new(RunStatus.Crash, $"status '{status}' with exit code {code}"),
            };
            foreach (Measure measure in Enum.GetValues<Measure>())
            {
                if (root.TryGetProperty(measure.Word(), out JsonElement value) && value.ValueKind == JsonValueKind.Number && value.TryGetDecimal(out decimal number))
                    verdict.Measures[measure] = number;
            }

            return outcome.ExitCode <= 3 && root.TryGetProperty("plan", out JsonElement plan) && plan.ValueKind != JsonValueKind.Null
                ? verdict with { Plan = string.Join('\n', plan.EnumerateArray().Select(step => step.GetString())) }
                : verdict;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return new(RunStatus.Crash, $"no JSON result, {Complaint(outcome)}") { WasSignalled = outcome.ExitCode > SignalBase };
        }
    }

    private static Verdict FromPatterns(Contender contender, ProcessOutcome outcome, string folder)
    {
        Verdict verdict = ByExitCode(outcome, contender.Configuration.ExitCodes);
        bool isDeclared = contender.Configuration.ExitCodes?.ContainsKey(outcome.ExitCode) ?? false;
        if (!isDeclared && verdict.Status is RunStatus.Timeout or RunStatus.Memory)
            verdict = Measured(verdict, outcome, contender.Limits);
        string output = $"{outcome.Output}\n{outcome.Error}";
        foreach ((Measure measure, OutputPattern pattern) in contender.Configuration.Patterns ?? [])
        {
            if (pattern.Find(output) is { } number)
                verdict.Measures[measure] = number;
        }

        return verdict.Status is not (RunStatus.Crash or RunStatus.Refused) && contender.PlanFile is { } name && Path.Combine(folder, name) is var path && File.Exists(path)
            ? verdict with { Plan = File.ReadAllText(path), Status = verdict.Status == RunStatus.Incomplete ? RunStatus.Satisficing : verdict.Status }
            : verdict;
    }

    /// <summary>Interpreters and shells exit with 1 and 2 for any mistake, so a code for a limit counts only if the run came near that limit.</summary>
    private static Verdict Measured(Verdict verdict, ProcessOutcome outcome, RunLimits limits)
    {
        // A planner may count CPU time or keep a margin, and its limit may be on address space, which one doubling of a table exhausts.
        bool nearTime = Math.Max(outcome.WallSeconds, outcome.CpuSeconds ?? 0) >= limits.Seconds / 2;
        bool nearMemory = outcome.PeakBytes >= ((long)limits.Megabytes << 20) / 4;
        if (verdict.Status == RunStatus.Timeout ? nearTime : nearMemory)
            return verdict;
        return outcome.ExitCode is 3 or 24 && nearMemory
            ? new(RunStatus.Memory)
            : new(RunStatus.Crash, $"{Complaint(outcome)} (after {Math.Round(outcome.WallSeconds, 2).Plain()} s and {outcome.PeakBytes >> 20} MB, far from the limit)");
    }

    /// <summary>Fast Downward's exit codes, unless the configuration says otherwise.</summary>
    private static Verdict ByExitCode(ProcessOutcome outcome, Dictionary<int, RunStatus>? overrides)
    {
        RunStatus status = overrides is not null && overrides.TryGetValue(outcome.ExitCode, out RunStatus given) ? given : outcome.ExitCode switch
        {
            0 => RunStatus.Optimal,
            10 or 11 => RunStatus.Unsolvable,
            12 => RunStatus.Incomplete,
            13 => RunStatus.Exhausted,
            1 or 20 or 22 => RunStatus.Memory,
            2 or 3 or 21 or 23 or 24 => RunStatus.Timeout,
            31 or 33 or 34 or 36 or 37 => RunStatus.Refused,
            _ => RunStatus.Crash,
        };
        return status < RunStatus.Hang
            ? new(status)
            : new(status, Complaint(outcome)) { WasSignalled = outcome.ExitCode - SignalBase is 1 or 2 or 9 or 15 };
    }

    private static string Complaint(ProcessOutcome outcome)
    {
        string ending = Signals.Of(outcome.ExitCode) switch
        {
            6 => "aborted (SIGABRT)",
            9 => "killed (SIGKILL)",
            11 => "segmentation fault (SIGSEGV)",
            15 => "terminated (SIGTERM)",
            _ => $"exit code {outcome.ExitCode}",
        };
        string[] lines = outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string? telling = lines.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase) || line.Contains("exception", StringComparison.OrdinalIgnoreCase))
            ?? lines.LastOrDefault();
        return telling is null ? ending : $"{ending}: {Text.OneLine(string.Concat(telling.EnumerateRunes().Take(300)))}";
    }
}
