using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>Evaluates lifted conditions in a set of atoms, and steps through the bindings that satisfy one. It allocates nothing once warm.</summary>
internal sealed class Matcher
{
    private const int Unbound = -1;

    private readonly ProblemScope _scope;
    private readonly KeySet _atoms;
    private readonly int[] _cursors, _key;
    private readonly Dictionary<ImmutableArray<int>, int[]> _ranges = [];

    public Matcher(ProblemScope scope, KeySet atoms)
    {
        (_scope, _atoms) = (scope, atoms);
        LiftedDomain domain = scope.Schema.Lifted;
        int slots = scope.Lifted.Goal?.SlotCount ?? 0, arity = 0;
        foreach (LiftedAction action in domain.Actions)
            slots = Math.Max(slots, action.SlotCount);
        foreach (LiftedRule rule in domain.Rules)
            slots = Math.Max(slots, rule.SlotCount);
        foreach (LiftedPredicate predicate in domain.Predicates)
            arity = Math.Max(arity, predicate.Parameters.Length);
        foreach (LiftedFunction function in domain.Functions)
            arity = Math.Max(arity, function.Parameters.Length);
        (Binding, _cursors, _key) = (new int[slots], new int[slots], new int[Math.Max(arity, slots) + 1]);
    }

    /// <summary>The object in each variable's slot.</summary>
    public int[] Binding { get; }

    public static NotSupportedException NoNumbers() => new("A WorldState holds no numeric fluents, so it cannot run a problem that compares or changes them.");

    /// <summary>The key of a symbol applied to terms, valid until the next call of any method.</summary>
    public ReadOnlySpan<int> Key(int symbol, ImmutableArray<Term> terms)
    {
        _key[0] = symbol;
        for (int index = 0; index < terms.Length; index++)
            _key[index + 1] = Value(terms[index]);
        return _key.AsSpan(0, terms.Length + 1);
    }

    /// <summary>The key of a symbol applied to the first slots of the binding.</summary>
    public ReadOnlySpan<int> Key(int symbol, int arity)
    {
        _key[0] = symbol;
        Binding.AsSpan(0, arity).CopyTo(_key.AsSpan(1));
        return _key.AsSpan(0, arity + 1);
    }

    public bool Admits(Parameter parameter, int item) => Array.BinarySearch(Range(parameter), item) >= 0;

    public bool Holds(Formula formula) => formula switch
    {
        Formula.Atom atom => _atoms.Contains(Key(atom.Predicate, atom.Arguments)),
        Formula.Equal equal => Value(equal.Left) == Value(equal.Right),
        Formula.Not not => !Holds(not.Body),
        Formula.And and => !AnyIs(and.Parts, false),
        Formula.Or or => AnyIs(or.Parts, true),
        Formula.ForAll all => !First(all.Variables, all.Body, wanted: false),
        Formula.Exists exists => First(exists.Variables, exists.Body),
        _ => throw NoNumbers(),
    };

    /// <summary>Binds the variables to the first objects for which the formula has the wanted value.</summary>
    public bool First(ImmutableArray<Parameter> variables, Formula formula, bool wanted = true)
    {
        if (variables.IsEmpty)
            return Holds(formula) == wanted;
        foreach (Parameter variable in variables)
            Binding[variable.Slot] = _cursors[variable.Slot] = Unbound;
        return Seek(variables, formula, wanted, 0);
    }

    /// <summary>Goes on from the binding that <see cref="First"/> or this method last found.</summary>
    public bool Next(ImmutableArray<Parameter> variables, Formula formula) => Seek(variables, formula, true, variables.Length - 1);

    private bool Seek(ImmutableArray<Parameter> variables, Formula formula, bool wanted, int depth)
    {
        while (depth >= 0)
        {
            int slot = variables[depth].Slot;
            int[] range = Range(variables[depth]);
            if (++_cursors[slot] == range.Length)
            {
                Binding[slot] = _cursors[slot] = Unbound;
                depth--;
                continue;
            }

            Binding[slot] = range[_cursors[slot]];
            if (depth < variables.Length - 1)
                depth += wanted && IsRefuted(formula) ? 0 : 1;
            else if (Holds(formula) == wanted)
                return true;
        }

        return false;
    }

    /// <summary>Whether a conjunction has a false literal among those whose variables are bound so far.</summary>
    private bool IsRefuted(Formula formula)
    {
        if (formula is not Formula.And and)
            return (formula is Formula.Not not ? not.Body : formula) is Formula.Atom atom && !Key(0, atom.Arguments).Contains(Unbound) && !Holds(formula);
        foreach (Formula part in and.Parts)
        {
            if (IsRefuted(part))
                return true;
        }

        return false;
    }

    private bool AnyIs(ImmutableArray<Formula> parts, bool value)
    {
        foreach (Formula part in parts)
        {
            if (Holds(part) == value)
                return true;
        }

        return false;
    }

    private int Value(Term term) => term.IsVariable ? Binding[term.Index] : term.Index;

    private int[] Range(Parameter variable) =>
        _ranges.TryGetValue(variable.Types, out int[]? range) ? range : _ranges[variable.Types] = MembersOf(variable.Types);

    private int[] MembersOf(ImmutableArray<int> types)
    {
        List<int> members = [];
        foreach (PddlObject item in _scope.Objects)
        {
            if (types.Any(type => item.Is(_scope.Schema.Lifted.Types[type].Name)))
                members.Add(item.Index);
        }

        return [.. members];
    }
}
