using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>Projects a task on one variable at a time.</summary>
/// <remarks>
/// An effect with a condition on another variable may or may not fire, and both transitions are there.
/// Derived variables get no factor, so what is asked of them is taken to hold.
/// </remarks>
internal sealed class AtomicFactors
{
    private readonly FoldedTask _task;
    private readonly ConstructionContext _construction;
    private readonly IndexLists _mentions;
    private readonly int[] _goalValues;
    private readonly List<Effect> _effects = [];
    private readonly List<long> _gathered = [];

    public AtomicFactors(FoldedTask task, ConstructionContext construction)
    {
        _task = task;
        _construction = construction;
        _goalValues = [.. task.Task.InitialState.Select(_ => -1)];
        foreach (Fact fact in task.Task.Goal)
            _goalValues[fact.Variable] = fact.Value;

        var variables = new IndexLists.Builder();
        int[] lastMention = [.. _goalValues.Select(_ => -1)];
        foreach ((int label, GroundOperator action) in task.Task.Structure.Operators.Index())
        {
            construction.Meter.Spend(action.Preconditions.Length + action.Effects.Length);
            foreach (Fact fact in action.Preconditions)
                Mention(fact.Variable, label);
            foreach (Effect effect in action.Effects)
                Mention(effect.Fact.Variable, label);
            variables.EndList();
        }

        _mentions = variables.Build().Invert(_goalValues.Length, construction.Labels.Count);

        void Mention(int variable, int label)
        {
            if (lastMention[variable] != label)
                variables.Add(variable);
            lastMention[variable] = label;
        }
    }

    public Factor Create(int variable)
    {
        int size = _task.Task.Structure.Variables[variable].Size, goal = _goalValues[variable];
        long[]? finalCosts = _task.FinalCosts[variable], potentials = _task.Potentials?[variable];
        var groups = new GroupCollector(_construction.Labels, size);
        foreach (int label in _mentions[variable])
        {
            GroundOperator action = _task.Task.Structure.Operators[label];
            long[] transitions = TransitionsOf(action, variable, size);
            _construction.Meter.Spend(transitions.Length + action.Preconditions.Length + action.Effects.Length);

            // Normalisation has left a tracked variable with one transition for each operator.
            long share = potentials is null ? 0 : potentials[Transitions.Target(transitions[0])] - potentials[Transitions.Source(transitions[0])];
            groups.Add([label], transitions, share);
        }

        long[] exitCosts = [.. Enumerable.Range(0, size).Select(value => goal >= 0 && value != goal ? CostArithmetic.Infinity : finalCosts?[value] ?? 0)];
        return new Factor(
            StateMap.Atomic(variable, size),
            _task.Task.InitialState[variable],
            exitCosts,
            potentials ?? new long[size],
            new long[size],
            groups.ToGroups(),
            goal >= 0 || finalCosts is not null || potentials is not null);
    }

    private long[] TransitionsOf(GroundOperator action, int variable, int size)
    {
        _effects.Clear();
        foreach (Effect effect in action.Effects)
        {
            if (effect.Fact.Variable == variable)
                _effects.Add(effect);
        }

        _gathered.Clear();
        int required = action.PreconditionOn(variable);
        for (int value = Math.Max(required, 0), last = required < 0 ? size - 1 : required; value <= last; value++)
        {
            // The last effect that fires wins, so those before one that is sure to fire do not count.
            bool isSettled = false;
            for (int index = _effects.Count - 1; index >= 0 && !isSettled; index--)
            {
                bool? fires = Fires(_effects[index], action, value);
                if (fires != false)
                    _gathered.Add(Transitions.Pack(value, _effects[index].Fact.Value));
                isSettled = fires == true;
            }

            if (!isSettled)
                _gathered.Add(Transitions.Pack(value, value));
        }

        return _construction.Transitions.ToSet(CollectionsMarshal.AsSpan(_gathered), size);
    }

    /// <summary>Null when it depends on what the projection does not see.</summary>
    private static bool? Fires(Effect effect, GroundOperator action, int value)
    {
        bool? fires = true;
        foreach (Fact condition in effect.Conditions)
        {
            int known = condition.Variable == effect.Fact.Variable ? value : action.PreconditionOn(condition.Variable);
            if (known < 0)
                fires = null;
            else if (known != condition.Value)
                return false;
        }

        return fires;
    }
}
