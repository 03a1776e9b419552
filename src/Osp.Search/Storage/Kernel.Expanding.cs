using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Runtime;
using Osp.Search.Tasks;

namespace Osp.Search.Storage;

/// <summary>Selects the expansion for a task with the main cost alone.</summary>
internal struct OneCost;

/// <summary>Selects the expansion for a task with labels or penalties.</summary>
internal struct SeveralCosts;

internal sealed unsafe partial class Kernel<TTask>
{
    public override void Expand(Expansion work)
    {
        if (work.View.HasOneCost)
            Expand<OneCost>(work);
        else
            Expand<SeveralCosts>(work);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long UpperBound<TCosts>(TaskView view, long utility, ulong* state, long cost)
        where TCosts : struct =>
        typeof(TCosts) == typeof(OneCost) ? utility : view.Paths.UpperBound(Math.Min(utility, view.MaxUtility), new ReadOnlySpan<ulong>(state, view.Words), cost);

    /// <summary>Values the parents, and makes origins of those that the step bound leaves.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private static int Admit<TCosts>(Expansion work, Origin* origins)
        where TCosts : struct
    {
        (TaskView view, MovePruning? pruning, bool prunes) = (work.View, work.MovePruning, work.UsesStepBound);
        (OperatorTable table, StepBound step) = (view.Table, view.Table.StepBound);
        (long threshold, long bound) = work.Cutoff;
        Origin* next = origins;
        foreach (ref readonly Parent parent in work.Parents.All)
        {
            Worth worth = table.WorthOf(parent.State);
            next->State = parent.State;
            next->Redundant = pruning is null ? null : pruning.After(parent.Operator);
            next->Cost = parent.Cost;
            next->Budget = bound - parent.Cost;
            next->Worth = worth;
            next->Id = parent.Id;
            next += !prunes || UpperBound<TCosts>(view, worth.Potential + step.Gain(bound - parent.Cost), parent.State, parent.Cost) > threshold ? 1 : 0;
        }

        work.Parents.Count = 0;
        return (int)(next - origins);
    }

    /// <remarks>
    /// Each pass is a flat loop over the whole batch, so no jump depends on how many successors a state has.
    /// The JIT makes a copy for each type argument, and leaves labels and penalties out of the one for a single cost.
    /// </remarks>
    private void Expand<TCosts>(Expansion work)
        where TCosts : struct
    {
        Origin* origins = work.Origins;
        int count = Admit<TCosts>(work, origins);
        work.Steps.Count = 0;
        if (!work.TryListAtOnce(count))
            ListOneByOne(work, origins, count);
        work.Expanded += count;
        work.Adapt(work.Steps.Count);
        DropNeedless(work, origins);
        Apply<TCosts>(work, origins);
    }

    [MethodImpl(MethodImplOptions.NoInlining | Jit.AggressiveOptimization)]
    private Worth Complete(OperatorTable table, int action, ulong* state, ulong* successor)
    {
#if NET
        // The JIT makes a direct call of this. Other runtimes might box the task for each successor.
        if (RuntimeFeature.IsDynamicCodeCompiled && _task is ICompiledRules)
            ((ICompiledRules)_task).Complete(action, ref *state, ref *successor);
        else
#endif
            table.Rules.Complete(action, state, successor);
        return table.WorthOf(successor);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private void ListOneByOne(Expansion work, Origin* origins, int count)
    {
        StepList steps = work.Steps;
        ref int operators = ref work.Applicable[0];
        for (int origin = 0; origin < count; origin++)
        {
            int found = _task.Applicable(ref *origins[origin].State, ref operators);
            ulong* next = steps.Reserve(found);
            for (int index = 0; index < found; index++)
                next[index] = StepList.Of(Unsafe.Add(ref operators, index), origin);
            steps.Count += found;
        }
    }

    /// <summary>Drops the steps that the budget cannot pay for, and those that move pruning rules out.</summary>
    [MethodImpl(Jit.AggressiveOptimization)]
    private void DropNeedless(Expansion work, Origin* origins)
    {
        byte* rows = work.View.Table.Rows;
        nint rowSize = OperatorTable.RowSize(_task.Words);
        bool prunesMoves = work.MovePruning is not null;
        ulong* kept = work.Steps.First;
        long redundant = 0;
        for (ulong* next = kept, end = work.Steps.End; next < end; next++)
        {
            ulong step = *kept = *next;
            nint action = StepList.OperatorOf(step);
            Origin* origin = origins + StepList.OriginOf(step);
            long keep = ((OperatorRow*)(rows + (action * rowSize)))->Cost <= origin->Budget ? 1 : 0;
            if (prunesMoves)
            {
                long skip = (long)(origin->Redundant[action >> 6] >> (int)action) & keep;
                (redundant, keep) = (redundant + skip, keep - skip);
            }

            kept += keep;
        }

        work.Steps.End = kept;
        work.Skipped += redundant;
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private void Apply<TCosts>(Expansion work, Origin* origins)
        where TCosts : struct
    {
        TaskView view = work.View;
        OperatorTable table = view.Table;
        int words = _task.Words, allWords = typeof(TCosts) == typeof(OneCost) ? words : view.Words;
        byte* rows = table.Rows;
        SuccessorBatch batch = work.Successors;
        StepBound stepBound = table.StepBound;
        bool prunes = work.UsesStepBound;
        long threshold = work.Cutoff.Threshold, minCost = view.Costs.Min;
        batch.Reserve(work.Steps.Count);
        work.Generated += work.Steps.Count;
        Successor* next = batch[batch.Count];
        for (ulong* step = work.Steps.First, end = work.Steps.End; step < end; step++)
        {
            nint action = StepList.OperatorOf(*step);
            Origin* origin = origins + StepList.OriginOf(*step);
            ulong* state = origin->State;
            var row = (OperatorRow*)(rows + (action * OperatorTable.RowSize(words)));
            if (typeof(TCosts) != typeof(OneCost) && allWords > words && !view.Labels.TryApply((int)action, new ReadOnlySpan<ulong>(state, allWords), new Span<ulong>(Successor.State(next), allWords)))
            {
                work.Generated--;
                continue;
            }

            PackedState.Apply(state, (ulong*)(row + 1), Successor.State(next), words);
            next->Cost = origin->Cost + row->Cost;
            next->Parent = origin->Id;
            next->Operator = (int)action;
            long utility = origin->Worth.Utility + row->Gain.Utility;
            long potential = origin->Worth.Potential + row->Gain.Potential;
            if (row->Lookups > 0)
            {
                for (FactReader* reader = table.Lookups + row->FirstLookup, last = reader + row->Lookups; reader < last; reader++)
                {
                    Worth* old = table.Facts + reader->Read(state);
                    utility -= old->Utility;
                    potential -= old->Potential;
                }
            }
            else if (row->Lookups == OperatorRow.NotPlain)
            {
                Worth whole = Complete(table, (int)action, state, Successor.State(next));
                (utility, potential) = (whole.Utility, whole.Potential);
            }

            if (typeof(TCosts) != typeof(OneCost))
                utility = view.Paths.Net(utility, new ReadOnlySpan<ulong>(Successor.State(next), allWords), next->Cost);
            if (utility > threshold)
            {
                work.Offer(*next, new ReadOnlySpan<ulong>(Successor.State(next), allWords), utility);
                threshold = work.Cutoff.Threshold;
            }

            // A successor that can afford no operator has been tested as a plan, and that is all it is good for.
            long left = origin->Budget - row->Cost;
            int keep = left >= minCost ? 1 : 0;
            if (prunes)
                keep &= UpperBound<TCosts>(view, potential + stepBound.Gain(left), Successor.State(next), next->Cost) > threshold ? 1 : 0;
            next = (Successor*)((ulong*)next + (keep * Successor.Size(allWords)));
        }

        batch.Count = (int)(((ulong*)next - (ulong*)batch[0]) / Successor.Size(allWords));
    }
}
