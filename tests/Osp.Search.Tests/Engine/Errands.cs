using Osp.Model;

namespace Osp.Search.Tests.Engine;

/// <summary>Seeded tasks with structure that random operators lack: a walker on a map, with switches to set and parcels to carry.</summary>
internal static class Errands
{
    public static OspTask Create(int seed, int places, int switches, int parcels, long bound, bool unitCosts = false)
    {
        var random = new Random(seed);
        long Cost() => unitCosts ? 1 : random.Next(0, 4);
        Variable Variable(string name, int size) => new([.. Enumerable.Range(0, size).Select(value => new GroundName(name, $"{value}"))]);
        List<Variable> variables = [Variable("walker", places)];
        List<GroundOperator> operators = [];
        List<Reward> rewards = [];
        void Add(string name, ImmutableArray<Fact> preconditions, Fact effect, long cost) =>
            operators.Add(new GroundOperator(new GroundName(name, $"{operators.Count}"), preconditions, [new Effect(effect)], cost));
        void Reward(Fact fact) => rewards.Add(new Reward(variables[fact.Variable].Values[fact.Value]!, random.Next(1, 11), fact));

        for (int place = 0; place < places; place++)
        {
            foreach (int next in new[] { (place + 1) % places, (place + places - 1) % places, random.Next(places) })
                Add("walk", [new Fact(0, place)], new Fact(0, next), Math.Max(1, Cost()));
        }

        for (int index = 0; index < switches; index++)
        {
            variables.Add(Variable($"switch{index}", 2));
            Add("set", [new Fact(0, random.Next(places))], new Fact(variables.Count - 1, 1), Cost());
            Reward(new Fact(variables.Count - 1, 1));
        }

        for (int index = 0; index < parcels; index++)
        {
            int parcel = variables.Count;
            variables.Add(Variable($"parcel{index}", places + 1));
            for (int place = 0; place < places; place++)
            {
                Add("take", [new Fact(0, place), new Fact(parcel, place)], new Fact(parcel, places), Cost());
                Add("drop", [new Fact(0, place), new Fact(parcel, places)], new Fact(parcel, place), Cost());
            }

            Reward(new Fact(parcel, random.Next(places)));
        }

        return new OspTask(
            new TaskStructure([.. variables], [.. operators], []),
            [.. variables.Select((variable, index) => index <= switches ? 0 : random.Next(places))],
            [.. rewards],
            bound,
            []);
    }

    /// <summary>A task that no configuration proves in the time of a test.</summary>
    public static OspTask Huge() => Create(1, places: 60, switches: 120, parcels: 30, bound: 150);
}
