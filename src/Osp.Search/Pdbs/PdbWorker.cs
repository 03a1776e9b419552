using Osp.Search.Contracts;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.Pdbs;

/// <summary>Builds a larger set of pattern databases in each round, a transition for each unit of work, and publishes it in place of the last.</summary>
internal sealed class PdbWorker(SearchScope scope, bool usesMutexes) : RoundWorker
{
    /// <summary>The words of the h² table that may be read in one pass over the operators, for each transition of the round.</summary>
    private const int MutexWordsPerTransition = 100;

    private readonly TaskView _view = scope.View;

    /// <summary>Tables pass from one search to the next only where the operators' own cost is all that they price.</summary>
    private readonly bool _isPlain = scope.View.HasOneCost && scope.View.Costs.Main == new MainCost(CostSource.Cost);
    private AchieverIndex? _index;
    private List<ValuedVariable>? _valued;
    private PdbCollection? _published;

    /// <summary>Tables that are being built, or being freed.</summary>
    private PdbCollection? _spare;
    private long _prunedEarlier;
    private int _rounds;

    /// <summary>The bound on cost up to which the published tables hold.</summary>
    private long _reach;

    public override Achievement Achievement =>
        _prunedEarlier + (_published?.Pruned ?? 0) is var pruned && _published is null
            ? new(0, "built no tables")
            : new(pruned, Invariant($"pruned {pruned:N0} states; {(_rounds == 0 ? "kept" : $"round {_rounds} built")} {_published!.Lookups} tables{(_index?.Mutexes is null ? "" : " with h2 mutexes")}"));

    public override void Dispose()
    {
        base.Dispose();
        Release();
        Publish(null);
        if (_isPlain)
            scope.Legacy.Leave(_spare, _reach);
        else
            Release();
        _spare = null;
    }

    protected override IEnumerable<Pause> Round(long work)
    {
        if (_published is null && _isPlain && scope.Legacy.Take<PdbCollection>(scope.Incumbent.Bound, out long reach) is { } kept)
        {
            _prunedEarlier -= kept.Pruned;
            Use(_spare = kept, reach);
        }

        if (work <= _published?.Size)
            yield break;
        scope.Legacy.Clear();
        (PdbCollection collection, long bound) = (_spare = new PdbCollection(_view, scope.Memory, scope.Incumbent.Cutoff), scope.Incumbent.Bound);
        foreach (Pause pause in Beside(Build(collection, work, bound)))
            yield return pause;
        Use(collection, bound);
        _rounds++;
        while (_spare?.TryFreeSome() == true)
            yield return Tasks.Pause.Here;
    }

    protected override void Release()
    {
        _spare?.Dispose();
        _spare = null;
    }

    private void Use(PdbCollection collection, long reach)
    {
        using (PdbEvaluator evaluator = collection.CreateEvaluator())
            scope.Incumbent.BoundStart(evaluator.UpperBound(_view.Start, 0, Math.Max(0, scope.Incumbent.Bound)));
        _reach = reach;
        Publish(collection);
    }

    private void Publish(PdbCollection? collection)
    {
        scope.Board.Replace(_published, collection);
        _prunedEarlier += _published?.Pruned ?? 0;
        (scope.Board.Guide, _published, _spare) = (collection, collection, _published);
    }

    private IEnumerable<Pause> Build(PdbCollection collection, long size, long bound)
    {
        // The first tables must be quick, and many searches need no others.
        if (_index is { Mutexes: null } && usesMutexes && _view.Table.Size * (_view.Facts.Count / 64) <= MutexWordsPerTransition * size && _view.Mutexes is { } mutexes)
        {
            foreach (Pause pause in mutexes.Compute())
                yield return pause;
            _index = new AchieverIndex(_view, bound, mutexes);
        }

        _index ??= new AchieverIndex(_view, bound);
        if (_valued is null)
        {
            var finder = new SupportFinder(_view, _index);
            List<ValuedVariable> valued = [];
            for (int variable = 0; variable < _view.Variables.Length; variable++)
            {
                if (finder.Find(variable) is not { } found)
                    continue;
                valued.Add(found);
                yield return Tasks.Pause.Here;
            }

            _valued = valued;
        }

        foreach (Pause pause in collection.Build(_index, _valued, size, reserves: !scope.Control.IsLongSlice))
            yield return pause;
    }
}
