using System.Runtime.CompilerServices;
using Osp.Search.MultiCost;

namespace Osp.Search.LandmarkCut;

/// <summary>
/// The rounds of LM-cut. Each takes the rules that enter the goal zone, the facts from which free rules lead to the goal
/// by way of their dearest preconditions. Every plan uses one of them, so their least cost is charged and taken off them all.
/// </summary>
/// <remarks>
/// The original drops the entering rules that can only be reached through the zone, which takes a pass over the whole task
/// in each round. The larger cut is a landmark too, and lowers h^max by no more than it charges.
/// </remarks>
internal sealed class CutFinder
{
    private const int Unreached = -1;

    private readonly RelaxedTask _task;
    private readonly IndexLists _preconditions;
    private readonly IndexLists _effects;
    private readonly int[] _payers;
    private readonly IndexLists _consumers;
    private readonly IndexLists _achievers;
    private readonly int[] _preconditionCounts;
    private readonly int[] _missing;
    private readonly int[] _supporters;
    private readonly long[] _factCosts;
    private readonly long[] _payerCosts;
    private readonly bool[] _isInZone;
    private readonly bool[] _isInCut;
    private readonly int[] _zone;
    private readonly int[] _cut;
    private readonly CostHeap _heap;

    public CutFinder(RelaxedTask task)
    {
        int rules = task.Payers.Length;
        (_task, _preconditions, _effects, _payers) = (task, task.Preconditions, task.Effects, task.Payers);
        _consumers = task.Preconditions.Invert(task.FactCount, rules);
        _achievers = task.Effects.Invert(task.FactCount, rules);
        _preconditionCounts = task.PreconditionCounts(rules);
        _missing = new int[rules];
        _supporters = new int[rules];
        _factCosts = new long[task.FactCount];
        _payerCosts = new long[task.PrimaryCosts.Length];
        _isInZone = new bool[task.FactCount];
        _isInCut = new bool[task.PrimaryCosts.Length];
        _zone = new int[task.FactCount];
        _cut = new int[rules];
        _heap = new CostHeap(task.FactCount);
    }

    /// <summary>The sum of the cuts, with only the rules that <paramref name="reach"/> affords when it is given.</summary>
    public long Estimate(ReadOnlySpan<int> state, BudgetReach? reach)
    {
        _task.PrimaryCosts.CopyTo(_payerCosts.AsSpan());
        _preconditionCounts.CopyTo(_missing.AsSpan());
        for (int rule = 0; reach is not null && rule < _task.ActionRuleCount; rule++)
            _missing[rule] += reach.Affords(rule) ? 0 : 1;

        Explore(state);
        long hMax = _factCosts[RelaxedTask.Goal], total = 0;
        if (hMax == CostArithmetic.Infinity)
            return hMax;
        while (_factCosts[RelaxedTask.Goal] > 0)
        {
            total = CostArithmetic.Add(total, ChargeCut(FindCut()));
            Update();
        }

        // Conditional effects share their operator's cost, and a cut then takes more off h^max than it charges.
        return Math.Max(total, hMax);
    }

    private void Explore(ReadOnlySpan<int> state)
    {
        int[] firstFacts = _task.FirstFacts;
        _supporters.AsSpan().Fill(Unreached);
        _factCosts.AsSpan().Fill(CostArithmetic.Infinity);
        _factCosts[RelaxedTask.Always] = 0;
        for (int variable = 0; variable < firstFacts.Length; variable++)
            _factCosts[firstFacts[variable] + state[variable]] = 0;
        Expand(RelaxedTask.Always);
        for (int variable = 0; variable < firstFacts.Length; variable++)
            Expand(firstFacts[variable] + state[variable]);
        while (_heap.TryTake(out int fact))
            Expand(fact);
    }

    private void Expand(int fact)
    {
        int[] missing = _missing;
        foreach (int rule in _consumers[fact])
        {
            if (--missing[rule] == 0)
                Fire(rule, fact);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire(int rule, int supporter)
    {
        long[] factCosts = _factCosts;
        _supporters[rule] = supporter;
        long cost = CostArithmetic.Add(factCosts[supporter], _payerCosts[_payers[rule]]);
        foreach (int effect in _effects[rule])
        {
            if (cost < factCosts[effect])
            {
                factCosts[effect] = cost;
                _heap.Offer(effect, cost);
            }
        }
    }

    /// <summary>One entering rule for each payer that has any.</summary>
    private ReadOnlySpan<int> FindCut()
    {
        int[] supporters = _supporters, payers = _payers;
        int zoneSize = 0, cutSize = 0;
        _zone[zoneSize++] = RelaxedTask.Goal;
        _isInZone[RelaxedTask.Goal] = true;
        for (int next = 0; next < zoneSize; next++)
        {
            foreach (int rule in _achievers[_zone[next]])
            {
                int supporter = supporters[rule];
                if (supporter != Unreached && _payerCosts[payers[rule]] == 0 && !_isInZone[supporter])
                {
                    _isInZone[supporter] = true;
                    _zone[zoneSize++] = supporter;
                }
            }
        }

        foreach (int fact in _zone.AsSpan(0, zoneSize))
        {
            foreach (int rule in _achievers[fact])
            {
                if (supporters[rule] != Unreached && !_isInZone[supporters[rule]] && !_isInCut[payers[rule]])
                {
                    _isInCut[payers[rule]] = true;
                    _cut[cutSize++] = rule;
                }
            }
        }

        foreach (int fact in _zone.AsSpan(0, zoneSize))
            _isInZone[fact] = false;
        return _cut.AsSpan(0, cutSize);
    }

    private long ChargeCut(ReadOnlySpan<int> cut)
    {
        int[] payers = _payers;
        long charge = CostArithmetic.Infinity;
        foreach (int rule in cut)
            charge = Math.Min(charge, _payerCosts[payers[rule]]);
        foreach (int member in cut)
        {
            int payer = payers[member], rule = member;
            _isInCut[payer] = false;
            _payerCosts[payer] -= charge;

            // A payer's rules are neighbours.
            while (rule > 0 && payers[rule - 1] == payer)
                rule--;
            for (; rule < payers.Length && payers[rule] == payer; rule++)
            {
                if (_supporters[rule] != Unreached)
                    Fire(rule, DearestPrecondition(rule));
            }
        }

        return charge;
    }

    /// <summary>Passes the lowered costs on. Only a rule whose supporter got cheaper can get cheaper.</summary>
    private void Update()
    {
        int[] supporters = _supporters;
        while (_heap.TryTake(out int fact))
        {
            foreach (int rule in _consumers[fact])
            {
                if (supporters[rule] == fact)
                    Fire(rule, DearestPrecondition(rule));
            }
        }
    }

    private int DearestPrecondition(int rule)
    {
        long[] factCosts = _factCosts;
        int dearest = _supporters[rule];
        foreach (int fact in _preconditions[rule])
        {
            if (factCosts[fact] > factCosts[dearest])
                dearest = fact;
        }

        return dearest;
    }
}
