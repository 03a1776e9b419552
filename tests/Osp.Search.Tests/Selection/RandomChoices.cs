using Osp.Model;
using Osp.Testing;

namespace Osp.Search.Tests.Selection;

/// <summary>Seeded tasks whose operators only add.</summary>
internal static class RandomChoices
{
    private const int Basic = 7, Derived = 3, Stages = 4;

    /// <summary>Flags, guards, rival flags, stages, conditional effects, axioms, penalties and goals. With flaws, some conditions and effects are arbitrary.</summary>
    public static OspTask Create(int seed, bool hasFlaws)
    {
        var random = new Random(seed);
        bool[] isStaged = [.. Enumerable.Range(0, Basic).Select(_ => random.Next(4) == 0)];
        bool[] isGuarded = [.. Enumerable.Range(0, Basic).Select(_ => random.Next(3) == 0)];
        bool hasRivals = !isStaged[0] && !isStaged[1] && !isStaged[2] && random.Next(2) == 0;
        int SizeOf(int variable) => variable < Basic && isStaged[variable] ? Stages : 2;
        Fact Any(int variable) => new(variable, random.Next(SizeOf(variable)));
        bool IsFlawed() => hasFlaws && random.Next(30) == 0;
        Fact Lasting(int variable) => IsFlawed() ? Any(variable) : new Fact(variable, SizeOf(variable) - 1);

        // The first derived variable reads only the first three variables, and only what lasts, so that later operators may need it.
        IEnumerable<Fact> Needs(int below, int count) => Enumerable.Range(0, below == 0 ? 0 : count)
            .Select(_ => Lasting(IsFlawed() ? random.Next(Basic + Derived) : below > 3 && random.Next(5) == 0 ? Basic : random.Next(below)));
        static ImmutableArray<Fact> Distinct(IEnumerable<Fact> facts) => [.. facts.DistinctBy(fact => fact.Variable).OrderBy(fact => fact.Variable)];

        List<GroundOperator> operators = [];
        for (int variable = 0; variable < Basic; variable++)
        {
            bool isRival = hasRivals && variable < 3;
            for (int count = isStaged[variable] ? 4 : random.Next(1, 3); count > 0; count--)
            {
                int from = isStaged[variable] ? random.Next(2) * random.Next(Stages - 1) : 0;
                List<Fact> needs = isRival ? [new(0, 0), new(1, 0), new(2, 0)] : (isStaged[variable] || isGuarded[variable]) != IsFlawed() ? [new Fact(variable, from)] : [];
                List<Effect> effects = [new Effect(IsFlawed() ? Any(variable) : new Fact(variable, random.Next(from + 1, SizeOf(variable))))];
                int other = random.Next(3, Basic);
                if (other > variable && ((!isStaged[other] && !isGuarded[other]) || IsFlawed()))
                    effects.Add(new Effect(Lasting(other), Distinct(Needs(variable, random.Next(2)))));
                operators.Add(new GroundOperator(new GroundName($"o{operators.Count}"), Distinct(needs.Concat(Needs(variable, random.Next(2) * random.Next(3)))), [.. effects], random.Next(4)));
            }
        }

        IEnumerable<Axiom> axioms = Enumerable.Range(Basic, Derived).SelectMany(head => Enumerable.Repeat(head, random.Next(1, 3))).Select(head =>
            new Axiom(head, Distinct(head == Basic ? [Lasting(random.Next(3)), Lasting(random.Next(3))] : [Any(random.Next(head)), Any(random.Next(head))])));
        var structure = new TaskStructure(
            [.. Enumerable.Range(0, Basic + Derived).Select(variable => new Variable([.. new GroundName?[SizeOf(variable)]], stratum: Math.Max(-1, variable - Basic)))], [.. operators], [.. axioms]);
        IEnumerable<Reward> rewards = Enumerable.Range(0, Basic + Derived).Select(variable =>
            new Reward(new GroundName("worth"), random.Next(seed % 3 == 0 ? -5 : 0, 12), random.Next(4) == 0 ? Any(variable) : Lasting(variable)));
        IEnumerable<int> start = Enumerable.Range(0, Basic + Derived).Select(variable => random.Next(20) == 0 ? Any(variable).Value : 0);
        return new OspTask(structure, [.. start], [.. rewards], random.Next(2, 7), random.Next(4) == 0 ? [Any(random.Next(Basic + Derived))] : []);
    }

    /// <summary>Sets that cover elements and may need an earlier set, with the optimum over all subsets. It takes branching to prove.</summary>
    public static (OspTask Task, Outcome Best) Coverage(int seed, int sets, long unit)
    {
        const int Elements = 30;
        var random = new Random(seed);
        long[] values = [.. Enumerable.Range(0, Elements).Select(_ => (random.Next(1, 30) * unit) + random.Next(2))];
        (int[] Covers, int Needs, long Cost)[] all =
            [.. Enumerable.Range(0, sets).Select(set => (Enumerable.Range(0, 5).Select(_ => random.Next(Elements)).Distinct().ToArray(), random.Next(-2 * set - 1, set), random.Next(5, 15) * unit))];
        (long bound, Outcome best) = (sets * 4 * unit, default);
        void Visit(int set, int taken, int covered, long cost, long utility)
        {
            best = (utility, -cost).CompareTo((best.Utility, -best.Cost)) > 0 ? new Outcome(utility, cost) : best;
            for (; set < sets; set++)
            {
                (int[] covers, int needs, long price) = all[set];
                if (cost + price <= bound && (needs < 0 || ((taken >> needs) & 1) == 1))
                    Visit(set + 1, taken | (1 << set), covered | covers.Sum(element => 1 << element), cost + price, utility + covers.Sum(element => ((covered >> element) & 1) == 0 ? values[element] : 0));
            }
        }

        Visit(0, 0, 0, 0, 0);
        var structure = new TaskStructure(
            [.. Enumerable.Repeat(new Variable([null, null]), Elements + sets)],
            [.. all.Select((set, number) => new GroundOperator(
                new GroundName($"o{number}"), set.Needs < 0 ? [] : [new Fact(Elements + set.Needs, 1)], [.. set.Covers.Append(Elements + number).Select(variable => new Effect(new Fact(variable, 1)))], set.Cost))],
            []);
        return (new OspTask(structure, [.. new int[Elements + sets]], [.. values.Select((value, element) => new Reward(new GroundName("worth"), value, new Fact(element, 1)))], bound, []), best);
    }
}
