using Osp.Search.Storage;

namespace Osp.Search.Contracts;

/// <summary>A plan as its last step and the plan before that, so that long plans with a common start share it. Null is the empty plan.</summary>
internal sealed class PlanLink(PlanLink? before, int action, long cost) : IPlanSource
{
    private readonly PlanLink? _before = before;
    private readonly int _action = action;

    /// <summary>The main cost of the whole plan.</summary>
    public long Cost { get; } = cost + (before?.Cost ?? 0);

    public int Length { get; } = 1 + (before?.Length ?? 0);

    public void Trace(in Find find, List<int> plan)
    {
        plan.Clear();
        for (PlanLink? link = this; link is not null; link = link._before)
            plan.Add(link._action);
        plan.Reverse();
    }

    public PlanLink Share(in Find find) => this;
}
