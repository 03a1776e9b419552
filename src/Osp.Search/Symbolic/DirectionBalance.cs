namespace Osp.Search.Symbolic;

/// <summary>Shares the work between the forward and the backward search, by their steps and never by the clock.</summary>
internal static class DirectionBalance
{
    private const double LeastBackwardShare = 0.5, MostBackwardShare = 2;

    /// <summary>The backward steps that are due for each forward step: more, the further the backward search has come in comparison.</summary>
    public static double BackwardShare(long forwardCost, long backwardCost) =>
        Math.Clamp(2.0 * backwardCost / Math.Max(1, forwardCost), LeastBackwardShare, MostBackwardShare);

    /// <summary>The directions to run next.</summary>
    /// <param name="threads">The threads on offer.</param>
    /// <param name="backwardProgress">The backward search's steps over those that it is due; infinite if it has no work.</param>
    /// <param name="maxLead">A direction that is ahead of its share by this factor is not worth a thread.</param>
    public static (bool Forward, bool Backward) Choose(int threads, double backwardProgress, double maxLead) =>
        threads > 1 && backwardProgress >= 1 / maxLead && backwardProgress < maxLead ? (true, true) : (backwardProgress >= 1, backwardProgress < 1);
}
