using Osp.Model;

namespace OspCompiled;

/// <summary>The costs that a planner gives to steps in place of the problem's own.</summary>
internal sealed class StepCosts(ProblemScope scope, StepTable table, OspTask task)
{
    // Only its numbering is used: it also numbers steps that the ground task lacks, which a state can still apply.
    private readonly KeySet _steps = new(table.Keys);
    private readonly Dictionary<int, decimal> _costs = [];
    private decimal? _dearestOwn;

    // No cost so far is dearer or has more digits. They are made tight only where that decides a refusal.
    private (decimal Dearest, int Digits) _extent;

    /// <summary>Rises with each change.</summary>
    public long Version { get; private set; }

    public bool IsEdited => _costs.Count > 0;

    /// <summary>No cost that was set is dearer, or has more digits; -1 digits if none was.</summary>
    public (decimal Dearest, int Digits) Extent => IsEdited ? _extent : (0, -1);

    /// <summary>The coarsest unit in which every cost is whole.</summary>
    public Scale Unit => new(Math.Max(task.CostScale.Digits, ExtentWithout(-1).Digits));

    public decimal? Get(PlanStep step) => IsEdited && _costs.TryGetValue(_steps.Find(scope.FillStep(stackalloc int[step.Arguments.Length + 1], step)), out decimal cost) ? cost : null;

    /// <exception cref="ArgumentOutOfRangeException">The cost is negative, or cannot be held exactly beside the others.</exception>
    public void Set(PlanStep step, decimal cost)
    {
        ArgumentNullException.ThrowIfNull(step);
        cost = Amounts.Exact(Amounts.NotNegative(cost));
        int id = _steps.Intern(scope.FillStep(stackalloc int[step.Arguments.Length + 1], step));

        // Finer costs would leave no room for a plan's sum.
        if (cost.Scale > Math.Max(ComputedNumbers.Digits, task.CostScale.Digits) || (!TryExtend(_extent, cost) && !TryExtend(ExtentWithout(id), cost)))
        {
            throw new ArgumentOutOfRangeException(nameof(cost), cost,
                $"A cost may have {ComputedNumbers.Digits} digits after the point, and must leave all costs within {OspTask.MaxMagnitude} of the finest unit. Pass computed numbers as doubles, which are rounded.");
        }

        Version += _costs.TryGetValue(id, out decimal old) && old == cost ? 0 : 1;
        _costs[id] = cost;
    }

    public void Reset(PlanStep step)
    {
        ArgumentNullException.ThrowIfNull(step);
        Version += _costs.Remove(_steps.Find(scope.FillStep(stackalloc int[step.Arguments.Length + 1], step))) ? 1 : 0;
    }

    public void Reset()
    {
        Version += IsEdited ? 1 : 0;
        _costs.Clear();
        _extent = default;
    }

    /// <summary>An operator's cost in a unit that is <see cref="Unit"/>.</summary>
    public long UnitsOf(int action, Scale unit)
    {
        if (_costs.TryGetValue(table.Ids[action], out decimal cost))
            return unit.TryToUnits(cost, out long given) ? given : throw new OverflowException();
        long units = task.Operators[action].Cost;
        for (int digit = task.CostScale.Digits; digit < unit.Digits; digit++)
            units *= 10;
        return units;
    }

    public bool IsSet(int action) => _costs.ContainsKey(table.Ids[action]);

    private bool TryExtend((decimal Dearest, int Digits) extent, decimal cost)
    {
        _dearestOwn ??= task.CostScale.ToDecimal(task.Operators.IsEmpty ? 0 : task.Operators.Max(action => action.Cost));
        extent = (Math.Max(extent.Dearest, cost), Math.Max(extent.Digits, cost.Scale));
        if (!new Scale(Math.Max(task.CostScale.Digits, extent.Digits)).TryFloor(Math.Max(extent.Dearest, _dearestOwn.Value), out _))
            return false;
        _extent = extent;
        return true;
    }

    private (decimal Dearest, int Digits) ExtentWithout(int step)
    {
        (decimal dearest, int digits) = (0, 0);
        foreach (var (id, cost) in _costs)
        {
            if (id != step)
                (dearest, digits) = (Math.Max(dearest, cost), Math.Max(digits, cost.Scale));
        }

        return (dearest, digits);
    }
}
