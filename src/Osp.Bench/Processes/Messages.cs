namespace Osp.Bench.Processes;

/// <summary>A command to run, and the wall time and memory at which it is killed.</summary>
internal sealed record ProcessRequest(string[] Command, string? Stdin = null, double Seconds = 0, long Bytes = 0);

internal enum Ending { Exited, KilledForTime, KilledForMemory, NotStarted, SupervisorLost }

internal sealed record ProcessOutcome(
    Ending Ending, int ExitCode = 0, double WallSeconds = 0, double? CpuSeconds = null, long PeakBytes = 0, string Output = "", string Error = "");
