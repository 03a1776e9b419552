using Osp.Search.Contracts;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.Symmetry;

/// <summary>Looks for more swaps in each round, and publishes them if they would drop enough of the stored states.</summary>
internal sealed class SymmetryWorker(SearchScope scope) : RoundWorker
{
    private const int Samples = 512;

    /// <summary>Symmetries must drop enough of the stored states: they make a successor dearer, and the search must start anew.</summary>
    private const double MostKept = 0.6;

    private SwapFinder? _finder;
    private IEnumerator<Pause>? _finding;
    private int _swapsInUse;
    private double _kept = 1;

    public override Achievement Achievement =>
        new(_swapsInUse, Invariant($"uses {_swapsInUse} of {_finder?.Swaps.Count ?? 0} swaps{(_swapsInUse > 0 ? Invariant($", which pruned {1 - _kept:0%} of a sample of the states") : "")}"));

    /// <summary>The first symmetries put an end to move pruning, so they must also make up for the successors that it skips.</summary>
    private double ShareGenerated => _swapsInUse > 0 ? 1 : (scope.Control.Generated + 1.0) / (scope.Control.Generated + scope.Control.Spared.Skipped + 1);

    public override void Dispose()
    {
        base.Dispose();
        scope.Board.Canonicalizer = null;
    }

    protected override IEnumerable<Pause> Round(long work)
    {
        // The step that closes a gainful cycle could not be traced through a swap.
        if (scope.View.Paths.IsUnlimited)
            yield break;
        _finding ??= (_finder = new SwapFinder(scope.View)).Run().GetEnumerator();
        for (long end = _finder!.Work + work; _finder.Work <= end && _finding.MoveNext();)
            yield return Tasks.Pause.Here;
        if (_finder.Swaps.Count > _swapsInUse && new SwapCanonicalizer(scope.View, _finder.Swaps) is var candidate && ShareKept(candidate) is var kept && kept <= MostKept * ShareGenerated)
            (scope.Board.Canonicalizer, _swapsInUse, _kept) = (candidate, _finder.Swaps.Count, _kept * kept);
    }

    private double ShareKept(SwapCanonicalizer canonicalizer)
    {
        int kept = 0;
        for (int sample = 0; sample < Samples; sample++)
            kept += canonicalizer.IsCanonical(scope.Board.States!.Sample((sample + 0.5) / Samples)) ? 1 : 0;
        return (double)kept / Samples;
    }
}
