using Osp.Model;

namespace Osp.Testing;

/// <summary>The same task in the forms that real ones have and small random ones lack: states of several words, and mutex groups.</summary>
public static class TaskVariants
{
    private const int WordBits = 64;

    /// <summary>Drawn by the seed: the task as it is, widened, with mutex groups, or both.</summary>
    public static OspTask Vary(OspTask task, int seed)
    {
        var random = new Random(seed);
        task = random.Next(3) == 0 ? WithMutexGroups(task) : task;
        return random.Next(4) == 0 ? Widen(task, seed) : task;
    }

    /// <summary>Puts variables that never change between the real ones, which so come to lie in different words.</summary>
    public static OspTask Widen(OspTask task, int seed)
    {
        var random = new Random(seed);
        List<Variable> variables = [];
        List<int> start = [], places = [];
        int padding = 2 * WordBits / task.Variables.Length;
        foreach ((int index, Variable variable) in task.Variables.Index())
        {
            places.Add(variables.Count);
            variables.Add(variable);
            start.Add(task.InitialState[index]);
            for (int bits = 0; bits < padding; bits += 1 + int.Log2(variable.Size - 1))
            {
                variables.Add(new Variable([.. new GroundName?[variable.Size]]));
                start.Add(random.Next(variable.Size));
            }
        }

        Fact Move(Fact fact) => fact with { Variable = places[fact.Variable] };
        ImmutableArray<Fact> MoveAll(ImmutableArray<Fact> facts) => [.. facts.Select(Move)];
        GroundOperator Moved(GroundOperator action) =>
            new(action.Name, MoveAll(action.Preconditions), [.. action.Effects.Select(effect => new Effect(Move(effect.Fact), MoveAll(effect.Conditions)))], action.Cost);

        return new OspTask(
            new TaskStructure([.. variables], [.. task.Operators.Select(Moved)], [.. task.Structure.Axioms.Select(axiom => new Axiom(places[axiom.Head], MoveAll(axiom.Conditions)))]),
            [.. start],
            [.. task.Rewards.Select(reward => new Reward(reward.Name, reward.Value, reward.Fact is { } fact ? Move(fact) : null, reward.IsAlwaysTrue))],
            task.Bound,
            MoveAll(task.Goal),
            new TaskTraits(isClassical: task.Traits.IsClassical, mutexGroups: [.. task.Traits.MutexGroups.Select(MoveAll)]));
    }

    /// <summary>Adds groups of facts of which no state within the bound has two, found by listing those states.</summary>
    public static OspTask WithMutexGroups(OspTask task)
    {
        IReadOnlyList<Reached> states = BruteForce.Reachable(task.Structure, task.InitialState, task.Bound);
        Fact[] facts = [.. task.Variables.SelectMany((variable, index) => Enumerable.Range(0, variable.IsDerived ? 0 : variable.Size).Select(value => new Fact(index, value)))];
        bool Meet(Fact one, Fact other) => states.Any(reached => reached.State[one.Variable] == one.Value && reached.State[other.Variable] == other.Value);

        List<ImmutableArray<Fact>> groups = [];
        foreach (Fact first in facts.Where(fact => Meet(fact, fact)))
        {
            List<Fact> group = [first];
            foreach (Fact fact in facts)
            {
                if (fact.Variable > first.Variable && !group.Exists(member => Meet(member, fact)))
                    group.Add(fact);
            }

            if (group.Count > 1)
                groups.Add([.. group]);
        }

        return new OspTask(task.Structure, task.InitialState, task.Rewards, task.Bound, task.Goal, new TaskTraits(isClassical: task.Traits.IsClassical, mutexGroups: [.. groups]));
    }
}
