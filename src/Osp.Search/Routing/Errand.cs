using Osp.Model;

namespace Osp.Search.Routing;

/// <summary>Something that a plan can do beside travelling: an operator, or just coming to a place for the moves' side effects.</summary>
/// <param name="mover">The index of the mover that must be there, or -1 if it can be done anywhere.</param>
/// <param name="from">Where the mover must be.</param>
/// <param name="to">Where it is afterwards.</param>
/// <param name="needs">The preconditions, but for those on movers and counters.</param>
/// <param name="effects">The effects, likewise.</param>
internal sealed class Errand(int mover, int from, int to, Fact[] needs, Effect[] effects)
{
    public int Mover => mover;

    public int From => from;

    public int To => to;

    public Fact[] Needs => needs;

    public Effect[] Effects => effects;

    /// <summary>Whether the mover must come to the place, and not just be there from the start.</summary>
    public bool IsArrival { get; init; }

    /// <summary>The operators that do it, one for each value of the counters; none for coming to a place.</summary>
    public List<int> Actions { get; } = [];
}
