namespace Osp.Bench;

/// <summary>A mistake in what the user gave. The message is printed as it is.</summary>
internal sealed class BenchException(string message, int exitCode = BenchExit.BadInput) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}

internal static class BenchExit
{
    public const int Success = 0;
    public const int WrongAnswer = 1;
    public const int BadInput = 31;
    public const int Usage = 36;
    public const int Interrupted = 130;
}
