using Osp.Search.Tasks;

namespace Osp.Search.Contracts;

/// <summary>What a technique has achieved.</summary>
/// <param name="Count">The states that it pruned or the better plans that it found; above 0 exactly if it acted.</param>
/// <param name="Text">The same in words.</param>
internal readonly record struct Achievement(long Count, string Text);

/// <summary>
/// A technique at work in one solve. The scheduler grants it work and steps it on the planner's thread, so it needs no thread of its own.
/// It acts only through the incumbent and the blackboard. Making one must cost next to nothing, since many are never granted anything.
/// </summary>
/// <remarks>Work is counted, never timed, in the time that the engine takes for a successor. So on one thread a task always takes the same course.</remarks>
internal abstract class Worker : IDisposable
{
    /// <summary>Whether it has work that was granted and that it can do now.</summary>
    public abstract bool HasWork { get; }

    /// <summary>Whether it has stopped and given its memory back. The scheduler clears this when there is more room.</summary>
    public bool IsOutOfMemory { get; set; }

    public abstract Achievement Achievement { get; }

    /// <summary>The time that it has run on other threads.</summary>
    public virtual TimeSpan TimeBeside => TimeSpan.Zero;

    /// <summary>The other threads on which it is running.</summary>
    public virtual int Threads => 0;

    /// <summary>Allows it so much more work.</summary>
    public abstract void Grant(long work);

    /// <summary>Does a short piece of work.</summary>
    public abstract void Step();

    /// <summary>Stops what runs on other threads, and hands over what that has found.</summary>
    public virtual void Pause()
    {
    }

    /// <summary>Withdraws what it has published, and frees its memory.</summary>
    public abstract void Dispose();
}

/// <summary>A worker that improves the incumbent for as long as it is given work, and proves nothing.</summary>
internal abstract class PlanFinder : Worker
{
    public abstract long Work { get; }

    /// <summary>The <see cref="Work"/> at which it last raised the incumbent.</summary>
    public abstract long LastSuccess { get; }

    /// <summary>What its first attempt at a plan took, or the work so far until that has ended.</summary>
    public abstract long FirstAttempt { get; }
}

/// <summary>A worker that is a whole optimal search of its own, and races the engine.</summary>
internal abstract class Prover : Worker
{
    /// <summary>The main cost up to which it has ruled better plans out.</summary>
    public abstract long Covered { get; }

    /// <summary>The work that it has done in the engine's place, which counts towards the next tables and beams.</summary>
    public virtual long Work => 0;

    /// <summary>Keeps it running on the threads that the caller cannot use, and on more the further it is behind its grant.</summary>
    /// <param name="threads">All there are.</param>
    /// <param name="wanted">Those that the caller could use.</param>
    /// <returns>Whether a thread is left for the caller. If not, it has waited for a while.</returns>
    public abstract bool RunBeside(int threads, int wanted);
}
