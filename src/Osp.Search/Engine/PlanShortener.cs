using Osp.Model;
using Osp.Runtime;
using Osp.Search.Memory;

namespace Osp.Search.Engine;

/// <summary>Drops steps from a plan while it keeps its goal and its utility and gets no dearer.</summary>
internal sealed unsafe class PlanShortener(SearchContext context)
{
    /// <summary>Up to this length a step goes together with the later steps that need it; that takes quadratic time.</summary>
    private const int ThoroughLength = 400;

    /// <summary>A cap on the steps replayed, about a quarter of a second, so that a plan of millions of steps cannot stall a planner.</summary>
    private const long MaxWork = 20_000_000;

    private readonly int _words = context.Layout.Words;
    private NativeArray<ulong> _states = new(context.Memory, 3 * context.Layout.Words);
    private readonly List<int> _rest = [];
    private int[]? _nextOfName;

    /// <summary>The steps that the last <see cref="Shorten"/> replayed.</summary>
    public long Work { get; private set; }

    /// <summary>Shortens a plan in place and returns its utility, which may have risen.</summary>
    public long Shorten(List<int> plan, long utility)
    {
        ulong* prefix = _states.Pointer, scratch = prefix + _words;
        Work = 0;
        for (bool changed = true; changed;)
        {
            changed = false;
            PackedState.Copy(context.Start, prefix, _words);
            for (int step = 0; step < plan.Count && Work < MaxWork;)
            {
                if (TryWithout(plan, step, prefix, ref utility))
                {
                    plan.RemoveRange(step, plan.Count - step);
                    plan.AddRange(_rest);
                    changed = true;
                    continue;
                }

                context.Operators.Apply(plan[step++], prefix, scratch);
                PackedState.Copy(scratch, prefix, _words);
            }
        }

        return utility;
    }

    /// <summary>Makes a list of operators a path within a budget, by dropping those that do not apply or fit. Returns its utility if it is a plan.</summary>
    public long? Mend(List<int> plan, long budget)
    {
        ulong* state = _states.Pointer, next = state + _words;
        PackedState.Copy(context.Start, state, _words);
        int kept = 0;
        for (int step = 0; step < plan.Count; step++)
        {
            int action = ApplicableOfSameName(plan[step], state);
            if (action < 0 || context.Task.Operators[action].Cost > budget)
                continue;
            budget -= context.Task.Operators[action].Cost;
            context.Operators.Apply(plan[kept++] = action, state, next);
            PackedState.Copy(next, state, _words);
        }

        plan.RemoveRange(kept, plan.Count - kept);
        return context.Operators.IsGoal(state) ? context.Operators.WorthOf(state).Utility : null;
    }

    public void Free() => _states.Free();

    private bool TryWithout(List<int> plan, int dropped, ulong* prefix, ref long utility)
    {
        ulong* state = prefix + _words, next = state + _words;
        PackedState.Copy(prefix, state, _words);
        ImmutableArray<GroundOperator> operators = context.Task.Operators;
        long saved = operators[plan[dropped]].Cost;
        _rest.Clear();
        for (int step = dropped + 1; step < plan.Count; step++, Work++)
        {
            int action = ApplicableOfSameName(plan[step], state);
            if (action < 0 && plan.Count > ThoroughLength)
                return false;
            saved += operators[plan[step]].Cost - (action < 0 ? 0 : operators[action].Cost);
            if (saved < -OspTask.MaxMagnitude)
                return false;
            if (action < 0)
                continue;
            context.Operators.Apply(action, state, next);
            PackedState.Copy(next, state, _words);
            _rest.Add(action);
        }

        long reached = context.Operators.WorthOf(state).Utility;
        if (saved < 0 || reached < utility || !context.Operators.IsGoal(state))
            return false;
        utility = reached;
        return true;
    }

    /// <summary>The user's action may still apply through another case of its precondition.</summary>
    private int ApplicableOfSameName(int action, ulong* state)
    {
        int other = action;
        while (!context.Operators.IsApplicable(other, state))
        {
            other = (_nextOfName ??= LinkNames(context.Task.Operators))[other];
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
