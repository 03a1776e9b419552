using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Validation;

namespace OspCompiled;

/// <summary>Evaluates lifted conditions and numbers in a state, and steps through the bindings that satisfy a condition. It allocates nothing once warm.</summary>
/// <remarks>A comparison that reads a term with no value is neither true nor false, and so may be a condition that contains it.</remarks>
internal sealed class Matcher
{
    private const int Unbound = -1;

    private readonly ProblemScope _scope;
    private readonly KeySet _atoms;
    private readonly FluentValues _fluents;
    private readonly int[] _cursors, _key;
    private readonly Dictionary<ImmutableArray<int>, int[]> _ranges = [];

    public Matcher(ProblemScope scope, KeySet atoms, FluentValues fluents)
    {
        (_scope, _atoms, _fluents) = (scope, atoms, fluents);
        LiftedDomain domain = scope.Schema.Lifted;
        int slots = scope.Lifted.Goal?.SlotCount ?? 0, arity = 0;
        foreach (LiftedAction action in domain.Actions)
            slots = Math.Max(slots, action.SlotCount);
        foreach (FormulaUtility utility in scope.Lifted.FormulaUtilities)
            slots = Math.Max(slots, utility.SlotCount);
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

    public bool Holds(Formula formula) => Is(formula, true);

    /// <summary>A number's value, or null if it has none. Only a metric needs a tally.</summary>
    /// <exception cref="OverflowException">A result cannot be held exactly.</exception>
    public Rational? Evaluate(Quantity quantity, PlanTally? tally = null)
    {
        switch (quantity)
        {
            case Quantity.Number number:
                return Fractions.Of(number.Value);
            case Quantity.Call { Function: LiftedFunction.TotalCost } when tally is not null:
                return tally.TotalCost;
            case Quantity.Call call:
                return _fluents[_fluents.Find(Key(call.Function, call.Arguments))];
            case Quantity.Violations violations:
                return new Rational(tally!.ViolationsOf(violations.Name));
            case Quantity.Operation operation:
                Rational? result = Evaluate(operation.Operands[0], tally);
                for (int index = 1; index < operation.Operands.Length; index++)
                    result = FluentReader.Combine(operation.Kind, result, Evaluate(operation.Operands[index], tally));
                return result;
            default:
                return new Rational(tally!.Steps);
        }
    }

    /// <summary>Binds the variables to the first objects for which the formula has, or with <paramref name="isMet"/> false lacks, a value.</summary>
    public bool First(ImmutableArray<Parameter> variables, Formula formula, bool value = true, bool isMet = true)
    {
        if (variables.IsEmpty)
            return Is(formula, value) == isMet;
        foreach (Parameter variable in variables)
            Binding[variable.Slot] = _cursors[variable.Slot] = Unbound;
        return Seek(variables, formula, value, isMet, 0);
    }

    /// <summary>Goes on from the binding that <see cref="First"/> or this method last found.</summary>
    public bool Next(ImmutableArray<Parameter> variables, Formula formula, bool value = true, bool isMet = true) => Seek(variables, formula, value, isMet, variables.Length - 1);

    private bool Is(Formula formula, bool value) => formula switch
    {
        Formula.Atom atom => _atoms.Contains(Key(atom.Predicate, atom.Arguments)) == value,
        Formula.Equal equal => (Value(equal.Left) == Value(equal.Right)) == value,
        Formula.Compare compare => Evaluate(compare.Left) - Evaluate(compare.Right) is { } difference && (((int)compare.Signs & (1 << (difference.Sign + 1))) != 0) == value,
        Formula.Not not => Is(not.Body, !value),
        Formula.And and => value ? !Any(and.Parts, true, isMet: false) : Any(and.Parts, false, isMet: true),
        Formula.Or or => value ? Any(or.Parts, true, isMet: true) : !Any(or.Parts, false, isMet: false),
        Formula.ForAll all => value ? !First(all.Variables, all.Body, true, isMet: false) : First(all.Variables, all.Body, false),
        Formula.Exists exists => value ? First(exists.Variables, exists.Body) : !First(exists.Variables, exists.Body, false, isMet: false),
        _ => throw new ArgumentOutOfRangeException(nameof(formula)),
    };

    private bool Seek(ImmutableArray<Parameter> variables, Formula formula, bool value, bool isMet, int depth)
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
                depth += value == isMet && IsRefuted(formula) ? 0 : 1;
            else if (Is(formula, value) == isMet)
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

    private bool Any(ImmutableArray<Formula> parts, bool value, bool isMet)
    {
        foreach (Formula part in parts)
        {
            if (Is(part, value) == isMet)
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
