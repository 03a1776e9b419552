using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>Not built yet: it does nothing.</summary>
internal sealed class SelectionWorker(SearchScope scope) : RoundWorker
{
    public override Achievement Achievement => new(0, scope.View.HasOneCost ? "" : " ");

    protected override IEnumerable<Pause> Round(long work) => [];
}
