using Google.OrTools.Sat;

namespace Osp.OrTools.Modelling;

/// <summary>A linear expression over the variables and literals of a <see cref="Programme"/>.</summary>
internal sealed class LinearSum
{
    public Dictionary<int, long> Terms { get; } = [];

    public long Constant { get; private set; }

    public static LinearSum Of(IEnumerable<int> literals) => literals.Aggregate(new LinearSum(), (sum, literal) => sum.Add(literal));

    public LinearSum Add(int variable, long factor = 1)
    {
        if (variable < 0)
            return Plus(factor).Add(~variable, checked(-factor));
        if (variable == Programme.True)
            return Plus(factor);
        if (factor != 0)
            Terms[variable] = checked(Terms.GetValueOrDefault(variable) + factor);
        return this;
    }

    public LinearSum Add(LinearSum other, long factor)
    {
        foreach ((int variable, long own) in other.Terms)
            Add(variable, checked(own * factor));
        return Plus(checked(other.Constant * factor));
    }

    public LinearSum Plus(long constant)
    {
        Constant = checked(Constant + constant);
        return this;
    }

    public long ValueIn(long[] solution) => Constant + Terms.Sum(term => term.Value * solution[term.Key]);
}

/// <summary>An integer programme in CP-SAT's form. A literal is a 0/1 variable's index, or the complement of that for its negation.</summary>
/// <remarks>A row that might not be computed exactly throws <see cref="OverflowException"/>.</remarks>
internal sealed class Programme
{
    public const int True = 0, False = ~True;

    /// <summary>The solver reports bounds as doubles, which hold whole numbers and their halves up to here.</summary>
    private const long MostObjective = 1L << 51;

    private const long MostRow = 1L << 60;

    private readonly List<long> _magnitudes = [];
    private readonly CancellationToken _cancellation;

    public Programme(CancellationToken cancellation)
    {
        _cancellation = cancellation;
        NewInteger(1, 1);
    }

    public CpModel Model { get; } = new();

    public int Variables => _magnitudes.Count;

    public static bool Holds(int literal, long[] solution) => literal >= 0 ? solution[literal] != 0 : solution[~literal] == 0;

    public int NewLiteral() => NewInteger(0, 1);

    public int NewInteger(long least, long most)
    {
        _cancellation.ThrowIfCancellationRequested();
        _magnitudes.Add(Math.Max(Math.Abs(least), Math.Abs(most)) is <= MostObjective and long magnitude ? magnitude : throw new OverflowException());
        var variable = new IntegerVariableProto();
        variable.Domain.Add(least);
        variable.Domain.Add(most);
        Model.Model.Variables.Add(variable);
        return _magnitudes.Count - 1;
    }

    /// <summary>At least one of the literals holds.</summary>
    public void Any(params IEnumerable<int> literals)
    {
        var clause = new BoolArgumentProto();
        clause.Literals.AddRange(literals);
        if (!clause.Literals.Contains(True))
            Model.Model.Constraints.Add(new ConstraintProto { BoolOr = clause });
    }

    public void Implies(int literal, int consequence)
    {
        if (literal != consequence)
            Any(~literal, consequence);
    }

    /// <summary>A literal that holds only if all the given ones do.</summary>
    public int OnlyIfAll(IEnumerable<int> literals)
    {
        int[] open = [.. literals.Where(literal => literal != True).Distinct()];
        if (open.Length <= 1)
            return open.Length == 0 ? True : open[0];
        int all = NewLiteral();
        foreach (int literal in open)
            Implies(all, literal);
        return all;
    }

    public void AtMost(LinearSum sum, long most, int when = True) => Between(long.MinValue, sum, most, when);

    public void AtLeast(LinearSum sum, long least, int when = True) => Between(least, sum, long.MaxValue, when);

    public void Exactly(LinearSum sum, long value) => Between(value, sum, value, True);

    /// <summary>The arcs that hold form one circuit, and each node outside it has its loop.</summary>
    public void Circuit(IEnumerable<Arc> arcs)
    {
        var circuit = new CircuitConstraintProto();
        foreach (Arc arc in arcs)
        {
            circuit.Tails.Add(arc.Tail);
            circuit.Heads.Add(arc.Head);
            circuit.Literals.Add(arc.Literal);
        }

        Model.Model.Constraints.Add(new ConstraintProto { Circuit = circuit });
    }

    /// <summary>The solver is given the sum without its constant, and reports it so.</summary>
    public void Maximize(LinearSum sum, long least)
    {
        long reach = Reach(sum, MostObjective);
        var objective = new CpObjectiveProto { ScalingFactor = -1 };
        foreach ((int variable, long factor) in sum.Terms)
        {
            objective.Vars.Add(variable);
            objective.Coeffs.Add(-factor);
        }

        Int128 needed = (Int128)least - sum.Constant;
        if (needed > reach)
            Any(False);
        objective.Domain.Add(-reach);
        objective.Domain.Add(-(long)Int128.Clamp(needed, -reach, reach));
        if (sum.Terms.Count > 0)
            Model.Model.Objective = objective;
    }

    private void Between(long least, LinearSum sum, long most, int when)
    {
        long reach = Reach(sum, MostRow);
        (Int128 low, Int128 high) = (least == long.MinValue ? -reach : Int128.Max(-reach, (Int128)least - sum.Constant), most == long.MaxValue ? reach : Int128.Min(reach, (Int128)most - sum.Constant));
        if (low > high)
            Any(~when);
        if (low > high || (low == -reach && high == reach))
            return;
        var row = new ConstraintProto { Linear = new LinearConstraintProto() };
        foreach ((int variable, long factor) in sum.Terms)
        {
            row.Linear.Vars.Add(variable);
            row.Linear.Coeffs.Add(factor);
        }

        row.Linear.Domain.Add((long)low);
        row.Linear.Domain.Add((long)high);
        if (when != True)
            row.EnforcementLiteral.Add(when);
        Model.Model.Constraints.Add(row);
    }

    private long Reach(LinearSum sum, long limit)
    {
        _cancellation.ThrowIfCancellationRequested();
        long reach = 0;
        foreach ((int variable, long factor) in sum.Terms)
            reach = checked(reach + (Math.Abs(factor) * _magnitudes[variable]));
        return reach <= limit ? reach : throw new OverflowException();
    }
}

/// <summary>An arc between two nodes of a circuit, and the literal that says whether it is taken.</summary>
internal sealed record Arc(int Tail, int Head, int Literal);
