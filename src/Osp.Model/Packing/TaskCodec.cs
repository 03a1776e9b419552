using Osp.Model.Numeric;

namespace Osp.Model.Packing;

/// <summary>A task as static data in generated code. It reads every <see cref="DataFormat"/>.</summary>
internal static class TaskCodec
{
    public static void Write(DataWriter writer, OspTask task)
    {
        writer.Write(task.Variables, variable =>
        {
            writer.Write(variable.Values, name => WriteName(writer, name));
            writer.Write(variable.Stratum);
        });
        writer.Write(task.Operators, action =>
        {
            WriteName(writer, action.Name);
            WriteFacts(writer, action.Preconditions);
            writer.Write(action.Effects, effect =>
            {
                WriteFact(writer, effect.Fact);
                WriteFacts(writer, effect.Conditions);
            });
            writer.Write(action.Cost);
            NumericCodec.Write(writer, action.Numeric);
        });
        writer.Write(task.Structure.Axioms, axiom =>
        {
            writer.Write(axiom.Head);
            WriteFacts(writer, axiom.Conditions);
        });
        NumericCodec.Write(writer, task.Structure.Numerics);
        writer.Write(task.InitialState, value => writer.Write(value));
        writer.Write(task.Rewards, reward =>
        {
            WriteName(writer, reward.Name);
            writer.Write(reward.Value);
            writer.Write(reward.Fact.HasValue);
            if (reward.Fact is { } fact)
                WriteFact(writer, fact);
            writer.Write(reward.IsAlwaysTrue);
        });
        writer.Write(task.Bound);
        WriteFacts(writer, task.Goal);
        writer.Write(task.CostScale.Digits);
        writer.Write(task.UtilityScale.Digits);
        writer.Write(task.Traits.IsClassical);
        writer.Write(task.Traits.MutexGroups, group => WriteFacts(writer, group));
    }

    public static OspTask Read(DataReader reader) => new(
        new TaskStructure(
            reader.ReadArray(static r => new Variable(r.ReadArray(ReadName), r.ReadInt())),
            reader.ReadArray(ReadOperator),
            reader.ReadArray(static r => new Axiom(r.ReadInt(), ReadFacts(r))))
        {
            Numerics = reader.Version >= DataFormat.Numeric ? NumericCodec.ReadModel(reader) : NumericModel.None,
        },
        reader.ReadArray(static r => r.ReadInt()),
        reader.ReadArray(static r => new Reward(ReadName(r)!, r.ReadLong(), r.ReadBool() ? ReadFact(r) : null, r.ReadBool())),
        reader.ReadLong(),
        ReadFacts(reader),
        new TaskTraits(new Scale(reader.ReadInt()), new Scale(reader.ReadInt()), reader.ReadBool(), reader.ReadArray(ReadFacts)));

    public static void WriteName(DataWriter writer, GroundName? name)
    {
        writer.Write(name is not null);
        if (name is null)
            return;
        writer.Write(name.Symbol);
        writer.Write(name.Arguments.Length);
        foreach (string argument in name.Arguments)
            writer.Write(argument);
    }

    public static void WriteFacts(DataWriter writer, ImmutableArray<Fact> facts)
    {
        writer.Write(facts.Length);
        foreach (Fact fact in facts)
            WriteFact(writer, fact);
    }

    public static GroundName? ReadName(DataReader reader) =>
        reader.ReadBool() ? new GroundName(reader.ReadName(), reader.ReadArray(static r => r.ReadName())) : null;

    public static ImmutableArray<Fact> ReadFacts(DataReader reader) => reader.ReadArray(ReadFact);

    private static void WriteFact(DataWriter writer, Fact fact)
    {
        writer.Write(fact.Variable);
        writer.Write(fact.Value);
    }

    private static GroundOperator ReadOperator(DataReader reader) => new(ReadName(reader)!, ReadFacts(reader), reader.ReadArray(ReadEffect), reader.ReadLong())
    {
        Numeric = reader.Version >= DataFormat.Numeric ? NumericCodec.ReadEffects(reader) : NumericEffects.None,
    };

    private static Effect ReadEffect(DataReader reader) => new(ReadFact(reader), ReadFacts(reader));

    private static Fact ReadFact(DataReader reader) => new(reader.ReadInt(), reader.ReadInt());
}
