using Osp.Search.Engine;
using Osp.Search.Patterns;

namespace Osp.Search.Strategies;

/// <summary>One solve's investments in pruning: pattern databases, which bound from above, and beams, which raise the incumbent.</summary>
internal sealed class Preparation(SearchContext context, BranchAndBound search, BeamSearch beam) : IDisposable
{
    private const int FirstWidth = 4;
    private const int MaxWidth = 1 << 24;

    private TaskIndex? _index;
    private List<Target>? _targets;
    private PatternHeuristic? _heuristic;

    /// <summary>Tables that are being built, or being freed.</summary>
    private PatternHeuristic? _spare;
    private double _workPerWidth;

    /// <summary>Whether a beam had room for every state that was not pruned, which proves the incumbent optimal.</summary>
    public bool HasProof { get; private set; }

    /// <summary>Builds tables and runs a beam, each with a share of the given number of successors' worth of work.</summary>
    public IEnumerable<Pause> Invest(long work)
    {
        foreach (Pause pause in BuildTables(work / 3))
            yield return pause;
        foreach (Pause pause in RunBeams(work / 4))
            yield return pause;
    }

    /// <summary>Runs a narrow beam to learn what a unit of width costs, if that is not known, and then the widest that the work pays for.</summary>
    public IEnumerable<Pause> RunBeams(long work)
    {
        if (!context.Options.Uses(Techniques.Beam) || _heuristic is null)
            yield break;
        for (int run = _workPerWidth == 0 ? 0 : 1; run < 2 && !HasProof; run++)
        {
            int width = run == 0 ? FirstWidth : (int)Math.Min(work / _workPerWidth, MaxWidth);
            if (width < FirstWidth * (run + 1))
                break;
            long before = context.Generated;
            foreach (Pause pause in beam.Run(_heuristic, width, 3 * work))
                yield return pause;
            HasProof = beam.WasExhaustive;
            _workPerWidth = (context.Generated - before + 1.0) / width;
        }

        beam.Free();
    }

    /// <summary>Frees what an investment that ran out of memory left behind.</summary>
    public void Abandon()
    {
        _spare?.Dispose();
        _spare = null;
        beam.Free();
    }

    public void Dispose()
    {
        Abandon();
        search.Patterns = null;
        _heuristic?.Dispose();
    }

    private IEnumerable<Pause> BuildTables(long size)
    {
        _index ??= new TaskIndex(context);
        if (_targets is null)
        {
            var finder = new TargetFinder(context, _index);
            List<Target> targets = [];
            for (int variable = 0; variable < context.Task.Variables.Length && context.Options.Uses(Techniques.Patterns); variable++)
            {
                if (finder.Find(variable) is not { } target)
                    continue;
                targets.Add(target);
                yield return Pause.Here;
            }

            _targets = targets;
        }

        _spare = new PatternHeuristic(context);
        foreach (Pause pause in _spare.Build(_index, _targets, size))
            yield return pause;
        search.Patterns = _spare;
        (_heuristic, _spare) = (_spare, _heuristic);
        context.BoundStart(search.PatternBoundOfStart());
        while (_spare?.TryFreeSome() == true)
            yield return Pause.Here;
        _spare?.Dispose();
        _spare = null;
    }
}
