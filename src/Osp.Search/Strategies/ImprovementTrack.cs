using Osp.Search.Engine;
using Osp.Search.Improvement;
using Osp.Search.Memory;

namespace Osp.Search.Strategies;

/// <summary>Gives local search its share of the work: the more, the further a proof is and the more recently it found a better plan.</summary>
internal sealed class ImprovementTrack(SearchContext context, BranchAndBound proof) : IDisposable
{
    /// <summary>Local search is spent when its work has grown this many times over since its last success.</summary>
    private const double Patience = 16;

    /// <summary>In first investments: what it gets before it must show anything.</summary>
    private const double Trial = 20;

    private const double LeastShare = 0.1;
    private const double MostShare = 12;

    /// <summary>A search that has covered this much of the bound is likely to end soon.</summary>
    private const double NearlyThrough = 0.55;

    private readonly LocalSearch _search = new(context, () => proof.Patterns);
    private double _allowance;

    public long Work => _search.Work;

    public bool IsOutOfMemory { get; private set; }

    public bool IsInTurn => _search.Work < _allowance && !IsOutOfMemory;

    private double Promise => (Patience * (_search.LastSuccess + (2 * _search.FirstRunWork))) + (Trial * context.Options.FirstInvestment);

    /// <summary>Sets its allowance by the successors made so far, and by the cost up to which the search for a proof has come.</summary>
    public void Grant(long successors, long covered)
    {
        double ahead = Math.Max(0, 1 - (covered / (NearlyThrough * Math.Max(1, context.Incumbent.Bound))));
        double least = successors > Trial * context.Options.FirstInvestment ? LeastShare * successors : 0;

        // Successors of many words take longer.
        _allowance = Math.Max(least, Math.Min(Promise, MostShare * ahead * ahead * successors * (3 + context.Layout.Words) / 4));
    }

    /// <summary>With no search for a proof left to share with, it gets at least so much work, and goes on until it is spent.</summary>
    public void GrantAll(long least) => _allowance = Math.Max(least, Promise);

    public void Step()
    {
        try
        {
            _search.Step();
        }
        catch (MemoryLimitException)
        {
            IsOutOfMemory = true;
            _search.Dispose();
        }
    }

    public void Dispose() => _search.Dispose();
}
