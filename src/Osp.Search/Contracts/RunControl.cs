namespace Osp.Search.Contracts;

/// <summary>What the caller allows at the moment, and the work done so far. Only the planner's thread writes it.</summary>
internal sealed class RunControl
{
    /// <summary>The token of the call that is advancing the search.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>The timestamp at which the time limit is reached.</summary>
    public long Deadline { get; set; }

    /// <summary>The timestamp by which a step that can choose its own length should return.</summary>
    public long NextPause { get; set; }

    /// <summary>False while the caller advances in short slices. Those allow no long step, and stay on the caller's thread.</summary>
    public bool IsLongSlice { get; set; }

    /// <summary>False on a platform that cannot start a thread, such as a browser.</summary>
    public bool HasThreads { get; set; }

    public long Expanded { get; set; }

    public long Generated { get; set; }

    public long Stored { get; set; }

    public SparedWork Spared { get; set; }
}
