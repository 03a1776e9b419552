using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Decomposition;

/// <summary>
/// Picks one plan for each part: a multiple-choice knapsack, solved by dynamic programming over an expanding core. It starts from each part's most
/// profitable plan, whether or not they fit together, and lets one part after another choose otherwise. A combination is dropped when another
/// dominates it, or when its Lagrangian bound, less the least that a further change loses, is no better than the incumbent.
/// </summary>
/// <param name="scope">Its incumbent gets the plans, the bounds and the proof.</param>
/// <param name="tree">Holds the parts' plans, and takes the combinations' changes.</param>
/// <param name="fronts">None is empty, and all sums over them fit a number.</param>
/// <param name="rooms">The limits. The first is that of the main cost, unless the objective is utility alone.</param>
internal sealed class FrontMerger(SearchScope scope, StepTree tree, List<PartPlan>[] fronts, long[] rooms) : IDisposable
{
    /// <summary>Past these it gives up, since with several budgets the lists can double for long, and the other searches need memory too.</summary>
    private const int MostWords = 1 << 23, MostLinks = 1 << 25;

    private const int StepLength = 4096;

    private readonly Incumbent _incumbent = scope.Incumbent;
    private readonly BudgetPrices _prices = new(fronts, rooms);
    private readonly CombinationList[] _lists = [new(scope.Memory, rooms.Length), new(scope.Memory, rooms.Length), new(scope.Memory, rooms.Length)];
    private readonly long _atStart = scope.View.UtilityOf(scope.View.Start, 0);
    private readonly long[] _change = new long[rooms.Length + 2], _changed = new long[rooms.Length + 2], _best = new long[rooms.Length + 2];

    /// <summary>What the numbers in a combination's link stand for.</summary>
    private readonly List<(int Part, int Plan)> _choices = [];
    private PricedFronts _order = null!;
    private long _touched;
    private bool _hasBest;
    private bool _hasFailed;

    /// <summary>What a better plan must add to the utility of the start, at least.</summary>
    private long _needed;

    public long Touched => _touched + _prices.Touched;

    public int Improvements { get; private set; }

    private bool IsCurve => _incumbent.Objective == Objective.TradeOff;

    public IEnumerable<Pause> Run()
    {
        foreach (Pause pause in IsCurve ? [] : _prices.Optimise())
            yield return pause;
        _order = new PricedFronts(fronts, rooms, _prices);
        double root = Begin();
        for (int part = 0; _lists[0].Count > 0 && _order.Loss(part, 1) < double.PositiveInfinity; part++)
        {
            if (_incumbent.Objective == Objective.MostUtility && !_hasFailed)
                _incumbent.LowerUpperBound(Whole(root - _order.Loss(part, 1)));
            CombinationList before = _lists[0];
            for (int plan = 1; plan < _order.Plans[part].Length && (plan == 1 || root - _order.Loss(part, plan) >= _needed); plan++)
            {
                (int left, int right) = (0, 0);
                for (SetChange(part, plan); !Merge(plan == 1 ? before : _lists[1], before, part, ref left, ref right); CatchUp())
                {
                    CatchUp();
                    if (_hasFailed)
                        yield break;
                    yield return Pause.Here;
                }

                (_lists[1], _lists[2]) = (_lists[2], _lists[1]);
            }

            (_lists[0], _lists[1]) = (_lists[1], before);
        }

        for (int index = 0; IsCurve && index < _lists[0].Count; index++)
        {
            if (Fits(_lists[0][index], _order.Savings[^1]))
                Offer(_lists[0][index]);
            yield return Pause.Here;
        }

        if (!_hasFailed)
            _incumbent.Prove();
    }

    public void Dispose() => Array.ForEach(_lists, list => list.Dispose());

    /// <summary>Makes the first combination, and returns its bound, which holds for all.</summary>
    private double Begin()
    {
        CatchUp();
        foreach (PartPlan[] plans in _order.Plans)
        {
            for (int budget = 0; budget < rooms.Length; budget++)
                _changed[budget] += plans[0].Uses[budget];
            _changed[^2] += plans[0].Utility;
        }

        _changed[^1] = StepTree.Empty;
        _lists[0].Add(_changed);
        double root = BoundOf(_changed);
        if (IsBetter(_changed))
            Note(_changed);
        CatchUp();
        if (!IsCurve)
            _incumbent.BoundStart(Whole(root));
        return root;
    }

    private long Whole(double bound) => Math.Abs(bound) < Model.OspTask.MaxMagnitude ? _atStart + (long)Math.Floor(bound) : PathValue.Unlimited;

    private void SetChange(int part, int plan)
    {
        (PartPlan first, PartPlan other) = (_order.Plans[part][0], _order.Plans[part][plan]);
        for (int budget = 0; budget < rooms.Length; budget++)
            _change[budget] = other.Uses[budget] - first.Uses[budget];
        (_change[^2], _lists[2].Count) = (other.Utility - first.Utility, 0);
        _choices.Add((part, plan));
    }

    /// <summary>Goes on merging one list with the changed combinations of another into the third; true if nothing was left to do.</summary>
    private bool Merge(CombinationList kept, CombinationList before, int part, ref int left, ref int right)
    {
        (CombinationList merged, long[] savings, double nextLoss, int steps) = (_lists[2], _order.Savings[part + 1], IsCurve ? 0 : _order.Loss(part + 1, 1), 0);
        Span<long> changed = _changed;
        for (int written = -1; steps < StepLength && (left < kept.Count || right < before.Count); steps++)
        {
            if (written != right && right < before.Count)
            {
                ReadOnlySpan<long> source = before[written = right];
                for (int word = 0; word < changed.Length; word++)
                    changed[word] = source[word] + _change[word];
            }

            bool isNew = left == kept.Count || (right < before.Count && !CombinationList.Precedes(kept[left], changed));
            Span<long> next = isNew ? changed : kept[left++];
            right += isNew ? 1 : 0;
            if (merged.Dominates(next))
                continue;
            bool isBetter = isNew && IsBetter(next), isOpen = BoundOf(next) - nextLoss >= _needed && Fits(next, savings);
            if (isNew && (isBetter || isOpen))
                next[^1] = tree.Append((int)next[^1], _choices.Count - 1);
            if (isBetter)
                Note(next);
            if (isOpen)
                merged.Add(next);
        }

        _touched += steps * 2L * changed.Length;
        _hasFailed |= (long)merged.Count * changed.Length > MostWords || tree.Count > MostLinks;
        return steps == 0;
    }

    private double BoundOf(ReadOnlySpan<long> combination)
    {
        double bound = combination[^2] + _order.Margin;
        for (int budget = 0; budget < rooms.Length; budget++)
            bound += _prices.Values[budget] * (rooms[budget] - combination[budget]);
        return bound;
    }

    private bool Fits(ReadOnlySpan<long> combination, long[] savings)
    {
        for (int budget = 0; budget < rooms.Length; budget++)
        {
            if (combination[budget] - savings[budget] > rooms[budget])
                return false;
        }

        return true;
    }

    private bool IsBetter(ReadOnlySpan<long> combination) => combination[^2] >= _needed && !IsCurve && Fits(combination, _order.Savings[^1]);

    /// <summary>Holds a better plan back until the step ends, since the next combination is often better still.</summary>
    private void Note(ReadOnlySpan<long> combination)
    {
        combination.CopyTo(_best);
        _hasBest = true;
        if (_incumbent.Objective == Objective.LeastCost)
            rooms[0] = combination[0] - 1;
        else
            _needed = combination[^2] + 1;
    }

    /// <summary>Hands over the plan that was held back, and learns of those that other techniques have found.</summary>
    private void CatchUp()
    {
        if (_hasBest)
            Offer(_best);
        _hasBest = false;
        _needed = IsCurve || _incumbent.Threshold == long.MinValue ? long.MinValue : (long)Math.Clamp((decimal)_incumbent.Threshold + 1 - _atStart, long.MinValue, long.MaxValue);
        if (_incumbent.Objective == Objective.LeastCost)
            rooms[0] = Math.Min(rooms[0], _incumbent.Bound);
    }

    private void Offer(ReadOnlySpan<long> combination)
    {
        long utility = _atStart + combination[^2];
        if (IsCurve && _incumbent.Curve.UtilityAt(combination[0]) >= utility)
            return;
        (List<int> items, int[] plans) = ([], new int[fronts.Length]);
        tree.Read((int)combination[^1], items);
        foreach (int choice in items)
            plans[_choices[choice].Part] = _choices[choice].Plan;
        items.Clear();
        for (int part = 0; part < plans.Length; part++)
            tree.Read(_order.Plans[part][plans[part]].Steps, items);
        _touched += plans.Length + (8L * items.Count * (IsCurve ? items.Count : 1));

        // A plan is refused if it costs more than a number holds. What was pruned for its sake then proves nothing.
        bool isTaken = _incumbent.OfferUnchecked([.. items]);
        Improvements += isTaken ? 1 : 0;
        _hasFailed |= !isTaken || _incumbent.Utility < utility;
    }
}
