using Osp.Model;
using Osp.Model.Numeric;
using Osp.Testing;

namespace Osp.Search.Tests.Decomposition;

/// <summary>Seeded tasks of independent parts.</summary>
internal static class SideBySide
{
    /// <summary>Three general tasks under one bound. With a link, one more operator reads the first and changes the second.</summary>
    public static OspTask Create(int seed, bool hasLink)
    {
        var random = new Random(seed);
        (List<Variable> variables, List<GroundOperator> operators, List<Axiom> axioms, List<int> start, List<Reward> rewards, List<Fact> goal) = ([], [], [], [], [], []);
        for (int number = 0; number < 3; number++)
        {
            (OspTask part, int first) = (RandomTasks.Mixed((3 * seed) + number, maxVariables: 2), variables.Count);
            Fact Moved(Fact fact) => fact with { Variable = first + fact.Variable };
            ImmutableArray<Fact> AllMoved(ImmutableArray<Fact> facts) => [.. facts.Select(Moved)];
            variables.AddRange(part.Variables);
            start.AddRange(part.InitialState);
            goal.AddRange(seed % 2 == 0 ? AllMoved(part.Goal) : []);
            axioms.AddRange(part.Structure.Axioms.Select(axiom => new Axiom(first + axiom.Head, AllMoved(axiom.Conditions))));
            rewards.AddRange(part.Rewards.Select(reward => reward.Fact is { } fact ? new Reward(reward.Name, reward.Value, Moved(fact)) : reward));
            operators.AddRange(part.Operators.Select(action => new GroundOperator(
                new GroundName($"{action.Name.Symbol}-{number}"), AllMoved(action.Preconditions), [.. action.Effects.Select(effect => new Effect(Moved(effect.Fact), AllMoved(effect.Conditions)))], action.Cost)));
            if (hasLink && number == 1)
                operators.Add(new GroundOperator(new GroundName("link"), [new Fact(0, 1 - Math.Min(1, start[0]))], [new Effect(new Fact(first, random.Next(2)))], 0));
        }

        return new OspTask(new TaskStructure([.. variables], [.. operators], [.. axioms]), [.. start], [.. rewards], random.Next(1, 8), [.. goal]);
    }

    /// <summary>A multiple-choice knapsack whose values are near its weights, in units of any size, and its optimum by a table over all loads.</summary>
    public static (OspTask Task, Outcome Best) Knapsack(int seed, int groups, bool hasVolume, long unit = 1)
    {
        var random = new Random(seed);
        (int capacity, int space) = (groups * 6, hasVolume ? groups * 2 : 0);
        (List<GroundOperator> operators, List<Reward> rewards) = ([], []);
        long[,] most = new long[capacity + 1, space + 1];
        for (int group = 0; group < groups; group++)
        {
            var before = (long[,])most.Clone();
            for (int option = random.Next(1, 4); option > 0; option--)
            {
                (int weight, int volume) = (random.Next(1, 25), hasVolume ? random.Next(9) : 0);
                long value = ((weight + (2 * volume) + random.Next(6)) * unit) + random.Next(2);
                var name = new GroundName($"take{group}-{option}");
                operators.Add(new GroundOperator(name, [new Fact(group, 0)], [new Effect(new Fact(group, option))], weight * unit)
                {
                    Numeric = new NumericEffects { Uses = volume > 0 ? [new ResourceUse(0, -volume, AtLeast: volume)] : [] },
                });
                rewards.Add(new Reward(name, value, new Fact(group, option)));
                for (int load = weight; load <= capacity; load++)
                {
                    for (int filled = volume; filled <= space; filled++)
                        most[load, filled] = Math.Max(most[load, filled], before[load - weight, filled - volume] + value);
                }
            }
        }

        var structure = new TaskStructure([.. Enumerable.Repeat(new Variable([null, null, null, null]), groups)], [.. operators], [])
        {
            Numerics = new NumericModel { Resources = hasVolume ? [new Resource(new GroundName("space"), space)] : [] },
        };
        int cheapest = Enumerable.Range(0, capacity + 1).First(load => most[load, space] == most[capacity, space]);
        return (new OspTask(structure, [.. new int[groups]], [.. rewards], capacity * unit, []), new Outcome(most[capacity, space], cheapest * unit));
    }
}
