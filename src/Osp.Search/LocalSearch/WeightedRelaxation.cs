using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.LocalSearch;

/// <summary>The delete relaxation, with one cost for each rule. It only guides: nothing that is computed from it prunes or bounds.</summary>
internal sealed class WeightedRelaxation(TaskView view, long bound)
{
    /// <summary>A rule never costs quite 0, so that a free step counts as progress too.</summary>
    private const float FreeCost = 0.02f;

    private readonly DeleteRelaxation _relaxation = new(view.Structure, view.Facts);
    private readonly SurrogateCost _surrogate = new(view, bound);
    private float[] _costs = [];

    /// <summary>The geometric mean of the costs above 0.</summary>
    private double _typicalCost;

    public ReadOnlySpan<Rule> Rules => _relaxation.Rules;

    public ReadOnlySpan<int> Facts => _relaxation.Facts;

    /// <summary>For each rule, in typical operator costs.</summary>
    public ReadOnlySpan<float> Costs => _costs;

    /// <summary>The penalty that comes with one typical cost, on average.</summary>
    public float PenaltyRate { get; private set; }

    public IEnumerable<Pause> Build()
    {
        List<Fact> ends = [.. view.Goal];
        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            long worst = view.RangeOf(variable).Worst;
            for (int value = 0; value < view.Variables[variable].Size; value++)
            {
                if (view.UtilitiesOf(variable)[value] > worst)
                    ends.Add(new Fact(variable, value));
            }
        }

        foreach (Pause pause in _relaxation.Build(action => view.IsAllowed(action) && view.Costs[action] <= bound, [.. ends]))
            yield return pause;
        Weigh();
    }

    /// <summary>What a state has left, in typical costs. It is half a step more, for the free operators, and has a cap under which one step still shows in a float.</summary>
    public float Budget(ReadOnlySpan<ulong> state, long main) => (float)Math.Min(_surrogate.Left(state, main) / _typicalCost, 100_000) + 0.5f;

    private void Weigh()
    {
        (double logarithms, int count, double penalties, double all) = (0, 0, 0, 0);
        for (int action = 0; action < view.Operators.Length; action++)
        {
            if (_surrogate.Of(action) is > 0 and double cost)
                (logarithms, count) = (logarithms + Math.Log(cost), count + 1);
        }

        _typicalCost = Math.Exp(logarithms / Math.Max(1, count));
        _typicalCost = view.Labels.Count == 0 ? Math.Round(_typicalCost) : _typicalCost;
        _costs = new float[Rules.Length];
        for (int rule = 0; rule < _costs.Length; rule++)
        {
            int action = Rules[rule].Operator;
            all += _costs[rule] = Math.Max(FreeCost, action < 0 ? 0 : (float)(_surrogate.Of(action) / _typicalCost));
            penalties += action < 0 ? 0 : ((double)view.Costs.Weight * view.Costs[action]) + Math.Max(0, view.Labels.Penalty(action));
        }

        PenaltyRate = (float)(penalties / Math.Max(FreeCost, all));
    }
}
