using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.MergeAndShrink;

/// <summary>
/// Step I, the main loop of merge-and-shrink with SCC-DFP: the factors of each component of the causal graph are merged, then the results.
/// Before a merge both factors have their labels reduced and are shrunk; after it the product is pruned.
/// </summary>
/// <remarks>At every moment the factors are abstractions over disjoint variables, so the loop can stop anywhere.</remarks>
internal sealed class AbstractionBuilder(FoldedTask task, ConstructionContext construction, int maxStates)
{
    // Products from the newest, then variables from the first, which is how ties between merges are broken.
    private readonly List<FactorSlot> _slots = [];

    private bool IsUnsolvable => _slots is [{ Factor.Size: 0 }, ..];

    /// <summary>One factor when the budget sufficed; otherwise those built so far.</summary>
    public List<Factor> Build()
    {
        try
        {
            TaskStructure structure = task.Task.Structure;
            AddAtomicFactors(structure);
            int[] components = CausalComponents.Of(structure, construction.Meter);
            var selector = new DfpSelector(construction);
            foreach (IGrouping<int, FactorSlot> component in _slots.GroupBy(slot => components[slot.Variable]).OrderBy(group => group.Key).ToList())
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
        var atomic = new AtomicFactors(task, construction);
        for (int variable = structure.Variables.Length - 1; variable >= 0 && !IsUnsolvable; variable--)
        {
            if (structure.Variables[variable].IsDerived)
                continue;
            Factor factor = Pruning.Prune(atomic.Create(variable), construction);
            construction.Meter.Require(factor.Bytes);

            // A variable that forbids nothing and is worth nothing would only cost a merge.
            if (factor.IsGoalRelevant || Bisimulation.Shrink(factor, factor.Size, construction) is not { Size: 1, Groups: [] })
                Add(factor, variable);
        }
    }

    private void MergeAll(List<FactorSlot> slots, DfpSelector selector)
    {
        while (slots.Count > 1 && !IsUnsolvable)
        {
            construction.Meter.Check();
            (int first, int second) = selector.Select(slots.ConvertAll(slot => slot.Factor));
            FactorSlot merged = Merge(slots[first], slots[second]);
            slots.RemoveAt(second);
            slots.RemoveAt(first);
            slots.Insert(0, merged);
        }
    }

    private FactorSlot Merge(FactorSlot left, FactorSlot right)
    {
        Replace(right, LabelReduction.Reduce(right.Factor, construction));
        Replace(left, LabelReduction.Reduce(left.Factor, construction));

        // A product with too many transitions for the memory is tried again with fewer states.
        for (int limit = maxStates; limit > 0; limit = left.Factor.Size * right.Factor.Size / 2)
        {
            (FactorSlot small, FactorSlot large) = left.Factor.Size <= right.Factor.Size ? (left, right) : (right, left);
            Replace(small, Bisimulation.Shrink(small.Factor, Math.Max((int)Math.Sqrt(limit), limit / large.Factor.Size), construction));
            Replace(large, Bisimulation.Shrink(large.Factor, limit / small.Factor.Size, construction));
            var product = new Product(left.Factor, right.Factor, construction);
            if (product.Fits)
            {
                Factor merged = Pruning.Prune(product.Build(), construction);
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

    private FactorSlot Add(Factor factor, int variable)
    {
        var slot = new FactorSlot(factor, variable);
        _slots.Insert(0, slot);
        Enter(factor);
        return slot;
    }

    private void Remove(FactorSlot slot)
    {
        _slots.Remove(slot);
        Withdraw(slot.Factor);
    }

    private void Replace(FactorSlot slot, Factor factor)
    {
        if (ReferenceEquals(slot.Factor, factor))
            return;
        Withdraw(slot.Factor);
        Enter(slot.Factor = factor);
    }

    private void Enter(Factor factor)
    {
        construction.Labels.Enter(factor);
        construction.Meter.HeldBytes += factor.Bytes;
    }

    private void Withdraw(Factor factor)
    {
        construction.Labels.Withdraw(factor);
        construction.Meter.HeldBytes -= factor.Bytes;
    }

    /// <summary>A factor's place, and one of its variables.</summary>
    private sealed class FactorSlot(Factor factor, int variable)
    {
        public Factor Factor { get; set; } = factor;

        public int Variable { get; } = variable;
    }
}
