using System.Runtime.CompilerServices;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Grounding;

/// <summary>Turns a lifted condition, under the database's binding, into a node of the circuit.</summary>
internal sealed class Evaluator(Database database, Circuit circuit)
{
    private readonly IntList _stack = new();
    private readonly Dictionary<Query, Expansions> _expansions = [];

    /// <summary>Set once the exploration has ended. Until then only static conditions can be evaluated.</summary>
    public AtomTable? Atoms { get; set; }

    /// <summary>Set with the atoms, in a task that has numbers.</summary>
    public QuantityGrounder? Quantities { get; set; }

    public int Evaluate(Condition condition)
    {
        database.Meter.Step();
        return condition switch
        {
            Pattern pattern => Evaluate(pattern) ^ (pattern.IsNegated ? 1 : 0),
            Equality equality => (database.ValueOf(equality.Left) == database.ValueOf(equality.Right)) != equality.IsNegated ? Circuit.True : Circuit.False,
            Junction junction => Evaluate(junction),
            NumericTest test => Quantities!.Evaluate(test) ^ (test.IsNegated ? 1 : 0),
            _ => Evaluate((Existential)condition),
        };
    }

    /// <summary>The join of a quantifier's variables, started.</summary>
    public Join Start(Query scope)
    {
        Join join = ExpansionsOf(scope).Join;
        join.Start();
        return join;
    }

    private int Evaluate(Pattern pattern)
    {
        int tuple = database.Find(pattern);
        if (tuple < 0)
            return Circuit.False;
        if (tuple < database.InitialCounts[pattern.Relation] && !database.Program.MayTurnFalse[pattern.Relation])
            return Circuit.True;
        return Literals.Positive(Atoms!.Number(pattern.Relation, tuple));
    }

    private int Evaluate(Junction junction)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int flip = junction.IsOr ? 1 : 0;
        int start = _stack.Count;
        foreach (Condition part in junction.Parts)
        {
            int node = Evaluate(part) ^ flip;
            circuit.Push(_stack, node);
            if (node == Circuit.False)
                break;
        }

        return circuit.And(_stack, start) ^ flip;
    }

    private int Evaluate(Existential existential)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Expansions known = ExpansionsOf(existential.Scope);
        int id = known.Arguments.Intern(database.Bind(existential.Free));
        if (id == known.NoneHolds.Count)
        {
            database.Meter.Store(2 + (existential.Free.Length / 4));
            int start = _stack.Count;
            for (known.Join.Start(); known.Join.MoveNext();)
            {
                int fails = Literals.Negate(Evaluate(existential.Body));
                circuit.Push(_stack, fails);
                if (fails == Circuit.False)
                    known.Join.Stop();
            }

            known.NoneHolds.Add(circuit.And(_stack, start));
        }

        return known.NoneHolds[id] ^ (existential.IsNegated ? 0 : 1);
    }

    private Expansions ExpansionsOf(Query scope)
    {
        if (!_expansions.TryGetValue(scope, out Expansions? known))
            _expansions[scope] = known = new Expansions(new Join(scope, database, this));
        return known;
    }

    /// <summary>A quantifier's value for each binding of its free variables, so that nested ones are expanded once.</summary>
    private sealed class Expansions(Join join)
    {
        public Join Join { get; } = join;

        public TupleSet Arguments { get; } = new();

        public IntList NoneHolds { get; } = new();
    }
}
