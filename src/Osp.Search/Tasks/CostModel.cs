using System.Numerics;
using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Search.Tasks;

internal enum CostSource
{
    /// <summary>The operators' own costs.</summary>
    Cost,
    Penalty,
    Resource,
}

/// <summary>Which cost function is the main one.</summary>
/// <param name="Source">Its kind.</param>
/// <param name="Resource">The resource, if that is its kind.</param>
/// <param name="Weight">The penalty for each unit of it, where that accounts for all constant penalties; otherwise 0.</param>
/// <param name="Shift">The bits by which costs that only order the search are shortened, so that no sum of them overflows.</param>
/// <param name="LabelsCost">Whether the operators' own costs have a bound, and so need a label, without being the main cost.</param>
internal readonly record struct MainCost(CostSource Source, int Resource = -1, long Weight = 0, int Shift = 0, bool LabelsCost = false);

/// <summary>
/// Picks the <em>main cost</em> among a task's cost functions. The search stores that one in as few bytes as it needs, expands by it,
/// and builds its tables over it; all others are <see cref="Labels"/>. A task with one cost function so has no label at all, however it was written.
/// </summary>
internal sealed class CostModel(OspTask task, Situation situation)
{
    /// <summary>A path through the 2^32 states that can be stored cannot overflow while no step costs more than this.</summary>
    private const long SafeCost = OspTask.MaxMagnitude >> 33;

    private readonly long[] _costs = new long[task.Operators.Length];
    private readonly ResourceProfile[] _profiles = new ResourceProfile[task.Structure.Numerics.Resources.Length];
    private long _revision = -1;
    private long _mostOwnCost;
    private bool _hasGains;
    private bool _hasConstantPenalties;

    /// <summary>The k for which each penalty is k times its operator's cost, or 0.</summary>
    private long _penaltyPerCost;

    public MainCost Main { get; private set; }

    /// <summary>The most that a plan may spend of the main cost: <see cref="OspTask.NoBound"/>, or below 0 if no plan can exist.</summary>
    public long Bound { get; private set; }

    public bool IsBounded => Bound != OspTask.NoBound;

    /// <summary>What each unit of the main cost takes off a plan's utility.</summary>
    public long Weight => Main.Weight;

    /// <summary>False where the main cost only orders the search, and a cheaper path is no better.</summary>
    public bool Matters { get; private set; }

    /// <summary>The least cost of an allowed operator; <see cref="long.MaxValue"/> without one.</summary>
    public long Min { get; private set; }

    public long Max { get; private set; }

    /// <summary>Whether a path that matters might cost more than a number holds. The search leaves such paths out, and must then make sure that it lost nothing.</summary>
    public bool MayOverflow => !IsBounded && Max > SafeCost;

    public bool HasVariablePenalties { get; private set; }

    public bool HasPenalties => _hasConstantPenalties || HasVariablePenalties;

    public ReadOnlySpan<ResourceProfile> Profiles => _profiles;

    /// <summary>An operator's main cost.</summary>
    public long this[int action] => _costs[action];

    /// <summary>Catches up with the situation; true if any operator's costs may have changed.</summary>
    /// <exception cref="ArgumentException">The purpose names a resource that is no plain budget.</exception>
    public bool Refresh(in Purpose purpose)
    {
        bool hasChanged = _revision != situation.Revision;
        if (hasChanged)
            Survey();
        MainCost main = Choose(purpose);
        if (hasChanged |= main != Main)
            Fill(main);
        _revision = situation.Revision;
        Bound = main.Source switch
        {
            CostSource.Cost => situation.Bound,
            CostSource.Resource => Room(main.Resource),
            _ => OspTask.NoBound,
        };
        Matters = IsBounded || Weight > 0 || purpose.Objective != Objective.MostUtility;
        return hasChanged;
    }

    private long Room(int resource) => _profiles[resource].Room(situation.Levels[resource]);

    private bool CanBeMain(int resource) => _profiles[resource].IsPlainBudget && Room(resource) <= OspTask.MaxMagnitude;

    private MainCost Choose(in Purpose purpose)
    {
        bool isBounded = situation.Bound != OspTask.NoBound;
        if (purpose.Resource is { } asked)
        {
            return CanBeMain(asked)
                ? new MainCost(CostSource.Resource, asked, LabelsCost: isBounded)
                : throw new ArgumentException($"{task.Structure.Numerics.Resources[asked].Name} is no budget: it does not just fall towards one limit.");
        }

        if (purpose.Objective != Objective.MostUtility)
            return new MainCost(CostSource.Cost);
        if (isBounded)
            return new MainCost(CostSource.Cost, Weight: _penaltyPerCost > 0 && situation.Bound <= OspTask.MaxMagnitude / _penaltyPerCost ? _penaltyPerCost : 0);
        if (_hasConstantPenalties && !_hasGains && !purpose.AvoidsLargeCosts)
            return new MainCost(CostSource.Penalty, Weight: 1);
        if (TightestBudget() is >= 0 and int tightest)
            return new MainCost(CostSource.Resource, tightest);
        return new MainCost(CostSource.Cost, Shift: _mostOwnCost <= SafeCost ? 0 : 1 + BitOperations.Log2((ulong)(_mostOwnCost / SafeCost)));
    }

    private int TightestBudget()
    {
        (int tightest, double least) = (-1, double.PositiveInfinity);
        for (int resource = 0; resource < _profiles.Length; resource++)
        {
            if (CanBeMain(resource) && (Room(resource) + 2.0) / _profiles[resource].TotalUse is var steps && steps < least)
                (tightest, least) = (resource, steps);
        }

        return tightest;
    }

    private void Survey()
    {
        for (int resource = 0; resource < _profiles.Length; resource++)
            _profiles[resource] = new ResourceProfile(task.Structure.Numerics.Resources[resource].AtEnd);
        (_mostOwnCost, _hasGains, _hasConstantPenalties, HasVariablePenalties, long? ratio) = (0, false, false, false, null);
        for (int action = 0; action < _costs.Length; action++)
        {
            if (situation.IsForbidden(action))
                continue;
            (long cost, long penalty, NumericEffects numeric) = (situation.CostOf(action), situation.PenaltyOf(action), task.Operators[action].Numeric);
            (_mostOwnCost, _hasGains, _hasConstantPenalties) = (Math.Max(_mostOwnCost, cost), _hasGains || penalty < 0, _hasConstantPenalties || penalty != 0);
            HasVariablePenalties |= !numeric.VariablePenalties.IsEmpty;
            if (penalty != 0 || cost != 0)
            {
                long own = penalty > 0 && cost > 0 && penalty % cost == 0 ? penalty / cost : 0;
                ratio = ratio is null || ratio == own ? own : 0;
            }

            foreach (ResourceUse use in numeric.Uses)
                _profiles[use.Resource].Add(use);
        }

        _penaltyPerCost = ratio ?? 0;
    }

    private void Fill(MainCost main)
    {
        (Main, Min, Max) = (main, long.MaxValue, 0);
        for (int action = 0; action < _costs.Length; action++)
        {
            long cost = _costs[action] = situation.IsForbidden(action) ? 0 : main.Source switch
            {
                CostSource.Cost => situation.CostOf(action) == 0 ? 0 : Math.Max(1, situation.CostOf(action) >> main.Shift),
                CostSource.Penalty => situation.PenaltyOf(action),
                _ => AmountOf(task.Operators[action], main.Resource),
            };
            if (!situation.IsForbidden(action))
                (Min, Max) = (Math.Min(Min, cost), Math.Max(Max, cost));
        }
    }

    private static long AmountOf(GroundOperator action, int resource)
    {
        foreach (ResourceUse use in action.Numeric.Uses)
        {
            if (use.Resource == resource)
                return ResourceProfile.Amount(use);
        }

        return 0;
    }
}
