using Osp.Model;

namespace Osp.Search.Reformulations;

/// <summary>
/// SAS+ to SAS, on the tracked variables only: an operator that sets one without a precondition on it becomes a copy
/// for each old value, so that its change of regret does not depend on the state (Theorem 2).
/// </summary>
/// <param name="Structure">The structure with the copies, which has the same states and transitions.</param>
/// <param name="Origins">The original of each operator, in rising order.</param>
/// <param name="Deltas">The regret that each operator adds.</param>
/// <param name="Tracked">The regrets of the tracked variables.</param>
internal sealed record Normalization(TaskStructure Structure, ImmutableArray<int> Origins, ImmutableArray<long> Deltas, long[]?[] Tracked)
{
    // Copies multiply over the variables of an operator, so each may have only its share of a total.
    private const int TotalCopies = 400_000;
    private const int MaxCopies = 256;

    public static Normalization None(TaskStructure structure) => new(
        structure,
        [.. Enumerable.Range(0, structure.Operators.Length)],
        [.. new long[structure.Operators.Length]],
        new long[structure.Variables.Length][]);

    public static Normalization Of(TaskStructure structure, long[]?[] regrets, CancellationToken cancellation)
    {
        long[]?[] tracked = Trackable(structure, regrets, cancellation);
        List<GroundOperator> operators = [];
        List<int> origins = [];
        List<long> deltas = [];
        int[] before = new int[structure.Variables.Length];
        List<int> changed = [];
        foreach ((int origin, GroundOperator action) in structure.Operators.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            FindChanged(action, tracked, changed);
            foreach (Fact fact in action.Preconditions)
                before[fact.Variable] = fact.Value;
            AddCopies(origin, action, 0, 0);
        }

        return new Normalization(new TaskStructure(structure.Variables, [.. operators], structure.Axioms), [.. origins], [.. deltas], tracked);

        void AddCopies(int origin, GroundOperator action, int next, long delta)
        {
            for (; next < changed.Count && action.PreconditionOn(changed[next]) >= 0; next++)
                delta += Delta(action, changed[next], before, tracked[changed[next]]!);
            if (next == changed.Count)
            {
                operators.Add(action);
                origins.Add(origin);
                deltas.Add(delta);
                return;
            }

            int variable = changed[next];
            for (int value = 0; value < structure.Variables[variable].Size; value++)
            {
                before[variable] = value;
                AddCopies(origin, new GroundOperator(action.Name, action.Preconditions.Add(new Fact(variable, value)), action.Effects, action.Cost), next, delta);
            }
        }
    }

    /// <summary>The copy of an original operator that applies in a state, or -1.</summary>
    public int ApplicableCopy(int origin, ReadOnlySpan<int> state)
    {
        int copy = Origins.BinarySearch(origin);
        while (copy > 0 && Origins[copy - 1] == origin)
            copy--;
        for (; copy >= 0 && copy < Origins.Length && Origins[copy] == origin; copy++)
        {
            if (TaskStructure.Holds(Structure.Operators[copy].Preconditions, state))
                return copy;
        }

        return -1;
    }

    private static long[]?[] Trackable(TaskStructure structure, long[]?[] regrets, CancellationToken cancellation)
    {
        long[]?[] tracked = [.. regrets.Select((regret, variable) => structure.Variables[variable].IsDerived ? null : regret)];
        int allowed = Math.Clamp(TotalCopies / Math.Max(1, structure.Operators.Length), 2, MaxCopies);
        List<int> changed = [];
        foreach (GroundOperator action in structure.Operators)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Effect effect in action.Effects)
            {
                foreach (Fact condition in effect.Conditions)
                {
                    if (condition.Variable != effect.Fact.Variable && action.PreconditionOn(condition.Variable) < 0)
                        tracked[effect.Fact.Variable] = null;
                }
            }

            FindChanged(action, tracked, changed);
            long copies = 1;
            foreach (int variable in changed)
            {
                int values = action.PreconditionOn(variable) < 0 ? structure.Variables[variable].Size : 1;
                if (copies * values <= allowed)
                    copies *= values;
                else
                    tracked[variable] = null;
            }
        }

        return tracked;
    }

    private static void FindChanged(GroundOperator action, long[]?[] tracked, List<int> changed)
    {
        changed.Clear();
        foreach (Effect effect in action.Effects)
        {
            if (tracked[effect.Fact.Variable] is not null && !changed.Contains(effect.Fact.Variable))
                changed.Add(effect.Fact.Variable);
        }
    }

    private static long Delta(GroundOperator action, int variable, int[] before, long[] regrets)
    {
        int after = before[variable];
        foreach (Effect effect in action.Effects)
        {
            if (effect.Fact.Variable == variable && TaskStructure.Holds(effect.Conditions, before))
                after = effect.Fact.Value;
        }

        return regrets[after] - regrets[before[variable]];
    }
}
