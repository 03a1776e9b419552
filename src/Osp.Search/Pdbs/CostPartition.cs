using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>The priced costs and the losses that one projection may count, and the loops that turn them into values for its states.</summary>
internal sealed unsafe class CostPartition
{
    private readonly List<int> _valued = [];
    private readonly uint _goalMask;
    private readonly uint _goalBits;

    public CostPartition(TaskView view, Projection projection)
    {
        Projection = projection;
        Costs = new Lanes[projection.Operators.All.Length];
        Losses = new Lanes[projection.Key.Variables.Length][];
        for (int position = 0; position < Losses.Length; position++)
        {
            (int variable, Field field) = (projection.Key.Variables[position], projection.Key.Fields[position]);
            ReadOnlySpan<long> utilities = view.UtilitiesOf(variable);
            bool valued = view.RangeOf(variable).Spread > 0;
            Losses[position] = new Lanes[valued ? utilities.Length : 0];
            if (valued)
                _valued.Add(position);
            foreach (Fact goal in view.Goal)
            {
                if (goal.Variable == variable)
                    (_goalMask, _goalBits) = (_goalMask | ((uint)field.Mask << field.Shift), _goalBits | ((uint)goal.Value << field.Shift));
            }
        }
    }

    public Projection Projection { get; }

    /// <summary>For each abstract operator.</summary>
    public Lanes[] Costs { get; }

    /// <summary>For each of the pattern's variables and values; empty for a variable without utility.</summary>
    public Lanes[][] Losses { get; }

    /// <summary>Writes the loss of ending in each state of a run.</summary>
    public void WriteLosses(NativeArray<Lanes> values, int first, int end)
    {
        uint* keys = Projection.Keys;
        for (int state = first; state < end; state++)
            values[state] = (keys[state] & _goalMask) == _goalBits ? Lanes.Zero : Lanes.AllBitsSet;
        foreach (int position in _valued)
        {
            (Field field, Lanes[] losses) = (Projection.Key.Fields[position], Losses[position]);
            for (int state = first; state < end; state++)
                values[state] = Vector256.AddSaturate(values[state], losses[(keys[state] >> field.Shift) & field.Mask]);
        }
    }

    /// <summary>One sweep of value iteration over a run, counted from the first state or from the last. True if a value fell.</summary>
    public bool Relax(NativeArray<Lanes> values, int first, int end, bool forwards)
    {
        int* firstTransition = Projection.FirstTransition;
        Transition* transitions = Projection.Transitions;
        Lanes fell = Lanes.Zero;
        fixed (Lanes* costs = Costs)
        {
            for (int count = first; count < end; count++)
            {
                int state = forwards ? count : Projection.States - count;
                Lanes value = values[state];
                for (Transition* step = transitions + firstTransition[state], last = transitions + firstTransition[state + 1]; step < last; step++)
                    value = Vector256.Min(value, Vector256.AddSaturate(costs[step->Operator], values[step->Target]));
                fell |= value ^ values[state];
                values[state] = value;
            }
        }

        return fell != Lanes.Zero;
    }

    /// <summary>Raises each abstract operator's entry to the least cost that keeps the values of a run as they are.</summary>
    public void SaturateCosts(NativeArray<Lanes> values, Lanes[] needed, int first, int end)
    {
        int* firstTransition = Projection.FirstTransition;
        Transition* transitions = Projection.Transitions;
        for (int state = first; state < end; state++)
        {
            Lanes value = values[state];
            for (Transition* step = transitions + firstTransition[state], last = transitions + firstTransition[state + 1]; step < last; step++)
                needed[step->Operator] = Vector256.Max(needed[step->Operator], Vector256.SubtractSaturate(value, values[step->Target]));
        }
    }

    /// <summary>Lowers <paramref name="spare"/> to what each value of a variable could give up without any state of a run falling below its value.</summary>
    public void FindSpareLoss(NativeArray<Lanes> values, NativeArray<Lanes> losses, int position, Lanes[] spare, int first, int end)
    {
        Field field = Projection.Key.Fields[position];
        uint* keys = Projection.Keys;
        for (int state = first; state < end; state++)
        {
            ref Lanes entry = ref spare[(keys[state] >> field.Shift) & field.Mask];
            if ((keys[state] & _goalMask) == _goalBits)
                entry = Vector256.Min(entry, Vector256.SubtractSaturate(losses[state], values[state]));
        }
    }

    public void SubtractLoss(NativeArray<Lanes> losses, int position, Lanes[] spare, int first, int end)
    {
        Field field = Projection.Key.Fields[position];
        uint* keys = Projection.Keys;
        for (int state = first; state < end; state++)
            losses[state] = Vector256.SubtractSaturate(losses[state], spare[(keys[state] >> field.Shift) & field.Mask]);
    }

    /// <summary>The rounds of value iteration to a fixed point, from the loss of ending in each state.</summary>
    public IEnumerable<Pause> Solve(NativeArray<Lanes> values)
    {
        for (int first = 1; first < Projection.States; first = Projection.EndOfRun(first))
        {
            WriteLosses(values, first, Projection.EndOfRun(first));
            yield return Pause.Here;
        }

        for (bool fell = true, forwards = false; fell; forwards = !forwards)
        {
            fell = false;
            for (int first = 1; first < Projection.States; first = Projection.EndOfRun(first))
            {
                fell |= Relax(values, first, Projection.EndOfRun(first), forwards);
                yield return Pause.Here;
            }
        }
    }
}
