using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Decomposition;

/// <summary>Solves a task whose parts share nothing but budgets: it lists each part's Pareto front, and merges the fronts. Each round goes on where the last one stopped.</summary>
internal sealed class DecompositionWorker(SearchScope scope) : RoundWorker
{
    /// <summary>The numbers that it reads in the time of one successor of the engine.</summary>
    private const int TouchesPerSuccessor = 12;

    /// <summary>Finding the prices takes time in the fourth power of their number, and with many budgets nothing dominates.</summary>
    private const int MostSharedBudgets = 32;

    private List<TaskPart>? _parts;
    private BudgetLedger? _ledger;
    private IEnumerator<Pause>? _steps;
    private PartSearch? _search;
    private FrontMerger? _merger;
    private int _listed;
    private bool _isOver;
    private bool _hasProven;

    /// <summary>Whether the task has the structure, and more work can help. The first call looks, in one pass over the operators.</summary>
    public bool Applies
    {
        get
        {
            if (!_isOver && _ledger is null)
                _isOver = (_parts = Partitioning.Split(scope.View)) is null || (_ledger = BudgetLedger.Read(scope)) is null;
            return !_isOver;
        }
    }

    /// <summary>The <see cref="Work"/> at which a round ends early while some front is still unknown.</summary>
    public long ListingAllowance { get; set; } = long.MaxValue;

    public long Work => ((_search?.Touched ?? 0) + (_merger?.Touched ?? 0)) / TouchesPerSuccessor;

    public override Achievement Achievement => new(
        (_merger?.Improvements ?? 0) + (_hasProven ? 1 : 0),
        $"{_listed} of {_parts?.Count ?? 0} parts listed, {_merger?.Improvements ?? 0} better plans{(_hasProven ? ", and the proof" : "")}");

    public override void Dispose()
    {
        base.Dispose();
        _steps?.Dispose();
    }

    protected override IEnumerable<Pause> Round(long work)
    {
        for (long end = Work + work; Applies && Work < end && (_merger is not null || Work < ListingAllowance) && !scope.Incumbent.IsProven;)
        {
            // Running out of memory ends it too.
            _isOver = true;
            _isOver = !(_steps ??= Solve(_parts!, _ledger!).GetEnumerator()).MoveNext();
            _hasProven = scope.Incumbent.IsProven;
            yield return Tasks.Pause.Here;
        }
    }

    private IEnumerable<Pause> Solve(List<TaskPart> parts, BudgetLedger ledger)
    {
        // A budget that only one part draws on, such as the stock of an item, is that part's own affair.
        int[][] budgets = [.. parts.Select(ledger.BudgetsOf)];
        int[] shared = [.. budgets.SelectMany(own => own).GroupBy(budget => budget).Where(users => users.Key == 0 || users.Count() > 1).Select(users => users.Key).OrderBy(budget => budget)];
        if (shared.Length > MostSharedBudgets)
            yield break;
        using var tree = new StepTree(scope.Memory);
        var fronts = new List<PartPlan>[parts.Count];
        using (_search = new PartSearch(scope, ledger, tree, shared))
        {
            for (; _listed < parts.Count; _listed++)
            {
                foreach (Pause pause in _search.List(parts[_listed], budgets[_listed], fronts[_listed] = []))
                    yield return pause;
                if (_search.HasFailed)
                    yield break;
                if (fronts[_listed].Count > 0)
                    continue;
                scope.Incumbent.Prove();
                yield break;
            }
        }

        double[] most = [.. shared.Select((_, place) => fronts.Sum(front => (double)front.Max(plan => plan.Uses[place])))];
        if (most.Append(fronts.Sum(front => (double)front.Max(plan => Math.Abs(plan.Utility)))).Max() > OspTask.MaxMagnitude / 2)
            yield break;
        long[] rooms = [.. shared.Select((budget, place) => Math.Min(ledger.Rooms[budget], fronts.Sum(front => front.Max(plan => plan.Uses[place]))))];
        using (_merger = new FrontMerger(scope, tree, fronts, rooms))
        {
            foreach (Pause pause in _merger.Run())
                yield return pause;
        }
    }
}
