using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Dominance;

/// <summary>Drops a parent when one of its <see cref="Upgrades"/> is stored at no more cost, with labels as good.</summary>
/// <remarks>
/// Of the stored states that lead to a better plan, take those with the shortest such plan, and of them one of the highest ranks.
/// It is not dropped, since the upgrade would have a plan as short. So it is expanded, and its successor has a shorter plan still.
/// </remarks>
internal sealed class DominanceFilter(TaskView view, MemoryAccount account, Upgrades upgrades, IStoredStates stored) : IStateFilter
{
    private const int ProbesAtOnce = 64;

    /// <summary>What a dropped parent is worth in probes, for each successor that it would have had.</summary>
    private const int Leverage = 8;

    /// <summary>The range of an upgrade's gain over its probes. At the low end it rests.</summary>
    private const int LeastCredit = -128, MostCredit = 1024;

    /// <summary>The same for the whole filter, which also pays for reading the variables.</summary>
    private const int MostBalance = 1 << 16;

    /// <summary>What rests is tried in one of so many batches, in case that changes.</summary>
    private const int Retrial = 64;

    /// <summary>The upgraded states. Each has its parent's place in the batch for a parent, and its upgrade for an operator.</summary>
    private readonly SuccessorBatch _queries = new(view, account);
    private readonly int[] _credit = new int[upgrades.All.Length];
    private readonly bool[] _isDominated = new bool[ParentBatch.Capacity];
    private long _balance = MostBalance / 16;
    private uint _batches;

    public void FilterParents(ParentBatch parents, Cutoff cutoff, int branching)
    {
        bool triesAll = ++_batches % Retrial == 0;
        if (!triesAll && (_balance < 0 || (parents.AreReliedOn && upgrades.TrialCredit < -ParentBatch.Capacity * 4)))
            return;
        Span<Parent> all = parents.All;
        (int[] first, Upgrade[] flips) = (upgrades.First, upgrades.All);
        _balance = Math.Clamp(_balance, -MostBalance / 16, MostBalance) - (all.Length * upgrades.Readers.Length / 8);
        for (int index = 0; index < all.Length; index++)
        {
            ReadOnlySpan<ulong> state = parents.StateOf(index);
            _isDominated[index] = false;
            foreach (FactReader reader in upgrades.Readers)
            {
                int fact = reader.Read(state);
                for (int upgrade = first[fact]; upgrade < first[fact + 1]; upgrade++)
                {
                    if (_credit[upgrade] == LeastCredit && !triesAll)
                        continue;
                    Span<ulong> better = _queries.Add(all[index].Cost, (uint)index, upgrade);
                    for (int word = 0; word < better.Length; word++)
                        better[word] = state[word];
                    better[flips[upgrade].Word] ^= flips[upgrade].Flip;
                    if (_queries.Count == ProbesAtOnce)
                        Ask(branching);
                }
            }
        }

        Ask(branching);
        if (parents.AreReliedOn)
            upgrades.CountTrial(all.Length, CountDominated(all.Length));
        else
            Drop(parents);
    }

    public void FilterSuccessors(SuccessorBatch successors, Cutoff cutoff)
    {
        // The better state is often in the same batch, and so not stored yet.
    }

    public void Dispose() => _queries.Free();

    private int CountDominated(int parents)
    {
        int count = 0;
        for (int index = 0; index < parents; index++)
            count += _isDominated[index] ? 1 : 0;
        return count;
    }

    private void Drop(ParentBatch parents)
    {
        Span<Parent> all = parents.All;
        int kept = 0;
        for (int index = 0; index < all.Length; index++)
        {
            all[kept] = all[index];
            kept += _isDominated[index] ? 0 : 1;
        }

        upgrades.CountPruned(all.Length - kept);
        parents.Count = kept;
    }

    private void Ask(int branching)
    {
        Span<bool> found = stackalloc bool[ProbesAtOnce];
        stored.FindAsGood(_queries, found);
        for (int index = 0; index < _queries.Count; index++)
        {
            ref Successor query = ref _queries.Header(index);
            int gain = found[index] && !_isDominated[query.Parent] ? Leverage * branching : -1;
            _isDominated[query.Parent] |= found[index];
            _credit[query.Operator] = Math.Clamp(_credit[query.Operator] + gain, LeastCredit, MostCredit);
            _balance += gain;
        }

        _queries.Count = 0;
    }
}
