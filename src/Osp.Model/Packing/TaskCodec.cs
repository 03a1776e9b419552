namespace Osp.Model.Packing;

/// <summary>A task as static data in generated code. Generator and runtime ship together, so the form carries no version.</summary>
internal static class TaskCodec
{
    public static void Write(DataWriter writer, OspTask task)
    {
        Action<string> writeString = writer.Write;
        Action<Fact> writeFact = fact =>
        {
            writer.Write(fact.Variable);
            writer.Write(fact.Value);
        };

        void WriteName(GroundName? name)
        {
            writer.Write(name is not null);
            if (name is null)
                return;
            writer.Write(name.Symbol);
            writer.Write(name.Arguments, writeString);
        }

        writer.Write(task.Variables, variable =>
        {
            writer.Write(variable.Values, WriteName);
            writer.Write(variable.Stratum);
        });
        writer.Write(task.Operators, action =>
        {
            WriteName(action.Name);
            writer.Write(action.Preconditions, writeFact);
            writer.Write(action.Effects, effect =>
            {
                writeFact(effect.Fact);
                writer.Write(effect.Conditions, writeFact);
            });
            writer.Write(action.Cost);
        });
        writer.Write(task.Structure.Axioms, axiom =>
        {
            writer.Write(axiom.Head);
            writer.Write(axiom.Conditions, writeFact);
        });
        writer.Write(task.InitialState, value => writer.Write(value));
        writer.Write(task.Rewards, reward =>
        {
            WriteName(reward.Name);
            writer.Write(reward.Value);
            writer.Write(reward.Fact.HasValue);
            if (reward.Fact is { } fact)
                writeFact(fact);
            writer.Write(reward.IsAlwaysTrue);
        });
        writer.Write(task.Bound);
        writer.Write(task.Goal, writeFact);
        writer.Write(task.CostScale.Digits);
        writer.Write(task.UtilityScale.Digits);
        writer.Write(task.Traits.IsClassical);
        writer.Write(task.Traits.MutexGroups, group => writer.Write(group, writeFact));
    }

    public static OspTask Read(DataReader reader) => new(
        new TaskStructure(
            reader.ReadArray(static r => new Variable(r.ReadArray(ReadName), r.ReadInt())),
            reader.ReadArray(static r => new GroundOperator(ReadName(r)!, ReadFacts(r), r.ReadArray(ReadEffect), r.ReadLong())),
            reader.ReadArray(static r => new Axiom(r.ReadInt(), ReadFacts(r)))),
        reader.ReadArray(static r => r.ReadInt()),
        reader.ReadArray(static r => new Reward(ReadName(r)!, r.ReadLong(), r.ReadBool() ? ReadFact(r) : null, r.ReadBool())),
        reader.ReadLong(),
        ReadFacts(reader),
        new TaskTraits(new Scale(reader.ReadInt()), new Scale(reader.ReadInt()), reader.ReadBool(), reader.ReadArray(ReadFacts)));

    private static GroundName? ReadName(DataReader reader) =>
        reader.ReadBool() ? new GroundName(reader.ReadName(), reader.ReadArray(static r => r.ReadName())) : null;

    private static Effect ReadEffect(DataReader reader) => new(ReadFact(reader), ReadFacts(reader));

    private static Fact ReadFact(DataReader reader) => new(reader.ReadInt(), reader.ReadInt());

    private static ImmutableArray<Fact> ReadFacts(DataReader reader) => reader.ReadArray(ReadFact);
}
