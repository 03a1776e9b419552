using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic;

/// <summary>Runs the forward search in the best variable order so far, and now and then lets other orders challenge it.</summary>
/// <remarks>
/// A challenger starts from nothing, and takes over if it completes the same forward layers in fewer steps.
/// Each round comes after several times the work of the one before, which bounds the share of work that rounds take.
/// </remarks>
internal sealed class OrderContest(OspTask task, MemoryAccount account, SymbolicOptions options, Coroutine coroutine, Findings findings) : IDisposable
{
    private const int WorkBetweenRounds = 6;

    // Sifting handles an edge in about a fifteenth of the time of a step.
    private const int SiftedEdgesPerStep = 15;
    private const int MaxSiftedNodes = 300_000;
    private const double SizeWorthATry = 0.85;

    private ForwardSearch? _challenger;
    private long _pastSteps;

    public ForwardSearch? Champion { get; private set; }

    public long Steps => _pastSteps + (Champion?.Steps ?? 0) + (_challenger?.Steps ?? 0);

    public void Run()
    {
        Champion = Create(new VariableOrder(task, coroutine.Checkpoint).Search());
        Champion.Initialize();
        findings.Meeting = Champion.Meeting;
        for (long due = options.HeadStart; !Champion.IsFinished; coroutine.Checkpoint())
        {
            if (!options.Reorder || Champion.Steps <= due || Champion.Meeting.HaveMet(findings.Incumbent) || task.Variables.Length < 2)
            {
                Champion.Step();
                continue;
            }

            // Neither distances nor sizes tell which end belongs on top, yet images can differ severalfold.
            bool isFirstRound = due == options.HeadStart;
            due = Champion.Steps * WorkBetweenRounds;
            if (isFirstRound)
                Challenge(Champion, [.. Enumerable.Reverse(Champion.Order)]);
            if (Sift(Champion) is { } sifted)
                Challenge(Champion, sifted);
        }
    }

    public void Dispose()
    {
        Champion?.Dispose();
        _challenger?.Dispose();
    }

    private ForwardSearch Create(int[] order) => new(task, account, options, order, findings, coroutine.Checkpoint);

    private int[]? Sift(ForwardSearch champion)
    {
        long work = champion.Steps * SiftedEdgesPerStep;
        if (champion.Sample(Math.Min(MaxSiftedNodes, work / task.Variables.Length / 2)) is not { } sifter)
            return null;
        long before = sifter.Size;
        int[] order = sifter.Sift(work);
        return sifter.Size < SizeWorthATry * before ? order : null;
    }

    private void Challenge(ForwardSearch champion, int[] order)
    {
        _challenger = Create(order);
        if (_challenger.CatchesUp(champion))
            (Champion, _challenger) = (_challenger, champion);
        _pastSteps += _challenger.Steps;
        _challenger.Dispose();
        _challenger = null;
        findings.Meeting = Champion!.Meeting;
    }
}
