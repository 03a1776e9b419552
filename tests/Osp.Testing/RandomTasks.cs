using Osp.Model;

namespace Osp.Testing;

/// <summary>What a random task may contain beyond plain operators, free ones among them, and positive utilities.</summary>
[Flags]
public enum TaskFeatures
{
    None = 0,
    UnitCosts = 1,
    NegativeUtilities = 2,
    HardGoal = 4,
    ConditionalEffects = 8,
    Axioms = 16,
    NoBound = 32,
}

/// <summary>Seeded finite-domain tasks small enough for <see cref="BruteForce"/>.</summary>
public static class RandomTasks
{
    /// <summary>A task whose features are drawn from the seed too, so that a run of seeds covers every combination.</summary>
    public static OspTask Mixed(int seed, int maxVariables = 6)
    {
        var random = new Random(~seed);
        TaskFeatures features = Enum.GetValues<TaskFeatures>().Where(_ => random.Next(4) == 0).Aggregate(TaskFeatures.None, (all, one) => all | one);
        return Create(seed, features, maxVariables);
    }

    public static OspTask Create(int seed, TaskFeatures features = TaskFeatures.None, int maxVariables = 6)
    {
        var random = new Random(seed);
        int basic = random.Next(Math.Max(2, maxVariables - 3), maxVariables + 1);
        int derived = features.HasFlag(TaskFeatures.Axioms) ? random.Next(1, 5) : 0;
        ImmutableArray<Variable> variables = [.. Enumerable.Range(0, basic + derived).Select(index => index < basic
            ? new Variable(Names(index, random.Next(2, 5)))
            : new Variable(Names(index, 2), stratum: (index - basic) / 2))];

        Fact AnyFact(int below)
        {
            int variable = random.Next(below);
            return new Fact(variable, random.Next(variables[variable].Size));
        }

        ImmutableArray<Fact> Facts(int count, int below) =>
            [.. Enumerable.Range(0, count).Select(_ => AnyFact(below)).DistinctBy(fact => fact.Variable).OrderBy(fact => fact.Variable)];

        GroundOperator Operator(int index)
        {
            ImmutableArray<Fact> preconditions = Facts(random.Next(0, 3) + random.Next(0, 2), variables.Length);
            List<Effect> effects = [.. Facts(random.Next(1, 3), basic).Select(fact => new Effect(fact))];
            if (preconditions is [var moved, ..] && moved.Variable < basic && random.Next(2) == 0)
            {
                effects.RemoveAll(effect => effect.Fact.Variable == moved.Variable);
                effects.Add(new Effect(moved with { Value = (moved.Value + 1) % variables[moved.Variable].Size }));
            }

            while (features.HasFlag(TaskFeatures.ConditionalEffects) && random.Next(2) == 0)
                effects.Insert(random.Next(effects.Count + 1), new Effect(AnyFact(basic), Facts(random.Next(1, 3), variables.Length)));
            long cost = features.HasFlag(TaskFeatures.UnitCosts) ? 1 : random.Next(8) == 0 ? 0 : random.Next(1, 5);
            return new GroundOperator(new GroundName($"o{index}"), preconditions, [.. effects], cost);
        }

        Axiom Rule(int head) => new(head, [.. Facts(random.Next(1, 3), variables.Length)
            .Where(fact => variables[fact.Variable].Stratum <= variables[head].Stratum)
            .Select(fact => variables[fact.Variable].Stratum == variables[head].Stratum ? fact with { Value = 1 } : fact)]);

        var structure = new TaskStructure(
            variables,
            [.. Enumerable.Range(0, random.Next(basic, 4 * basic)).Select(Operator)],
            [.. Enumerable.Range(basic, derived).SelectMany(head => Enumerable.Repeat(head, random.Next(1, 3))).Select(Rule)]);
        int lowest = features.HasFlag(TaskFeatures.NegativeUtilities) ? -6 : 1;
        ImmutableArray<Reward> rewards =
        [
            .. Enumerable.Range(0, random.Next(2, 2 * basic + 1)).Select(_ => AnyFact(variables.Length)).Distinct()
                .Select(fact => new Reward(variables[fact.Variable].Values[fact.Value]!, random.Next(lowest, 11), fact)),
            new Reward(new GroundName("constant"), random.Next(lowest, 4), null, isAlwaysTrue: random.Next(3) == 0),
        ];
        return new OspTask(
            structure,
            [.. variables.Select(variable => random.Next(variable.Size))],
            rewards,
            features.HasFlag(TaskFeatures.NoBound) ? OspTask.NoBound : random.Next(0, features.HasFlag(TaskFeatures.UnitCosts) ? basic + 1 : 2 * basic + 1),
            features.HasFlag(TaskFeatures.HardGoal) ? Facts(random.Next(1, 3), variables.Length) : []);
    }

    private static ImmutableArray<GroundName?> Names(int variable, int size) =>
        [.. Enumerable.Range(0, size).Select(value => new GroundName($"v{variable}", $"x{value}"))];
}
