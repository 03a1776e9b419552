using Osp.Model;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>Finds the variables that a valued one rests on, by letting weight flow back from its good facts, through achievers to preconditions.</summary>
internal sealed class SupportFinder(TaskView view, AchieverIndex index)
{
    private const int Depth = 6;
    private const double Decay = 0.6;
    private const double Negligible = 0.002;

    private readonly Stakes _stakes = new(view);
    private readonly double[] _variableWeights = new double[view.Variables.Length];
    private readonly double[] _factWeights = new double[index.Facts.Count];
    private readonly int[] _visited = new int[index.Facts.Count];

    public ValuedVariable? Find(int variable)
    {
        if (!index.IsFollowed[variable])
            return null;
        ReadOnlySpan<long> utilities = view.UtilitiesOf(variable);
        (long worst, long best) = view.RangeOf(variable);
        List<(Fact Fact, double Weight)> layer = [];
        (double spread, double stake) = (best - worst, _stakes.Of(variable));
        foreach (Fact goal in view.Goal)
        {
            if (goal.Variable == variable)
                layer.Add((goal, 1));
        }

        if (layer.Count > 0)
            return new ValuedVariable(variable, Math.Max(stake, Math.Max(1, (_stakes.HasPriorities ? _stakes.Total : Math.Abs(view.MaxUtility)) / 8.0)), Flow(variable, layer));
        for (int value = 0; value < utilities.Length; value++)
        {
            if (utilities[value] > worst)
                layer.Add((new Fact(variable, value), Math.Pow((utilities[value] - worst) / spread, 2)));
        }

        return layer.Count == 0 ? null : new ValuedVariable(variable, stake, Flow(variable, layer));
    }

    private Support[] Flow(int target, List<(Fact Fact, double Weight)> layer)
    {
        List<int> variables = [];
        List<Fact> reached = [];
        for (int depth = 0; depth < Depth; depth++)
        {
            foreach ((Fact fact, double weight) in layer)
            {
                if (weight >= Negligible && index.Achievers[index.Facts.Number(fact)] is { } achievers && _visited[index.Facts.Number(fact)] != target + 1)
                    Spread(achievers, weight / achievers.Count, reached);
                _visited[index.Facts.Number(fact)] = target + 1;
            }

            layer.Clear();
            foreach (Fact fact in reached)
            {
                ref double weight = ref _factWeights[index.Facts.Number(fact)];
                bool isOwn = fact.Variable == target;
                if (!isOwn && index.IsFollowed[fact.Variable])
                {
                    if (_variableWeights[fact.Variable] == 0)
                        variables.Add(fact.Variable);
                    _variableWeights[fact.Variable] += weight;
                }

                layer.Add((fact, isOwn ? weight : weight * Decay));
                weight = 0;
            }

            reached.Clear();
        }

        var supports = new Support[variables.Count];
        for (int place = 0; place < supports.Length; place++)
        {
            supports[place] = new Support(variables[place], _variableWeights[variables[place]]);
            _variableWeights[variables[place]] = 0;
        }

        return supports;
    }

    private void Spread(List<int> achievers, double share, List<Fact> reached)
    {
        foreach (int action in achievers)
        {
            ImmutableArray<Fact> preconditions = view.Operators[action].Preconditions;
            foreach (Fact fact in preconditions)
            {
                ref double weight = ref _factWeights[index.Facts.Number(fact)];
                if (weight == 0)
                    reached.Add(fact);
                weight += share;
            }
        }
    }
}
