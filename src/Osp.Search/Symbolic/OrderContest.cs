using Osp.Model;
using Osp.Search.Memory;

namespace Osp.Search.Symbolic;

/// <summary>Runs the search in the best variable order so far, and now and then lets other orders challenge it.</summary>
/// <remarks>
/// A challenger starts from nothing, and takes over if it completes the same forward layers in fewer steps.
/// Each round comes after several times the work of the one before, which bounds the share of work that rounds take.
/// </remarks>
internal sealed class OrderContest(OspTask task, MemoryAccount account, SymbolicOptions options, Coroutine coroutine, Findings findings) : IDisposable
{
    private const long RoundFactor = 6;
    private const long SiftWorkPerStep = 15;
    private const long MaxSiftedNodes = 300_000;

    private TwoWaySearch? _challenger;
    private long _pastSteps;

    public TwoWaySearch? Champion { get; private set; }

    public long Steps => _pastSteps + (Champion?.Steps ?? 0) + (_challenger?.Steps ?? 0);

    public void Run()
    {
        var orders = new VariableOrder(task, coroutine.Checkpoint);
        Champion = Create(orders.Search(0));
        long due = options.HeadStart;
        for (int round = 0; !Champion.IsFinished; coroutine.Checkpoint())
        {
            if (options.Reorder && Champion.ForwardSteps > due && !Champion.HaveSweepsMet)
            {
                due = Champion.ForwardSteps * RoundFactor;
                if (round == 0)
                {
                    for (int seed = 1; seed <= 0; seed++)
                        Challenge(orders.Search(seed));
                }

                if (round++ < 1)
                    Challenge([.. Champion.Order.Reverse()]);
                if (SiftWorkPerStep > 0 && Champion.Sifted(MaxSiftedNodes, Champion.ForwardSteps * SiftWorkPerStep) is { } sifted)
                    Challenge(sifted);
                continue;
            }

            Champion.Step();
        }
    }

    public void Dispose()
    {
        Champion?.Dispose();
        _challenger?.Dispose();
    }

    private TwoWaySearch Create(int[] order) => new(task, account, options, order, coroutine, findings);

    private void Challenge(int[] order)
    {
        TwoWaySearch champion = Champion!;
        _challenger = Create(order);
        bool won = _challenger.CatchesUp(champion);
        if (won)
            (Champion, _challenger) = (_challenger, champion);
        _pastSteps += _challenger.Steps;
        _challenger.Dispose();
        _challenger = null;
    }
}
