using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>
/// Saturated cost partitioning of priced costs and of losses: in turn each projection is offered all that is left,
/// and keeps the least that preserves its values. The shares never add up to more than the whole, so the sum of
/// the projections' values is admissible. Different lanes take the projections in different orders.
/// </summary>
internal sealed class CostPartitioner(TaskView view, MemoryAccount account, LagrangianPrices prices, List<CostPartition> partitions) : IDisposable
{
    private readonly Lanes[] _costs = new Lanes[view.Operators.Length];
    private readonly Lanes[] _losses = new Lanes[view.Facts.Count];
    private NativeArray<Lanes> _values = new(account);
    private NativeArray<Lanes> _endLosses = new(account);

    /// <summary>Fills in the partitions.</summary>
    public IEnumerable<Pause> Run(int orders)
    {
        int states = 0;
        foreach (CostPartition partition in partitions)
            states = Math.Max(states, partition.Projection.States);
        _values.Resize(states);
        _endLosses.Resize(states);
        List<CostPartition> order = [.. partitions];
        var random = new Random(1);
        for (int round = 0; round < orders; round++)
        {
            Lanes mine = LanesOf(round, orders);
            Refill();
            yield return Pause.Here;
            foreach (CostPartition partition in order)
            {
                var offer = new CostPartition(view, partition.Projection);
                Offer(offer, mine);
                foreach (Pause pause in Saturate(offer, partition))
                    yield return pause;
            }

            GiveRestToOwners(round == 0 ? mine | Vector256.CreateScalar(ushort.MaxValue) : mine);
            if (round == 0)
                order.Reverse();
            else
                random.Shuffle(CollectionsMarshal.AsSpan(order));
        }
    }

    public void Dispose()
    {
        _values.Free();
        _endLosses.Free();
    }

    /// <summary>Lane 0 is in no order. Its price is 0 and each loss goes whole to its owner, so it asks only what the whole budget can reach.</summary>
    private static Lanes LanesOf(int round, int orders)
    {
        Span<ushort> lanes = stackalloc ushort[LagrangianPrices.Count];
        for (int lane = 1 + round; lane < LagrangianPrices.Count; lane += orders)
            lanes[lane] = ushort.MaxValue;
        return Vector256.Create<ushort>(lanes);
    }

    private void Refill()
    {
        for (int action = 0; action < _costs.Length; action++)
        {
            bool isAlike = action > 0 && view.Costs[action] == view.Costs[action - 1] && view.Labels.UsesOf(action).SequenceEqual(view.Labels.UsesOf(action - 1));
            _costs[action] = isAlike ? _costs[action - 1] : prices.OfOperator(action);
        }

        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            for (int value = 0; value < view.Variables[variable].Size; value++)
                _losses[view.Facts.First(variable) + value] = prices.OfFact(new Fact(variable, value));
        }
    }

    private IEnumerable<Pause> Saturate(CostPartition offer, CostPartition kept)
    {
        Projection projection = offer.Projection;
        foreach (Pause pause in offer.Solve(_values))
            yield return pause;

        var needed = new Lanes[offer.Costs.Length];
        for (int first = 1; first < projection.States; first = projection.EndOfRun(first))
        {
            offer.SaturateCosts(_values, needed, first, projection.EndOfRun(first));
            offer.WriteLosses(_endLosses, first, projection.EndOfRun(first));
            yield return Pause.Here;
        }

        KeepCosts(offer, needed, kept);
        for (int position = 0; position < offer.Losses.Length; position++)
        {
            if (offer.Losses[position].Length == 0)
                continue;
            var spare = (Lanes[])offer.Losses[position].Clone();
            offer.FindSpareLoss(_values, _endLosses, position, spare, 1, projection.States);
            offer.SubtractLoss(_endLosses, position, spare, 1, projection.States);
            for (int value = 0; value < spare.Length; value++)
            {
                kept.Losses[position][value] |= offer.Losses[position][value] - spare[value];
                _losses[view.Facts.First(projection.Key.Variables[position]) + value] -= offer.Losses[position][value] - spare[value];
            }

            yield return Pause.Here;
        }
    }

    /// <summary>The lanes of other orders are offered nothing, so they keep nothing.</summary>
    private void Offer(CostPartition offer, in Lanes mine)
    {
        AbstractOperators operators = offer.Projection.Operators;
        for (int action = 0; action < offer.Costs.Length; action++)
            offer.Costs[action] = mine;
        for (int place = 0; place < operators.Concrete.Count; place++)
            offer.Costs[operators.AbstractOf[place]] = Vector256.Min(offer.Costs[operators.AbstractOf[place]], _costs[operators.Concrete[place]]);
        for (int position = 0; position < offer.Losses.Length; position++)
        {
            for (int value = 0; value < offer.Losses[position].Length; value++)
                offer.Losses[position][value] = _losses[view.Facts.First(offer.Projection.Key.Variables[position]) + value] & mine;
        }
    }

    private void KeepCosts(CostPartition offer, Lanes[] needed, CostPartition kept)
    {
        AbstractOperators operators = offer.Projection.Operators;
        for (int action = 0; action < needed.Length; action++)
            kept.Costs[action] |= needed[action] = Vector256.Min(needed[action], offer.Costs[action]);
        for (int place = 0; place < operators.Concrete.Count; place++)
            _costs[operators.Concrete[place]] -= needed[operators.AbstractOf[place]];
    }

    /// <summary>A loss that nobody needed with an unlimited budget still counts where the budget left is too small.</summary>
    private void GiveRestToOwners(in Lanes mine)
    {
        foreach (CostPartition partition in partitions)
        {
            foreach (ValuedVariable target in partition.Projection.Pattern.Owned)
            {
                Lanes[] losses = partition.Losses[Array.IndexOf(partition.Projection.Key.Variables, target.Variable)];
                for (int value = 0; value < losses.Length; value++)
                    losses[value] += _losses[view.Facts.First(target.Variable) + value] & mine;
            }
        }
    }
}
