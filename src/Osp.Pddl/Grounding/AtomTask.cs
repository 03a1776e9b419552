using Osp.Pddl.Collections;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Grounding;

/// <summary>Makes a literal true when the conditions hold before the operator. An add wins over a delete.</summary>
internal readonly struct AtomEffect(int literal, int[] conditions)
{
    public int Literal { get; } = literal;

    public int[] Conditions { get; } = conditions;

    public int Atom => Literals.AtomOf(Literal);

    public bool IsDelete => Literals.IsNegative(Literal);

    public bool IsConditional => Conditions.Length > 0;
}

/// <summary>A ground action over true-or-false atoms.</summary>
/// <param name="action">An index into the domain's actions.</param>
/// <param name="binding">An index into that action's reachable bindings.</param>
/// <param name="cost">An index into <see cref="AtomTask.Costs"/>.</param>
/// <param name="preconditions">A conjunction.</param>
/// <param name="effects">As <see cref="EffectList"/> leaves them.</param>
internal sealed class AtomOperator(int action, int binding, int cost, int[] preconditions, AtomEffect[] effects)
{
    public int Action { get; } = action;

    public int Binding { get; } = binding;

    public int Cost { get; } = cost;

    public int[] Preconditions { get; set; } = preconditions;

    public AtomEffect[] Effects { get; set; } = effects;

    /// <summary>Null just in a task without numbers.</summary>
    public OperatorNumbers? Numbers { get; init; }
}

internal sealed class AtomAxiom(int head, int[] conditions)
{
    public int Head { get; } = head;

    public int[] Conditions { get; set; } = conditions;
}

internal struct AtomInfo
{
    public AtomRole Role;

    /// <summary>-1 unless the atom is derived.</summary>
    public int Stratum;

    public bool IsInitial;

    public bool IsVarying;

    /// <summary>Whether it stands for a comparison of numbers. It is then derived with no axiom, and counts as varying.</summary>
    public bool IsComparison;

    /// <summary>Whether operators may have been dropped because nothing wanted the atom true.</summary>
    public bool IsNeverWantedTrue;

    public bool IsNeverWantedFalse;

    public readonly bool IsDerived => Stratum >= 0;

    /// <summary>Whether effects set the atom and the task keeps track of it.</summary>
    public readonly bool IsBasicFact => Role == AtomRole.Fact && Stratum < 0;
}

/// <summary>The ground task before variables are chosen. The stages of simplification edit it in place.</summary>
/// <param name="table">The named atoms. Those past its end are auxiliary and derived.</param>
/// <param name="atoms">What is known of each atom.</param>
/// <param name="meter">The limits and the cancellation token.</param>
internal sealed class AtomTask(AtomTable table, AtomInfo[] atoms, Meter meter)
{
    private IntList? _pairs;

    public AtomTable Table { get; } = table;

    public AtomInfo[] Atoms { get; } = atoms;

    public Meter Meter { get; } = meter;

    public required List<AtomOperator> Operators { get; init; }

    public required List<AtomAxiom> Axioms { get; init; }

    /// <summary>The distinct costs.</summary>
    public required List<decimal> Costs { get; init; }

    /// <summary>A conjunction; null when it can never hold.</summary>
    public required int[]? Goal { get; set; }

    /// <summary>Null in a task with only facts, constant costs and utilities of atoms.</summary>
    public NumericTask? Numbers { get; init; }

    /// <summary>
    /// An empty list with room for a pair for each precondition or each effect. The stages take turns with it,
    /// since touching fresh memory is much of a short run's time.
    /// </summary>
    public IntList BorrowPairs()
    {
        if (_pairs is null)
        {
            int preconditions = 0, effects = 0;
            foreach (AtomOperator action in Operators)
            {
                preconditions += action.Preconditions.Length;
                effects += action.Effects.Length;
            }

            _pairs = new IntList(2 * Math.Max(preconditions, effects));
        }

        _pairs.Clear();
        return _pairs;
    }

    public void ReleasePairs() => _pairs = null;

    public AtomRole RoleOf(GroundAtom atom) =>
        Table.Find(atom) is var number and >= 0 ? Atoms[number].Role : Table.IsStaticAndTrue(atom) ? AtomRole.AlwaysTrue : AtomRole.NeverTrue;

    /// <summary>A literal, or the constant of the circuit that it has turned out to be. One on an irrelevant atom gives false.</summary>
    public int Settle(int literal) => Circuit.IsGate(literal) ? literal : Atoms[Literals.AtomOf(literal)].Role switch
    {
        AtomRole.Fact => literal,
        AtomRole.AlwaysTrue => Circuit.True ^ (literal & 1),
        AtomRole.NeverTrue => Circuit.False ^ (literal & 1),
        _ => Circuit.False,
    };

    /// <summary>Replaces the conditions of each axiom, and the goal, by an equivalent; null stands for false.</summary>
    public void RewriteAxiomsAndGoal(Func<int[], int[]?> rewrite)
    {
        Axioms.RemoveAll(axiom =>
        {
            Meter.Poll();
            int[]? conditions = rewrite(axiom.Conditions);
            axiom.Conditions = conditions ?? [];
            return conditions is null;
        });
        Goal = Goal is null ? null : rewrite(Goal);
    }
}
