using System.Diagnostics;
using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>Replays plans, and drops steps from one while it keeps its goal and its utility and gets no dearer.</summary>
internal sealed class PlanShortener(TaskView view)
{
    /// <summary>Up to this length a step goes together with the later steps that need it; that takes quadratic time.</summary>
    public const int ThoroughLength = 400;

    /// <summary>A cap on the steps replayed, about a quarter of a second, so that a plan of millions of steps cannot stall a planner.</summary>
    private const long MaxWork = 20_000_000;

    private readonly ulong[] _states = new ulong[3 * view.MostWords];
    private readonly List<int> _rest = [];
    private int[]? _nextOfName;

    /// <summary>The steps that the last <see cref="Shorten"/> replayed.</summary>
    public long Work { get; private set; }

    /// <summary>The main cost of some steps.</summary>
    public long CostOf(List<int> plan)
    {
        long cost = 0;
        foreach (int action in plan)
            cost += view.Costs[action];
        return cost;
    }

    /// <summary>Shortens a plan in place and returns its utility, which may have risen.</summary>
    public long Shorten(List<int> plan, long utility)
    {
        Span<ulong> prefix = State(0), scratch = State(1);
        Work = 0;
        for (bool changed = true; changed;)
        {
            changed = false;
            view.Start.CopyTo(prefix);
            (long spent, long whole) = (0, CostOf(plan));
            for (int step = 0; step < plan.Count && Work < MaxWork;)
            {
                if (TryWithout(plan, step, spent, ref whole, ref utility))
                {
                    plan.RemoveRange(step, plan.Count - step);
                    plan.AddRange(_rest);
                    changed = true;
                    continue;
                }

                bool applies = view.TryApplyEnabled(plan[step], prefix, scratch);
                Debug.Assert(applies, "A step of the plan does not apply.");
                scratch.CopyTo(prefix);
                spent += view.Costs[plan[step++]];
            }
        }

        return utility;
    }

    /// <summary>Makes a list of operators a path within a budget, by dropping those that do not apply or fit. Returns its utility if it is a plan.</summary>
    public long? Mend(List<int> plan, long budget)
    {
        Span<ulong> state = State(0), next = State(1);
        view.Start.CopyTo(state);
        (int kept, long cost) = (0, 0);
        for (int step = 0; step < plan.Count; step++)
        {
            int action = ApplySameName(plan[step], state, next);
            if (action < 0 || view.Costs[action] > budget - cost)
                continue;
            cost += view.Costs[plan[kept++] = action];
            next.CopyTo(state);
        }

        plan.RemoveRange(kept, plan.Count - kept);
        return view.IsGoal(state) ? view.UtilityOf(state, cost) : null;
    }

    private Span<ulong> State(int number) => _states.AsSpan(number * view.Words, view.Words);

    private bool TryWithout(List<int> plan, int dropped, long cost, ref long whole, ref long utility)
    {
        Span<ulong> state = State(1), next = State(2);
        State(0).CopyTo(state);
        _rest.Clear();
        for (int step = dropped + 1; step < plan.Count; step++, Work++)
        {
            int action = ApplySameName(plan[step], state, next);
            if (action < 0 && plan.Count > ThoroughLength)
                return false;
            if (action < 0)
                continue;
            if ((cost += view.Costs[action]) > whole)
                return false;
            Span<ulong> spare = state;
            state = next;
            next = spare;
            _rest.Add(action);
        }

        long reached = view.UtilityOf(state, cost);
        if (reached < utility || !view.IsGoal(state))
            return false;
        (utility, whole) = (reached, cost);
        return true;
    }

    /// <summary>The user's action may still apply through another case of its precondition. Returns the operator that did, or -1.</summary>
    private int ApplySameName(int action, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        int other = action;
        while (!view.TryApply(other, state, successor))
        {
            other = (_nextOfName ??= LinkNames(view.Operators))[other];
            Work++;
            if (other == action)
                return -1;
        }

        return other;
    }

    /// <summary>Links each run of operators that share a name into a ring.</summary>
    private static int[] LinkNames(ImmutableArray<GroundOperator> operators)
    {
        int[] next = new int[operators.Length];
        for (int index = 0, first = 0; index < next.Length; index++)
        {
            bool continues = index + 1 < next.Length && operators[index + 1].Name.Equals(operators[index].Name);
            (next[index], first) = continues ? (index + 1, first) : (first, index + 1);
        }

        return next;
    }
}
