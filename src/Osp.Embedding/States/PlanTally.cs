using Osp.Model.Numeric;

namespace OspCompiled;

/// <summary>What a metric reads beside the last state, counted along a plan.</summary>
internal sealed class PlanTally
{
    private readonly Dictionary<string, int> _violations = [];

    public Rational TotalCost { get; set; }

    public int Steps { get; set; }

    public int ViolationsOf(string preference) => _violations.GetValueOrDefault(preference);

    public void Violate(string preference) => _violations[preference] = ViolationsOf(preference) + 1;

    public void Reset(Rational totalCost)
    {
        (TotalCost, Steps) = (totalCost, 0);
        _violations.Clear();
    }
}
