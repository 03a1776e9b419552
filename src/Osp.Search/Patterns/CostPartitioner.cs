using System.Runtime.InteropServices;
using Osp.Search.Engine;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Patterns;

/// <summary>
/// Saturated cost partitioning of priced costs and of losses: in turn each projection is offered all that is left,
/// and keeps the least that preserves its values. The shares never add up to more than the whole, so the sum of
/// the projections' values is admissible. Different lanes take the projections in different orders.
/// </summary>
internal sealed class CostPartitioner(SearchContext context, TaskIndex index, Prices prices, List<Share> shares) : IDisposable
{
    private readonly Lanes[] _costs = new Lanes[context.Task.Operators.Length];
    private readonly Lanes[] _losses = new Lanes[index.FirstFact[^1]];
    private NativeArray<Lanes> _values = new(context.Memory);
    private NativeArray<Lanes> _endLosses = new(context.Memory);

    /// <summary>Fills in the shares.</summary>
    public IEnumerable<Pause> Run(int orders)
    {
        int states = 0;
        foreach (Share share in shares)
            states = Math.Max(states, share.Projection.States);
        _values.Resize(states);
        _endLosses.Resize(states);
        List<Share> order = [.. shares];
        var random = new Random(1);
        for (int round = 0; round < orders; round++)
        {
            Lanes mine = LanesOf(round, orders);
            Refill();
            yield return Pause.Here;
            foreach (Share share in order)
            {
                var offer = new Share(context, share.Projection);
                Offer(offer, mine);
                foreach (Pause pause in Saturate(offer, share))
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
        Span<ushort> lanes = stackalloc ushort[Prices.Count];
        for (int lane = 1 + round; lane < Prices.Count; lane += orders)
            lanes[lane] = ushort.MaxValue;
        return Vector256.Create<ushort>(lanes);
    }

    private void Refill()
    {
        for (int action = 0; action < _costs.Length; action++)
        {
            long cost = context.Task.Operators[action].Cost;
            _costs[action] = action > 0 && cost == context.Task.Operators[action - 1].Cost ? _costs[action - 1] : prices.OfCost(cost);
        }

        for (int variable = 0; variable < index.IsFollowed.Length; variable++)
        {
            ReadOnlySpan<long> utilities = context.Situation.UtilitiesOf(variable);
            long best = context.Situation.RangeOf(variable).Best;
            for (int value = 0; value < utilities.Length; value++)
                _losses[index.FirstFact[variable] + value] = prices.OfLoss(best - utilities[value]);
        }
    }

    private IEnumerable<Pause> Saturate(Share offer, Share kept)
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
                _losses[index.FirstFact[projection.Key.Variables[position]] + value] -= offer.Losses[position][value] - spare[value];
            }

            yield return Pause.Here;
        }
    }

    /// <summary>The lanes of other orders are offered nothing, so they keep nothing.</summary>
    private void Offer(Share offer, in Lanes mine)
    {
        LabelSet labels = offer.Projection.Labels;
        for (int label = 0; label < offer.Costs.Length; label++)
            offer.Costs[label] = mine;
        for (int place = 0; place < labels.Operators.Count; place++)
            offer.Costs[labels.LabelOf[place]] = Vector256.Min(offer.Costs[labels.LabelOf[place]], _costs[labels.Operators[place]]);
        for (int position = 0; position < offer.Losses.Length; position++)
        {
            for (int value = 0; value < offer.Losses[position].Length; value++)
                offer.Losses[position][value] = _losses[index.FirstFact[offer.Projection.Key.Variables[position]] + value] & mine;
        }
    }

    private void KeepCosts(Share offer, Lanes[] needed, Share kept)
    {
        LabelSet labels = offer.Projection.Labels;
        for (int label = 0; label < needed.Length; label++)
            kept.Costs[label] |= needed[label] = Vector256.Min(needed[label], offer.Costs[label]);
        for (int place = 0; place < labels.Operators.Count; place++)
            _costs[labels.Operators[place]] -= needed[labels.LabelOf[place]];
    }

    /// <summary>A loss that nobody needed with an unlimited budget still counts where the budget left is too small.</summary>
    private void GiveRestToOwners(in Lanes mine)
    {
        foreach (Share share in shares)
        {
            foreach (Target target in share.Projection.Pattern.Owned)
            {
                Lanes[] losses = share.Losses[Array.IndexOf(share.Projection.Key.Variables, target.Variable)];
                for (int value = 0; value < losses.Length; value++)
                    losses[value] += _losses[index.FirstFact[target.Variable] + value] & mine;
            }
        }
    }
}
