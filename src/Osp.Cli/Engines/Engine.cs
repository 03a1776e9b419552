namespace Osp.Cli.Engines;

/// <summary>What makes the successors of a state.</summary>
internal enum Engine
{
    /// <summary>Tables at first, and compiled code once the search has run long enough to pay for it.</summary>
    Auto,
    Compiled,
    Tables,
}
