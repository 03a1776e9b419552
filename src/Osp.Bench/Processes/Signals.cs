namespace Osp.Bench.Processes;

internal static class Signals
{
    /// <summary>The signal behind an exit code: a shell adds it to 128, and a Python driver such as Fast Downward's takes it from 256.</summary>
    public static int? Of(int exitCode) => exitCode switch
    {
        > 128 and < 160 => exitCode - 128,
        > 224 and < 255 => 256 - exitCode,
        _ => null,
    };
}
