using Osp.Pddl.Lifted;

namespace Osp.Pddl.Validation;

/// <summary>Evaluates lifted conditions in a state. A binding has an object for each slot, or <see cref="Unbound"/>.</summary>
internal sealed class ConditionEvaluator
{
    public const int Unbound = -1;

    private readonly SortedSet<int>[] _members;
    private readonly Dictionary<ImmutableArray<int>, int[]> _ranges = [];
    private readonly CancellationToken _cancellation;

    public ConditionEvaluator(LiftedProblem problem, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        Fluents = new FluentReader(problem);
        _members = [.. problem.Domain.Types.Select(_ => new SortedSet<int>())];
        for (int index = 0; index < problem.Objects.Length; index++)
        {
            foreach (int ancestor in problem.Objects[index].Types.SelectMany(type => problem.Domain.Types[type].Ancestors))
                _members[ancestor].Add(index);
        }
    }

    public FluentReader Fluents { get; }

    public static int[] NewBinding(int slotCount, ImmutableArray<int> arguments) => [.. arguments, .. Enumerable.Repeat(Unbound, slotCount - arguments.Length)];

    public static GroundAtom Ground(int symbol, ImmutableArray<Term> terms, int[] binding) =>
        new(symbol, ImmutableArray.CreateRange(terms, static (term, binding) => Value(term, binding), binding));

    public bool Admits(Parameter parameter, int objectIndex) => parameter.Types.Any(type => _members[type].Contains(objectIndex));

    public bool Holds(Formula formula, LiftedState state, int[] binding) => Evaluate(formula, state, binding, isComplete: true) == true;

    /// <summary>Stops at each assignment of the variables under which the formula holds, or under which it does not, with the binding set to it.</summary>
    public IEnumerable<int[]> Assignments(ImmutableArray<Parameter> variables, Formula formula, bool wanted, LiftedState state, int[] binding) =>
        Scan(variables, formula, !wanted, state, binding).Where(value => (value == true) == wanted).Select(_ => binding);

    public IEnumerable<int[]> Assignments(ImmutableArray<Parameter> variables, Formula formula, bool wanted, HashSet<GroundAtom> facts, int[] binding) =>
        Assignments(variables, formula, wanted, new LiftedState(facts), binding);

    /// <summary>
    /// Gives the formula's value under each assignment where it is not the excluded one, with the binding set to it; null where it has none.
    /// A partial assignment that already decides for the excluded value is not extended.
    /// </summary>
    public IEnumerable<bool?> Scan(ImmutableArray<Parameter> variables, Formula formula, bool excluded, LiftedState state, int[] binding)
    {
        int[] next = new int[variables.Length];
        try
        {
            for (int depth = 0; depth >= 0;)
            {
                _cancellation.ThrowIfCancellationRequested();
                if (depth == variables.Length)
                {
                    if (Evaluate(formula, state, binding, isComplete: true) is var value && value != excluded)
                        yield return value;
                    depth--;
                }
                else if (Range(variables[depth]) is var range && next[depth] < range.Length)
                {
                    binding[variables[depth].Slot] = range[next[depth]++];
                    if (depth + 1 == variables.Length || Evaluate(formula, state, binding, isComplete: false) != excluded)
                        depth++;
                }
                else
                {
                    (next[depth], binding[variables[depth].Slot]) = (0, Unbound);
                    depth--;
                }
            }
        }
        finally
        {
            foreach (Parameter variable in variables)
                binding[variable.Slot] = Unbound;
        }
    }

    /// <summary>The smallest part of a false condition that is to blame, with the binding under which it is false.</summary>
    public (Formula Part, int[] Binding) Blame(Formula formula, LiftedState state, int[] binding) => formula switch
    {
        Formula.And and => Blame(and.Parts.First(part => !Holds(part, state, binding)), state, binding),
        Formula.ForAll all => Blame(all.Body, state, Assignments(all.Variables, all.Body, false, state, binding).Select(found => found.ToArray()).First()),
        _ => (formula, binding),
    };

    private static int Value(Term term, int[] binding) => term.IsVariable ? binding[term.Index] : term.Index;

    private int[] Range(Parameter variable)
    {
        if (!_ranges.TryGetValue(variable.Types, out int[]? range))
            _ranges[variable.Types] = range = [.. variable.Types.SelectMany(type => _members[type]).Distinct()];
        return range;
    }

    /// <summary>Three-valued: null when the value may depend on a variable that is not bound yet, or on a number that has no value.</summary>
    private bool? Evaluate(Formula formula, LiftedState state, int[] binding, bool isComplete) => formula switch
    {
        Formula.Atom atom => Ground(atom.Predicate, atom.Arguments, binding) is var fact && fact.Arguments.Contains(Unbound) ? null : state.Facts.Contains(fact),
        Formula.Equal equal => (Value(equal.Left, binding), Value(equal.Right, binding)) is ( >= 0 and var left, >= 0 and var right) ? left == right : null,
        Formula.Compare compare => Fluents.Evaluate(compare.Left, state, binding) - Fluents.Evaluate(compare.Right, state, binding) is { } difference
            ? ((int)compare.Signs & (1 << (difference.Sign + 1))) != 0
            : null,
        Formula.Not not => !Evaluate(not.Body, state, binding, isComplete),
        Formula.And and => Junction(and.Parts, decisive: false, state, binding, isComplete),
        Formula.Or or => Junction(or.Parts, decisive: true, state, binding, isComplete),
        Formula.ForAll all when isComplete => Quantifier(all.Variables, all.Body, decisive: false, state, binding),
        Formula.Exists exists when isComplete => Quantifier(exists.Variables, exists.Body, decisive: true, state, binding),
        _ => null,
    };

    private bool? Quantifier(ImmutableArray<Parameter> variables, Formula body, bool decisive, LiftedState state, int[] binding)
    {
        bool? result = !decisive;
        foreach (bool? value in Scan(variables, body, excluded: !decisive, state, binding))
        {
            if ((result = value) == decisive)
                break;
        }

        return result;
    }

    private bool? Junction(ImmutableArray<Formula> parts, bool decisive, LiftedState state, int[] binding, bool isComplete)
    {
        bool? result = !decisive;
        foreach (Formula part in parts)
        {
            bool? value = Evaluate(part, state, binding, isComplete);
            if (value == decisive)
                return decisive;
            if (value is null)
                result = null;
        }

        return result;
    }
}
