using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Pddl.Tests.Grounding;

/// <summary>
/// Solves a ground task with numbers by its reference semantics, trusting all that the translator claims:
/// it drops a path that is no better in any label, and checks the ranges of fields and the limit on variable gains.
/// </summary>
internal sealed class LabelSearch(OspTask task)
{
    private const int MaxLabels = 200_000;

    private readonly Dictionary<string, List<Label>> _labels = [];

    /// <summary>The paths dropped for one with a higher level.</summary>
    public int Dominated { get; private set; }

    /// <summary>The end of a best plan; null if there is none.</summary>
    public Label? Run(GroundState? start = null)
    {
        Label? best = null;
        Queue<Label> open = new([new Label(start ?? GroundState.StartOf(task), [], 0)]);
        for (int count = 0; open.TryDequeue(out Label? label); count++)
        {
            if (count > MaxLabels)
                throw new AssertionException("The ground task has far more states than the lifted one.");
            if (!Keep(label))
                continue;
            if (label.State.IsGoal(task) && (best is null || Score(label.State) > Score(best.State)))
                best = label;
            foreach (GroundOperator action in task.Operators)
            {
                if (label.State.After(task.Structure, action) is { } next && next.Cost <= task.Bound)
                    open.Enqueue(new Label(next, label.Plan.Add(action), label.VariableGain - (next.Penalty - label.State.Penalty - action.Numeric.Penalty)));
            }
        }

        return best;
    }

    private long Score(GroundState state) => task.Traits.IsClassical ? -state.Cost : state.Utility(task);

    private bool Keep(Label label)
    {
        GroundState state = label.State;
        if (label.VariableGain > task.Structure.Numerics.MostVariableGain || !task.Structure.Numerics.Fluents.Zip(state.Fluents, Fits).All(fits => fits))
            throw new AssertionException($"{string.Join(' ', label.Plan)} leaves the range of a field, or gains more than is possible.");
        string key = $"{string.Join(' ', state.Values)} {string.Join(' ', state.Fluents)}";
        if (!_labels.TryGetValue(key, out List<Label>? known))
            _labels[key] = known = [];
        if (known.Find(other => IsAsGood(other.State, state)) is { } better)
        {
            Dominated += better.State.Levels.SequenceEqual(state.Levels) ? 0 : 1;
            return false;
        }

        known.Add(label);
        return true;
    }

    private static bool Fits(Fluent field, Rational value) =>
        field.Denominator == 0 || (value * field.Denominator is { IsWhole: true, Numerator: var units } && units >= field.Least && units <= field.Most);

    private bool IsAsGood(GroundState first, GroundState second) =>
        first.Penalty <= second.Penalty && first.Levels.Zip(second.Levels).All(pair => pair.First >= pair.Second)
        && (first.Cost <= second.Cost || (task.Bound == OspTask.NoBound && !task.Traits.IsClassical));

    internal sealed record Label(GroundState State, ImmutableList<GroundOperator> Plan, long VariableGain);
}
