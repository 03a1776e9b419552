using Osp.Model.Numeric;

namespace Osp.Model.Packing;

/// <summary>The part of <see cref="TaskCodec"/> for resources, fluents and penalties.</summary>
internal static class NumericCodec
{
    // The tags of expressions. A binary one has the number of its operation.
    private const int ConstantTag = -1, FluentTag = -2;

    public static void Write(DataWriter writer, NumericModel model)
    {
        writer.Write(model != NumericModel.None);
        if (model == NumericModel.None)
            return;
        writer.Write(model.Resources, resource =>
        {
            TaskCodec.WriteName(writer, resource.Name);
            WriteAll(writer, resource.Start, resource.AtEnd);
        });
        writer.Write(model.Fluents, fluent =>
        {
            TaskCodec.WriteName(writer, fluent.Name);
            WriteAll(writer, fluent.Start.Numerator, fluent.Start.Denominator, fluent.Denominator, fluent.Least, fluent.Most);
        });
        writer.Write(model.Comparisons, comparison =>
        {
            writer.Write(comparison.Variable);
            Write(writer, comparison.Difference);
            writer.Write((int)comparison.Signs);
        });
        writer.Write(model.MostVariableGain);
    }

    public static void Write(DataWriter writer, NumericEffects effects)
    {
        writer.Write(effects != NumericEffects.None);
        if (effects != NumericEffects.None)
            WriteParts(writer, effects);
    }

    public static NumericModel ReadModel(DataReader reader) => !reader.ReadBool() ? NumericModel.None : new NumericModel
    {
        Resources = reader.ReadArray(static r => new Resource(TaskCodec.ReadName(r)!, r.ReadLong(), r.ReadLong())),
        Fluents = reader.ReadArray(static r => new Fluent(TaskCodec.ReadName(r)!, ReadRational(r), r.ReadLong(), r.ReadLong(), r.ReadLong())),
        Comparisons = reader.ReadArray(static r => new Comparison(r.ReadInt(), ReadExpression(r), (Signs)r.ReadInt())),
        MostVariableGain = reader.ReadLong(),
    };

    public static NumericEffects ReadEffects(DataReader reader) => !reader.ReadBool() ? NumericEffects.None : new NumericEffects
    {
        Penalty = reader.ReadLong(),
        VariablePenalties = reader.ReadArray(static r => new VariablePenalty(ReadExpression(r), TaskCodec.ReadFacts(r))),
        Uses = reader.ReadArray(static r => new ResourceUse(r.ReadInt(), r.ReadLong(), r.ReadLong(), r.ReadBool() ? r.ReadLong() : long.MaxValue, r.ReadBool())),
        Updates = reader.ReadArray(static r => new FluentUpdate(r.ReadInt(), ReadExpression(r), r.ReadBool(), TaskCodec.ReadFacts(r))),
    };

    private static void WriteParts(DataWriter writer, NumericEffects effects)
    {
        writer.Write(effects.Penalty);
        writer.Write(effects.VariablePenalties, part =>
        {
            Write(writer, part.Amount);
            TaskCodec.WriteFacts(writer, part.Conditions);
        });
        writer.Write(effects.Uses, use =>
        {
            WriteAll(writer, use.Resource, use.Change, use.AtLeast);
            writer.Write(use.AtMost != long.MaxValue);
            if (use.AtMost != long.MaxValue)
                writer.Write(use.AtMost);
            writer.Write(use.Sets);
        });
        writer.Write(effects.Updates, update =>
        {
            writer.Write(update.Fluent);
            Write(writer, update.Value);
            writer.Write(update.Adds);
            TaskCodec.WriteFacts(writer, update.Conditions);
        });
    }

    private static void Write(DataWriter writer, Expression expression)
    {
        switch (expression)
        {
            case ConstantExpression constant:
                WriteAll(writer, ConstantTag, constant.Value.Numerator, constant.Value.Denominator);
                break;
            case FluentExpression fluent:
                WriteAll(writer, FluentTag, fluent.Fluent);
                break;
            default:
                var binary = (BinaryExpression)expression;
                writer.Write((int)binary.Operation);
                Write(writer, binary.Left);
                Write(writer, binary.Right);
                break;
        }
    }

    private static void WriteAll(DataWriter writer, params long[] numbers)
    {
        foreach (long number in numbers)
            writer.Write(number);
    }

    private static Rational ReadRational(DataReader reader) => new(reader.ReadLong(), reader.ReadLong());

    private static Expression ReadExpression(DataReader reader) => reader.ReadInt() switch
    {
        ConstantTag => new ConstantExpression(ReadRational(reader)),
        FluentTag => new FluentExpression(reader.ReadInt()),
        int operation => new BinaryExpression((Arithmetic)operation, ReadExpression(reader), ReadExpression(reader)),
    };
}
