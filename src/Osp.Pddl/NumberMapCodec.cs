using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using Osp.Pddl.Lifted;

namespace Osp.Pddl;

/// <summary>Carries a <see cref="NumberMap"/> in generated code, without its explanations.</summary>
internal static class NumberMapCodec
{
    public static NumberMap Read(DataReader data) => new(
        data.ReadBool() ? new MetricMap(data.ReadBool(), ReadRational(data), ReadRational(data), ReadRational(data)) : null,
        data.ReadArray(static d => new FluentUse(
            LiftedReader.ReadAtom(d), new GroundName(d.ReadName(), d.ReadArray(static r => r.ReadName())), (FluentRole)d.ReadInt(), d.ReadInt(), LiftedReader.ReadNumbers(d), ReadRational(d), d.ReadBool(), "")),
        data.ReadArray(static d => new ResourceLevel(
            d.ReadArray(static r => new LevelTerm(LiftedReader.ReadAtom(r), ReadRational(r), r.ReadBool())), ReadRational(d), ReadRational(d), d.ReadBool(), d.ReadBool())),
        data.ReadArray(static d => new PreferenceUse(
            d.ReadName(),
            ReadRational(d),
            d.ReadInt(),
            d.ReadArray(static r => new PreferenceReward(r.ReadInt(), r.ReadInt())),
            d.ReadArray(static r => new PreferenceStep(r.ReadInt(), r.ReadInt())),
            d.ReadBool())),
        LiftedReader.ReadNumbers(data),
        data.ReadBool(),
        data.ReadBool())
    {
        Waits = LiftedReader.ReadNumbers(data),
    };

    public static void Write(NumberMap map, DataWriter data)
    {
        var lifted = new LiftedWriter(data);
        data.Write(map.Metric is not null);
        if (map.Metric is { } metric)
        {
            data.Write(metric.Maximizes);
            Write(data, metric.Constant, metric.PerUtility, metric.PerCost);
        }

        data.Write(map.Fluents, fluent => Write(data, lifted, fluent));
        data.Write(map.Levels, level => Write(data, lifted, level));
        data.Write(map.Preferences, preference => Write(data, preference));
        lifted.Write(map.Gains);
        data.Write(map.HasComputedCosts);
        data.Write(map.MayChangeBound);
        lifted.Write(map.Waits);
    }

    private static Rational ReadRational(DataReader data) => new(data.ReadLong(), data.ReadLong());

    private static void Write(DataWriter data, params Rational[] values)
    {
        foreach (Rational value in values)
        {
            data.Write(value.Numerator);
            data.Write(value.Denominator);
        }
    }

    private static void Write(DataWriter data, LiftedWriter lifted, FluentUse fluent)
    {
        lifted.Write(fluent.Term);
        data.Write(fluent.Name.Symbol);
        data.Write(fluent.Name.Arguments, data.Write);
        data.Write((int)fluent.Role);
        data.Write(fluent.Field);
        lifted.Write(fluent.Resources);
        Write(data, fluent.Worth);
        data.Write(fluent.MayChangeStart);
    }

    private static void Write(DataWriter data, LiftedWriter lifted, ResourceLevel level)
    {
        data.Write(level.Terms, term =>
        {
            lifted.Write(term.Term);
            Write(data, term.Factor);
            data.Write(term.IsPresence);
        });
        Write(data, level.Offset, level.UnitsPerOne);
        data.Write(level.IsBudget);
        data.Write(level.MayRoundDown);
    }

    private static void Write(DataWriter data, PreferenceUse preference)
    {
        data.Write(preference.Name);
        Write(data, preference.Weight);
        data.Write(preference.BaseViolations);
        data.Write(preference.Rewards, reward =>
        {
            data.Write(reward.Reward);
            data.Write(reward.Violations);
        });
        data.Write(preference.Steps, step =>
        {
            data.Write(step.Operator);
            data.Write(step.Violations);
        });
        data.Write(preference.HasVariablePenalties);
    }
}
