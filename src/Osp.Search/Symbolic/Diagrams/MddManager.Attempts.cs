using Osp.Search.Memory;

namespace Osp.Search.Symbolic.Diagrams;

/// <summary>Gives a set's number after a garbage collection.</summary>
internal delegate int Relocate(int set);

// Work that can be given up and repeated, and the garbage collection between such attempts.
internal sealed partial class MddManager
{
    // Without a thread to park, an attempt ends after so many checkpoints at first. The computed table keeps most of its work for the next.
    private const int CheckpointsPerAttempt = 64;

    private Func<bool>? _isObsolete;
    private long _allowance;
    private long _attemptEnd = long.MaxValue;
    private long _liveWords;

    /// <summary>Runs work that can be repeated, with a collection before it if one is due, and with another if it does not fit.</summary>
    /// <param name="work">It must change its owner only after its last operation.</param>
    /// <param name="isObsolete">Asked at each checkpoint. If so, the work is given up, and the manager stays valid.</param>
    /// <param name="relocateRoots">As for <see cref="Collect"/>.</param>
    /// <returns>Whether the work was done. Without threads it is also given up after an allowance of steps, which grows until the work fits.</returns>
    /// <exception cref="MemoryLimitException">The work does not fit even after a collection.</exception>
    public bool Attempt(Action work, Func<bool> isObsolete, Action<Relocate> relocateRoots)
    {
        // Enough nodes must be new for a collection to be worth the results that it forgets.
        if (_nodes.UsedWords > Math.Max(_options.WordsBeforeCollection, 3 * _liveWords))
            Collect(relocateRoots);
        try
        {
            return RunUnless(isObsolete, work);
        }
        catch (MemoryLimitException)
        {
            Collect(relocateRoots);
            return RunUnless(isObsolete, work);
        }
    }

    private bool RunUnless(Func<bool> isObsolete, Action work)
    {
        _allowance = Math.Max(_allowance, (long)CheckpointsPerAttempt * _options.StepsBetweenCheckpoints);
        (_isObsolete, _attemptEnd) = (isObsolete, _options.UsesThreads ? long.MaxValue : Steps + _allowance);
        try
        {
            work();
            _allowance -= _allowance / 8;
            return true;
        }
        catch (StepAbandonedException)
        {
            _allowance += Steps >= _attemptEnd ? _allowance / 2 : 0;
            return false;
        }
        finally
        {
            (_isObsolete, _attemptEnd) = (null, long.MaxValue);
        }
    }

    /// <summary>Frees all sets but those that the owner passes through the function. It is called twice, and stores what that returns.</summary>
    private void Collect(Action<Relocate> relocateRoots)
    {
        _nodes.BeginCollection();
        Pass(set =>
        {
            _nodes.Mark(set);
            return set;
        });
        _nodes.Compact();
        Pass(set => _nodes.Moved(set));
        _computed.Clear();
        _liveWords = _nodes.UsedWords;

        void Pass(Relocate relocate)
        {
            for (int level = 0; level < _levels; level++)
                Full(level) = relocate(Full(level));
            relocateRoots(relocate);
        }
    }

    private sealed class StepAbandonedException() : Exception("The operation was given up.");
}
