using System.Runtime.CompilerServices;
using Osp.Pddl.Collections;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding.Schemas;

/// <summary>
/// Compiles the formulas of one action, rule or goal. Each quantifier is moved as far inwards as it goes,
/// so that its expansion multiplies only over variables that really occur together.
/// </summary>
/// <param name="slotCount">The number of variables.</param>
/// <param name="isFluent">For each predicate, whether its atoms can differ between states.</param>
/// <param name="typeSets">Numbers the types of variables.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class ConditionCompiler(int slotCount, bool[] isFluent, TupleSet typeSets, CancellationToken cancellation)
{
    // Up to this many variables one join is best. The upper end keeps the search for an order cheap.
    private const int MaxJoinedVariables = 3;
    private const int MaxEliminatedVariables = 64;

    // Whether the part being compiled stands under an odd number of the user's negations.
    private bool _isUnderNot;

    public int[] SlotTypes { get; } = slotCount == 0 ? [] : new int[slotCount];

    public static int[] Terms(ImmutableArray<Term> terms)
    {
        int[] encoded = terms.IsEmpty ? [] : new int[terms.Length];
        for (int index = 0; index < encoded.Length; index++)
            encoded[index] = Encode(terms[index]);
        return encoded;
    }

    /// <summary>Records the types of variables and gives their slots.</summary>
    public int[] Declare(ImmutableArray<Parameter> variables)
    {
        int[] slots = variables.IsEmpty ? [] : new int[variables.Length];
        for (int index = 0; index < slots.Length; index++)
        {
            slots[index] = variables[index].Slot;
            SlotTypes[slots[index]] = typeSets.Intern(variables[index].Types.AsSpan());
        }

        return slots;
    }

    public Pattern Compile(Formula.Atom atom, bool isNegated) => new(atom.Predicate, Terms(atom.Arguments), isNegated, !isFluent[atom.Predicate]);

    public Condition Compile(Formula formula, bool isNegated = false)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return formula switch
        {
            Formula.Atom atom => Compile(atom, isNegated),
            Formula.Equal equal => new Equality(Encode(equal.Left), Encode(equal.Right), isNegated),
            Formula.Compare compare => new NumericTest(compare, _isUnderNot, isNegated),
            Formula.Not not => CompileUnderNot(not.Body, !isNegated),
            Formula.And and => Join(and.Parts, isOr: isNegated, isNegated),
            Formula.Or or => Join(or.Parts, isOr: !isNegated, isNegated),
            Formula.Exists exists => Quantify(exists.Variables, Compile(exists.Body), isNegated),
            Formula.ForAll all => Quantify(all.Variables, Compile(all.Body, isNegated: true), !isNegated),
            _ => throw new ArgumentException("Unknown kind of formula.", nameof(formula)),
        };
    }

    private static int Encode(Term term) => term.IsVariable ? term.Index : ~term.Index;

    private static bool Reads(Condition condition, int slot) => Array.BinarySearch(condition.Free, slot) >= 0;

    private Condition CompileUnderNot(Formula body, bool isNegated)
    {
        _isUnderNot = !_isUnderNot;
        Condition compiled = Compile(body, isNegated);
        _isUnderNot = !_isUnderNot;
        return compiled;
    }

    private Condition Join(ImmutableArray<Formula> parts, bool isOr, bool isNegated)
    {
        var compiled = new Condition[parts.Length];
        for (int index = 0; index < compiled.Length; index++)
            compiled[index] = Compile(parts[index], isNegated);
        return Junction.Of(compiled, isOr);
    }

    private Condition Quantify(ImmutableArray<Parameter> variables, Condition body, bool isNegated)
    {
        int[] slots = Declare(variables);
        Array.Sort(slots);
        Condition exists = Exists(slots, body);
        return isNegated ? exists.Negate() : exists;
    }

    private Condition Exists(int[] variables, Condition body)
    {
        cancellation.ThrowIfCancellationRequested();
        Condition[] parts = body.Conjuncts;
        Partition linked = new(variables.Length + parts.Length);
        for (int part = 0; part < parts.Length; part++)
        {
            foreach (int slot in parts[part].Free)
            {
                if (Array.BinarySearch(variables, slot) is var variable and >= 0)
                    linked.Join(variable, variables.Length + part);
            }
        }

        Multimap classes = linked.Classes();
        List<Condition> factors = [];
        for (int root = 0; root < variables.Length + parts.Length; root++)
        {
            IntList own = new();
            List<Condition> members = [];
            foreach (int item in classes[root])
            {
                if (item < variables.Length)
                    own.Add(variables[item]);
                else
                    members.Add(parts[item - variables.Length]);
            }

            if (own.Count == 0)
                factors.AddRange(members);
            else
                factors.Add(ExistsLinked(own.ToArray(), [.. members]));
        }

        return Junction.Of(factors, isOr: false);
    }

    private Condition ExistsLinked(int[] variables, Condition[] parts)
    {
        if (parts is [Junction { IsOr: true } choice] && variables.Length <= MaxEliminatedVariables)
            return Junction.Of(choice.Parts.Select(part => Exists(variables, part)), isOr: true);

        // Variable elimination: a chain of n atoms becomes n small quantifiers, whose values the evaluator remembers.
        while (variables.Length is > MaxJoinedVariables and <= MaxEliminatedVariables)
        {
            int Width(int slot) => parts.Where(part => Reads(part, slot)).SelectMany(part => part.Free).Intersect(variables).Count();
            int narrowest = variables.OrderBy(Width).First();
            if (Width(narrowest) == variables.Length)
                break;
            Existential inner = Bind([narrowest], Array.FindAll(parts, part => Reads(part, narrowest)));
            parts = [.. parts.Where(part => !Reads(part, narrowest)), inner];
            variables = Array.FindAll(variables, slot => slot != narrowest);
        }

        return Bind(variables, parts);
    }

    private Existential Bind(int[] variables, Condition[] parts) =>
        new(new Query(variables, parts, SlotTypes), Junction.Of(parts, isOr: false), isNegated: false);
}
