using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>Solves a task whose plans are sets of operators, by deciding for each whether to take it. Each round goes on where the last one stopped.</summary>
internal sealed class SelectionWorker(SearchScope scope) : RoundWorker
{
    /// <summary>The numbers that it reads in the time of one successor of the engine.</summary>
    private const int TouchesPerSuccessor = 32;

    /// <summary>In preconditions and effects. The model is written in one step, and on the managed heap.</summary>
    private const int LargestTask = 500_000;

    private IEnumerator<Pause>? _steps;
    private SelectionSearch? _search;
    private bool? _applies;
    private bool _hasProven;

    /// <summary>Whether the task may have the structure, and more work can help. The first call looks, and on most tasks needs a few operators to say no.</summary>
    public bool Applies => _applies ??= scope.Incumbent.Objective != Objective.TradeOff
        && scope.View is { Structure.Numerics.Fluents.IsEmpty: true, Costs.HasVariablePenalties: false, Table.Size: <= LargestTask }
        && OneWayChanges.MayHold(scope.View);

    public long Work => (_search?.Touched ?? 0) / TouchesPerSuccessor;

    public override Achievement Achievement => _search is null
        ? new(0, "the order of steps may matter")
        : new(_search.Improvements + (_hasProven ? 1 : 0), $"{_search.Nodes + 1} nodes, {_search.Improvements} better plans{(_hasProven ? ", and the proof" : "")}");

    public override void Dispose()
    {
        base.Dispose();
        _search?.Dispose();
    }

    protected override IEnumerable<Pause> Round(long work)
    {
        long end = Work + work;
        while (Applies && Work < end && !scope.Incumbent.IsProven)
        {
            // Running out of memory ends it too.
            _applies = false;
            if (_steps is null && SelectionModeller.Build(scope) is { } model)
                _steps = (_search = new SelectionSearch(scope, model)).Run().GetEnumerator();
            (_applies, _hasProven) = (_steps?.MoveNext() ?? false, scope.Incumbent.IsProven);
            yield return Tasks.Pause.Here;
        }
    }
}
