using Osp.Model.Numeric;
using Osp.Model.Packing;

namespace Osp.Pddl.Lifted;

internal enum FormulaTag
{
    Atom,
    Equal,
    Not,
    And,
    Or,
    ForAll,
    Exists,
    Compare,
}

internal enum QuantityTag
{
    Number,
    Call,
    Operation,
    Violations,
    StepCount,
}

/// <summary>Reads what <see cref="LiftedWriter"/> wrote.</summary>
internal static class LiftedReader
{
    /// <summary>The bits of the number that ends a problem. With the second, its preferences and metric follow.</summary>
    public const int ClassicalFlag = 1, NumbersFlag = 2;

    public static LiftedDomain ReadDomain(DataReader data) => new(
        data.ReadName(),
        data.ReadArray(static d => new LiftedType(d.ReadName(), ReadNumbers(d))),
        data.ReadArray(ReadObject),
        data.ReadArray(static d => new LiftedPredicate(d.ReadName(), ReadParameters(d), d.ReadInt(), default)),
        data.ReadArray(static d => new LiftedFunction(d.ReadName(), ReadParameters(d), default)),
        data.ReadArray(ReadAction),
        data.ReadArray(static d => new LiftedRule(d.ReadInt(), ReadParameters(d), d.ReadInt(), ReadFormula(d), default)),
        default);

    public static LiftedProblem ReadProblem(DataReader data, LiftedDomain domain) => ReadEnd(data, new(
        data.ReadName(),
        domain,
        data.ReadArray(ReadObject),
        data.ReadArray(ReadAtom),
        data.ReadArray(ReadValue),
        data.ReadArray(ReadValue),
        data.ReadBool() ? new LiftedGoal(ReadFormula(data), data.ReadInt(), default) : null,
        data.ReadBool() ? ReadDecimal(data) : null,
        data.ReadBool(),
        IsClassical: false,
        default));

    public static GroundAtom ReadAtom(DataReader data) => new(data.ReadInt(), ReadNumbers(data));

    public static ImmutableArray<int> ReadNumbers(DataReader data) => data.ReadArray(static d => d.ReadInt());

    private static LiftedProblem ReadEnd(DataReader data, LiftedProblem problem)
    {
        int flags = data.ReadInt();
        problem = problem with { IsClassical = (flags & ClassicalFlag) != 0 };
        if ((flags & NumbersFlag) == 0)
            return problem;
        ImmutableArray<LiftedPreference> preferences = data.ReadArray(ReadPreference);
        return problem with
        {
            Goal = problem.Goal is { } goal ? goal with { Preferences = preferences } : null,
            InitialCost = ReadDecimal(data),
            FormulaUtilities = data.ReadArray(static d => new FormulaUtility(ReadFormula(d), d.ReadInt(), ReadDecimal(d), default)),
            Metric = data.ReadBool() ? new LiftedMetric(data.ReadBool(), ReadQuantity(data), default) : null,
        };
    }

    private static LiftedAction ReadAction(DataReader data) => ReadPlainAction(data) is var action && action.SlotCount >= 0 ? action : action with
    {
        SlotCount = ~action.SlotCount,
        Updates = data.ReadArray(static d => new LiftedUpdate(ReadParameters(d), ReadFormula(d), (UpdateKind)d.ReadInt(), (Quantity.Call)ReadQuantity(d), ReadQuantity(d), default)),
        Preferences = data.ReadArray(ReadPreference),
    };

    private static LiftedPreference ReadPreference(DataReader data) => new(data.ReadName(), ReadParameters(data), ReadFormula(data));

    private static Quantity ReadQuantity(DataReader data) => (QuantityTag)data.ReadInt() switch
    {
        QuantityTag.Number => new Quantity.Number(ReadDecimal(data)),
        QuantityTag.Call => new Quantity.Call(data.ReadInt(), data.ReadArray(ReadTerm)),
        QuantityTag.Operation => new Quantity.Operation((Arithmetic)data.ReadInt(), data.ReadArray(ReadQuantity)),
        QuantityTag.Violations => new Quantity.Violations(data.ReadName()),
        QuantityTag.StepCount => new Quantity.StepCount(),
        _ => throw new InvalidDataException("The generated data is damaged."),
    };

    private static LiftedAction ReadPlainAction(DataReader data) => new(
        data.ReadName(),
        ReadParameters(data),
        data.ReadInt(),
        ReadFormula(data),
        data.ReadArray(static d => new LiftedEffect(ReadParameters(d), ReadFormula(d), (Formula.Atom)ReadFormula(d), d.ReadBool())),
        data.ReadArray(static d => new LiftedCost(ReadParameters(d), ReadFormula(d), ReadDecimal(d), d.ReadInt(), d.ReadArray(ReadTerm), default)),
        default);

    private static Formula ReadFormula(DataReader data) => (FormulaTag)data.ReadInt() switch
    {
        FormulaTag.Atom => new Formula.Atom(data.ReadInt(), data.ReadArray(ReadTerm)),
        FormulaTag.Equal => new Formula.Equal(ReadTerm(data), ReadTerm(data)),
        FormulaTag.Compare => new Formula.Compare((Signs)data.ReadInt(), ReadQuantity(data), ReadQuantity(data), default),
        FormulaTag.Not => new Formula.Not(ReadFormula(data)),
        FormulaTag.And => new Formula.And(data.ReadArray(ReadFormula)),
        FormulaTag.Or => new Formula.Or(data.ReadArray(ReadFormula)),
        FormulaTag.ForAll => new Formula.ForAll(ReadParameters(data), ReadFormula(data)),
        FormulaTag.Exists => new Formula.Exists(ReadParameters(data), ReadFormula(data)),
        _ => throw new InvalidDataException("The generated data is damaged."),
    };

    private static Term ReadTerm(DataReader data) => data.ReadInt() is var index && index < 0 ? new Term(~index, true) : new Term(index, false);

    private static LiftedObject ReadObject(DataReader data) => new(data.ReadName(), ReadNumbers(data));

    private static AtomValue ReadValue(DataReader data) => new(ReadAtom(data), ReadDecimal(data), default);

    private static decimal ReadDecimal(DataReader data) => new([data.ReadInt(), data.ReadInt(), data.ReadInt(), data.ReadInt()]);

    private static ImmutableArray<Parameter> ReadParameters(DataReader data) =>
        data.ReadArray(static d => new Parameter(d.ReadName(), d.ReadInt(), ReadNumbers(d)));
}
