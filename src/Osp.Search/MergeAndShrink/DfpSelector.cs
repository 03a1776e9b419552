namespace Osp.Search.MergeAndShrink;

/// <summary>
/// The DFP merge criterion (Dräger, Finkbeiner and Podelski 2006): the pair that must agree on a label closest to the goal.
/// A pair with a goal-relevant factor comes first, and ties go to the earlier candidates.
/// </summary>
/// <remarks>Remembering each label's best factor so far finds the pair in one pass over the labels, instead of one for each pair.</remarks>
internal sealed class DfpSelector(ConstructionContext construction)
{
    private static readonly (long Rank, int Candidate) Nobody = (long.MaxValue, -1);

    private readonly (long Rank, int Candidate)[] _best = new (long, int)[construction.Labels.Count];
    private readonly (long Rank, int Candidate)[] _bestRelevant = new (long, int)[construction.Labels.Count];

    /// <summary>Two positions among at least two candidates, the lower first.</summary>
    public (int First, int Second) Select(List<Factor> candidates)
    {
        _best.AsSpan().Fill(Nobody);
        _bestRelevant.AsSpan().Fill(Nobody);
        int firstRelevant = candidates.FindIndex(factor => factor.IsGoalRelevant);
        (long Weight, int First, int Second)? choice = null;
        foreach ((int index, Factor factor) in candidates.Index())
        {
            (long Rank, int Candidate)[] partners = factor.IsGoalRelevant || firstRelevant < 0 ? _best : _bestRelevant;
            foreach (LabelGroup group in factor.Groups)
            {
                construction.Meter.Spend(group.Labels.Length);
                long rank = Math.Min(group.RankIn(factor), long.MaxValue - 1);
                foreach (int label in group.Labels)
                {
                    if (!construction.Labels.IsLive(label))
                        continue;
                    (long partnerRank, int partner) = partners[label];
                    long weight = Math.Max(rank, partnerRank);
                    if (partner >= 0 && (choice is not { } held || weight < held.Weight || (weight == held.Weight && partner < held.First)))
                        choice = (weight, partner, index);
                    if (rank < _best[label].Rank)
                        _best[label] = (rank, index);
                    if (factor.IsGoalRelevant && rank < _bestRelevant[label].Rank)
                        _bestRelevant[label] = (rank, index);
                }
            }
        }

        return choice is { } best ? (best.First, best.Second) : (0, Math.Max(1, firstRelevant));
    }
}
