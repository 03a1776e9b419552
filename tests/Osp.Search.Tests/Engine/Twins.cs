using Osp.Model;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

/// <summary>What one twin alone may differ in.</summary>
public enum Flaw
{
    None,
    Utility,
    Cost,
    Start,
    Goal,
    Effect,
}

/// <summary>Seeded random tasks in which some variables exist several times over, and a holder that takes one copy at a time.</summary>
internal sealed class Twins
{
    private const int Copies = 3;

    private readonly OspTask _model;
    private readonly int _copied;

    public Twins(int seed, Flaw flaw = Flaw.None, int maxVariables = 4)
    {
        var random = new Random(seed);
        _model = RandomTasks.Create(seed, (TaskFeatures)random.Next(8), maxVariables);
        _copied = random.Next(1, 3);
        int holder = Width - 1;
        GroundName name = new("x");
        List<Variable> variables = [.. Enumerable.Range(0, holder).Select(variable => _model.Variables[ModelOf(variable)]), new Variable([.. new GroundName?[Copies + 1]])];
        List<int> start = [.. Enumerable.Range(0, holder).Select(variable => _model.InitialState[ModelOf(variable)]), Copies];
        List<GroundOperator> operators = [];
        List<Reward> rewards = [];
        List<Fact> goal = [];
        void Add(IEnumerable<Fact> preconditions, IEnumerable<Fact> effects, long cost) => operators.Add(new GroundOperator(
            new GroundName($"o{operators.Count % (_model.Operators.Length + 2)}", $"{operators.Count}"), [.. preconditions.OrderBy(fact => fact.Variable)], [.. effects.OrderBy(fact => fact.Variable).Select(fact => new Effect(fact))], cost));

        for (int copy = 0; copy < Copies; copy++)
        {
            bool isOdd = copy == 0;
            Add([new Fact(holder, Copies)], [new Fact(holder, copy)], isOdd && flaw == Flaw.Cost ? 2 : 1);
            Add([new Fact(holder, copy)], [new Fact(holder, Copies), .. isOdd && flaw == Flaw.Effect ? new[] { In(copy, new Fact(0, 0)) } : []], seed % 2);
            foreach ((int index, GroundOperator action) in _model.Operators.Index())
                Add([.. action.Preconditions.Select(fact => In(copy, fact)), .. index % 3 == 0 ? new[] { new Fact(holder, copy) } : []], action.Effects.Select(effect => In(copy, effect.Fact)), action.Cost);
            rewards.AddRange(_model.Rewards.Where(reward => reward.Fact is not null).Select(reward => new Reward(name, reward.Value, In(copy, reward.Fact!.Value))));
            goal.AddRange(_model.Goal.Select(fact => In(copy, fact)));
        }

        if (flaw == Flaw.Utility)
            rewards.Add(new Reward(name, 1, new Fact(holder, 0)));
        if (flaw == Flaw.Goal)
            goal.Add(new Fact(holder, 0));
        start[holder] = flaw == Flaw.Start ? 0 : Copies;
        Task = new OspTask(new TaskStructure([.. variables], [.. operators], []), [.. start], [.. rewards], _model.Bound + 2, [.. goal.Distinct().OrderBy(fact => fact.Variable)]);
    }

    public OspTask Task { get; }

    private int Width => _model.Variables.Length + ((Copies - 1) * _copied) + 1;

    /// <summary>The map of numbered facts that swaps two copies.</summary>
    public int[] Swap(int first, int second, FactNumbering facts)
    {
        int[] image = [.. Enumerable.Range(0, facts.Count)];
        void Pair(Fact left, Fact right) =>
            (image[facts.Number(left)], image[facts.Number(right)]) = (facts.Number(right), facts.Number(left));

        Pair(new Fact(Width - 1, first), new Fact(Width - 1, second));
        for (int variable = 0; variable < _copied; variable++)
        {
            for (int value = 0; value < _model.Variables[variable].Size; value++)
                Pair(In(first, new Fact(variable, value)), In(second, new Fact(variable, value)));
        }

        return image;
    }

    private int ModelOf(int variable) => variable < _model.Variables.Length ? variable : (variable - _model.Variables.Length) % _copied;

    private Fact In(int copy, Fact fact) =>
        copy == 0 || fact.Variable >= _copied ? fact : fact with { Variable = _model.Variables.Length + ((copy - 1) * _copied) + fact.Variable };
}
