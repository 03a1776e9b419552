using Osp.Search.Contracts;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.Dominance;

/// <summary>Refines the dominance simulation a piece in each round, and publishes its upgrades once it is through.</summary>
internal sealed class DominanceWorker(SearchScope scope) : RoundWorker, IPruner
{
    private const long MostTrialCredit = 4096, SuccessorsPerCredit = 200;

    private DominanceSimulation? _simulation;
    private IEnumerator<Pause>? _refining;
    private Upgrades? _upgrades;

    public override Achievement Achievement => _upgrades is null
        ? new(0, _refining is null ? "found no value that covers another" : "had not finished its simulation")
        : new(_upgrades.Pruned, Invariant($"pruned {_upgrades.Pruned:N0} states, with {_upgrades.All.Length:N0} upgrades"));

    /// <remarks>A search that has run for longer asks for more evidence.</remarks>
    public bool WantsEveryOrder => _upgrades?.TrialCredit > Math.Min(MostTrialCredit, scope.Control.Generated / SuccessorsPerCredit);

    public IStateFilter CreateFilter() => new DominanceFilter(scope.View, scope.Memory, _upgrades!, scope.Board.States!);

    public override void Dispose()
    {
        base.Dispose();
        if (_upgrades is not null)
            scope.Board.Replace(this, null);
        _upgrades = null;
    }

    protected override IEnumerable<Pause> Round(long work)
    {
        if (_simulation is null)
            _refining = (_simulation = new DominanceSimulation(scope.View)).Refine().GetEnumerator();
        for (long end = _simulation.Work + work; _refining is not null && _simulation.Work <= end;)
        {
            if (!_refining.MoveNext())
                Publish(new Upgrades(scope.View, _simulation));
            yield return Tasks.Pause.Here;
        }
    }

    private void Publish(Upgrades upgrades)
    {
        (_refining, _upgrades) = (null, upgrades.All.Length > 0 ? upgrades : null);
        if (_upgrades is not null)
            scope.Board.Replace(null, this);
    }
}
