using Osp.Search.Engine;
using Osp.Search.Patterns;
using Osp.Search.Tasks;

namespace Osp.Search.Strategies;

/// <summary>One solve's investments in pruning: pattern databases, which bound from above, and beams, which raise the incumbent.</summary>
internal sealed class Preparation(SearchContext context, BranchAndBound search, BeamSearch beam) : IDisposable
{
    private const int FirstWidth = 4;
    private const int MaxWidth = 1 << 24;

    private readonly PatternBuilder _builder = new(context);
    private PatternHeuristic? _heuristic;

    /// <summary>Tables that are being built, or being freed.</summary>
    private PatternHeuristic? _spare;
    private double _workPerWidth;
    private bool _wasExhaustive;
    private bool _hasFound;

    /// <summary>Whether a beam had room for every state that was not pruned, which proves the incumbent optimal.</summary>
    public bool HasProof { get; private set; }

    /// <summary>The part of the present investment that a spare thread may take on. The investment must not be stepped while that runs.</summary>
    public SideJob? Job { get; private set; }

    /// <summary>Builds tables and runs beams, each with a share of the given number of successors' worth of work.</summary>
    public IEnumerable<Pause> Invest(long work)
    {
        _spare = new PatternHeuristic(context);
        foreach (Pause pause in Share(_builder.Build(_spare, work / 3)))
            yield return pause;
        search.Patterns = _spare;
        (_heuristic, _spare) = (_spare, _heuristic);
        context.BoundStart(search.PatternBoundOfStart());
        while (_spare?.TryFreeSome() == true)
            yield return Pause.Here;
        Abandon();

        // A beam that finds a better plan earns a wider one.
        for (long share = work / 4; share <= work; share = (3 * share) + 1)
        {
            _hasFound = false;
            foreach (Pause pause in RunBeams(share))
                yield return pause;
            if (!_hasFound)
                break;
        }
    }

    public IEnumerable<Pause> RunBeams(long work) => context.Options.Uses(Techniques.Beam) && _heuristic is not null ? Share(Beams(_heuristic, work)) : [];

    /// <summary>Hands what a beam has found to the incumbent.</summary>
    public void Deliver() => beam.Outbox.Deliver();

    /// <summary>Frees all but the tables in use.</summary>
    public void Abandon()
    {
        Job?.Dispose();
        _spare?.Dispose();
        (Job, _spare) = (null, null);
        beam.Free();
    }

    public void Dispose()
    {
        Abandon();
        beam.Outbox.Clear();
        search.Patterns = null;
        _heuristic?.Dispose();
    }

    private IEnumerable<Pause> Share(IEnumerable<Pause> steps)
    {
        Job = new SideJob(steps);
        do
        {
            Deliver();
            yield return Pause.Here;
        }
        while (Job.TryStep());
        Deliver();
        Job.Dispose();
        (Job, HasProof) = (null, HasProof || _wasExhaustive);
    }

    /// <summary>Runs a narrow beam to learn what a unit of width costs, if that is not known, and then the widest that the work pays for.</summary>
    private IEnumerable<Pause> Beams(PatternHeuristic heuristic, long work)
    {
        for (int run = _workPerWidth == 0 ? 0 : 1; run < 2 && !_wasExhaustive; run++)
        {
            int width = run == 0 ? FirstWidth : (int)Math.Min(work / _workPerWidth, MaxWidth);
            if (width < FirstWidth * (run + 1))
                break;
            foreach (Pause pause in beam.Run(heuristic, width, 3 * work))
                yield return pause;
            (_wasExhaustive, _hasFound, _workPerWidth) = (beam.WasExhaustive, beam.HasFound, (beam.Generated + 1.0) / width);
        }

        beam.Free();
    }
}
