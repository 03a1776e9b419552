using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>Runs the forward search in the best variable order so far, and now and then tries other orders.</summary>
/// <remarks>
/// A candidate order starts from nothing, and takes over if it completes the same forward layers in fewer steps.
/// Each round comes after several times the work of the one before, which bounds the share of work that rounds take.
/// </remarks>
internal sealed class ForwardDriver(OspTask task, MemoryAccount account, SymbolicOptions options, SharedSearchState shared, Action checkpoint) : IDisposable
{
    private const int WorkBetweenRounds = 6;

    // Sifting handles an edge in about a fifteenth of the time of a step.
    private const int SiftedEdgesPerStep = 15;
    private const int MaxSiftedNodes = 300_000;
    private const double SizeWorthATry = 0.85;

    private ForwardSearch? _candidate;
    private long _pastSteps;

    public ForwardSearch? Current { get; private set; }

    public long Steps => _pastSteps + (Current?.Steps ?? 0) + (_candidate?.Steps ?? 0);

    /// <summary>The whole forward search, with a pause after each step.</summary>
    /// <exception cref="MemoryLimitException">A step does not fit.</exception>
    public IEnumerable<Pause> Run()
    {
        Current = Create(new VariableOrder(task, checkpoint).Search());
        Current.Initialize();
        shared.Frontiers = Current.Frontiers;
        for (long due = options.HeadStart; !Current.IsFinished;)
        {
            if (!options.Reorder || Current.Steps <= due || Current.Frontiers.HaveMet(shared.Incumbent) || task.Variables.Length < 2)
            {
                Current.Step();
            }
            else
            {
                bool isFirstRound = due == options.HeadStart;
                due = Current.Steps * WorkBetweenRounds;
                foreach (Pause pause in Reorder(isFirstRound))
                {
                    // A thread pauses at the checkpoints within this work.
                    if (!options.UsesThreads)
                        yield return pause;
                }
            }

            yield return Pause.Here;
        }
    }

    public void Dispose()
    {
        Current?.Dispose();
        _candidate?.Dispose();
    }

    private ForwardSearch Create(int[] order) => new(task, account, options, order, shared, checkpoint);

    private IEnumerable<Pause> Reorder(bool isFirstRound)
    {
        // Neither distances nor sizes tell which end belongs on top, yet images can differ severalfold.
        foreach (Pause pause in isFirstRound ? TryOrder([.. Enumerable.Reverse(Current!.Order)]) : [])
            yield return pause;

        long work = Current!.Steps * SiftedEdgesPerStep;
        if (Current.Sample(Math.Min(MaxSiftedNodes, work / task.Variables.Length / 2)) is not { } sifter)
            yield break;
        long before = sifter.Size;
        foreach (Pause pause in sifter.Sift(work))
            yield return pause;
        foreach (Pause pause in sifter.Size < SizeWorthATry * before ? TryOrder(sifter.Order) : [])
            yield return pause;
    }

    private IEnumerable<Pause> TryOrder(int[] order)
    {
        ForwardSearch current = Current!, candidate = _candidate = Create(order);
        bool isCatchingUp = true, fits = Fits(candidate.Initialize);
        while (fits && isCatchingUp)
        {
            yield return Pause.Here;
            fits = Fits(() => isCatchingUp = candidate.TryStepTowards(current));
        }

        if (fits && candidate.Steps < current.Steps)
            (Current, _candidate) = (candidate, current);
        _pastSteps += _candidate.Steps;
        _candidate.Dispose();
        _candidate = null;
        shared.Frontiers = Current!.Frontiers;
    }

    private static bool Fits(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (MemoryLimitException)
        {
            return false;
        }
    }
}
