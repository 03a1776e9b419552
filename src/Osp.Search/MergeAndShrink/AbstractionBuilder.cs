using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>
/// Step I, the main loop of merge-and-shrink with SCC-DFP: the factors of each component of the causal graph are merged, then the results.
/// Before a merge both factors have their labels reduced and are shrunk; after it the product is pruned.
/// </summary>
/// <remarks>At every moment the factors are abstractions over disjoint variables, so the loop can stop anywhere.</remarks>
internal sealed class AbstractionBuilder(FoldedTask task, Workshop workshop, int maxStates)
{
    // Products from the newest, then variables from the first, which is how ties between merges are broken.
    private readonly List<Slot> _slots = [];

    private bool IsUnsolvable => _slots is [{ Factor.Size: 0 }, ..];

    /// <summary>One factor when the budget sufficed; otherwise those built so far.</summary>
    public List<Factor> Build()
    {
        try
        {
            TaskStructure structure = task.Task.Structure;
            AddAtomicFactors(structure);
            int[] components = CausalComponents.Of(structure, workshop.Meter);
            var selector = new DfpSelector(workshop);
            foreach (IGrouping<int, Slot> component in _slots.GroupBy(slot => components[slot.Variable]).OrderBy(group => group.Key).ToList())
                MergeAll([.. component], selector);
            MergeAll([.. _slots], selector);
        }
        catch (BudgetSpentException)
        {
            // The step under way is dropped.
        }

        return IsUnsolvable ? [_slots[0].Factor] : _slots.ConvertAll(slot => slot.Factor);
    }

    private void AddAtomicFactors(TaskStructure structure)
    {
        var atomic = new AtomicFactors(task, workshop);
        for (int variable = structure.Variables.Length - 1; variable >= 0 && !IsUnsolvable; variable--)
        {
            if (structure.Variables[variable].IsDerived)
                continue;
            Factor factor = Pruning.Prune(atomic.Create(variable), workshop);
            workshop.Meter.Require(factor.Bytes);

            // A variable that forbids nothing and is worth nothing would only cost a merge.
            if (factor.IsGoalRelevant || Bisimulation.Shrink(factor, factor.Size, workshop) is not { Size: 1, Groups: [] })
                Add(factor, variable);
        }
    }

    private void MergeAll(List<Slot> slots, DfpSelector selector)
    {
        while (slots.Count > 1 && !IsUnsolvable)
        {
            workshop.Meter.Check();
            (int first, int second) = selector.Select(slots.ConvertAll(slot => slot.Factor));
            Slot merged = Merge(slots[first], slots[second]);
            slots.RemoveAt(second);
            slots.RemoveAt(first);
            slots.Insert(0, merged);
        }
    }

    private Slot Merge(Slot left, Slot right)
    {
        Replace(right, LabelReduction.Reduce(right.Factor, workshop));
        Replace(left, LabelReduction.Reduce(left.Factor, workshop));

        // A product with too many transitions for the memory is tried again with fewer states.
        for (int limit = maxStates; limit > 0; limit = left.Factor.Size * right.Factor.Size / 2)
        {
            (Slot small, Slot large) = left.Factor.Size <= right.Factor.Size ? (left, right) : (right, left);
            Replace(small, Bisimulation.Shrink(small.Factor, Math.Max((int)Math.Sqrt(limit), limit / large.Factor.Size), workshop));
            Replace(large, Bisimulation.Shrink(large.Factor, limit / small.Factor.Size, workshop));
            var product = new Product(left.Factor, right.Factor, workshop);
            if (product.Fits)
            {
                Factor merged = Pruning.Prune(product.Build(), workshop);
                Remove(left);
                Remove(right);
                return Add(merged, left.Variable);
            }

            // Below this, shrinking loses more than stopping does.
            if (left.Factor.Size * right.Factor.Size <= maxStates / 64)
                break;
        }

        throw new BudgetSpentException();
    }

    private Slot Add(Factor factor, int variable)
    {
        var slot = new Slot(factor, variable);
        _slots.Insert(0, slot);
        Enter(factor);
        return slot;
    }

    private void Remove(Slot slot)
    {
        _slots.Remove(slot);
        Withdraw(slot.Factor);
    }

    private void Replace(Slot slot, Factor factor)
    {
        if (ReferenceEquals(slot.Factor, factor))
            return;
        Withdraw(slot.Factor);
        Enter(slot.Factor = factor);
    }

    private void Enter(Factor factor)
    {
        workshop.Labels.Enter(factor);
        workshop.Meter.HeldBytes += factor.Bytes;
    }

    private void Withdraw(Factor factor)
    {
        workshop.Labels.Withdraw(factor);
        workshop.Meter.HeldBytes -= factor.Bytes;
    }

    /// <summary>A factor's place, and one of its variables.</summary>
    private sealed class Slot(Factor factor, int variable)
    {
        public Factor Factor { get; set; } = factor;

        public int Variable { get; } = variable;
    }
}
