namespace Osp.Cli.Supervision;

/// <summary>Why work ended early.</summary>
[Flags]
internal enum StopReasons
{
    None = 0,
    Time = 1,
    Memory = 2,

    /// <summary>Ctrl-C, or a request to terminate.</summary>
    Signal = 4,
}
