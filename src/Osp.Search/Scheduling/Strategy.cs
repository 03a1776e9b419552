using Osp.Search.Contracts;
using Osp.Search.Evaluators;

namespace Osp.Search.Scheduling;

/// <summary>A way to find a better plan than the incumbent, or to show that there is none.</summary>
internal abstract class Strategy
{
    /// <summary>Works for a while on what <see cref="Begin"/> needs; true once that is ready.</summary>
    public virtual bool TryPrepare(SolveOptions options) => true;

    /// <summary>Starts over, for the incumbent's present objective.</summary>
    public abstract void Begin(SolveOptions options);

    /// <summary>Does a little work; true once no better plan can exist. The incumbent may come to know that first.</summary>
    public abstract bool Step();

    protected static void BoundStartBySteps(SearchScope scope) =>
        scope.Incumbent.BoundStart(StepEvaluator.UpperBound(scope.View, scope.View.Start, 0, scope.Incumbent.Bound));
}
