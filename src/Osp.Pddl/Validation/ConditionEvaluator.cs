using Osp.Pddl.Lifted;

namespace Osp.Pddl.Validation;

/// <summary>Evaluates lifted conditions in a set of facts. A binding has an object for each slot, or <see cref="Unbound"/>.</summary>
internal sealed class ConditionEvaluator
{
    public const int Unbound = -1;

    private readonly SortedSet<int>[] _members;
    private readonly Dictionary<ImmutableArray<int>, int[]> _ranges = [];
    private readonly CancellationToken _cancellation;

    public ConditionEvaluator(LiftedProblem problem, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _members = [.. problem.Domain.Types.Select(_ => new SortedSet<int>())];
        for (int index = 0; index < problem.Objects.Length; index++)
        {
            foreach (int ancestor in problem.Objects[index].Types.SelectMany(type => problem.Domain.Types[type].Ancestors))
                _members[ancestor].Add(index);
        }
    }

    public static int[] NewBinding(int slotCount, ImmutableArray<int> arguments) => [.. arguments, .. Enumerable.Repeat(Unbound, slotCount - arguments.Length)];

    public static GroundAtom Ground(int symbol, ImmutableArray<Term> terms, int[] binding) =>
        new(symbol, ImmutableArray.CreateRange(terms, static (term, binding) => Value(term, binding), binding));

    public bool Admits(Parameter parameter, int objectIndex) => parameter.Types.Any(type => _members[type].Contains(objectIndex));

    public bool Holds(Formula formula, HashSet<GroundAtom> facts, int[] binding) => Evaluate(formula, facts, binding, isComplete: true) == true;

    /// <summary>
    /// Stops at each assignment of the variables under which the formula has the wanted value, with the binding set to it.
    /// A partial assignment that already decides the formula the other way is not extended.
    /// </summary>
    public IEnumerable<int[]> Assignments(ImmutableArray<Parameter> variables, Formula formula, bool wanted, HashSet<GroundAtom> facts, int[] binding)
    {
        int[] next = new int[variables.Length];
        try
        {
            for (int depth = 0; depth >= 0;)
            {
                _cancellation.ThrowIfCancellationRequested();
                if (depth == variables.Length)
                {
                    if (Holds(formula, facts, binding) == wanted)
                        yield return binding;
                    depth--;
                }
                else if (Range(variables[depth]) is var range && next[depth] < range.Length)
                {
                    binding[variables[depth].Slot] = range[next[depth]++];
                    if (depth + 1 == variables.Length || Evaluate(formula, facts, binding, isComplete: false) != !wanted)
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
    public (Formula Part, int[] Binding) Blame(Formula formula, HashSet<GroundAtom> facts, int[] binding) => formula switch
    {
        Formula.And and => Blame(and.Parts.First(part => !Holds(part, facts, binding)), facts, binding),
        Formula.ForAll all => Blame(all.Body, facts, Assignments(all.Variables, all.Body, false, facts, binding).Select(found => found.ToArray()).First()),
        _ => (formula, binding),
    };

    private static int Value(Term term, int[] binding) => term.IsVariable ? binding[term.Index] : term.Index;

    private int[] Range(Parameter variable)
    {
        if (!_ranges.TryGetValue(variable.Types, out int[]? range))
            _ranges[variable.Types] = range = [.. variable.Types.SelectMany(type => _members[type]).Distinct()];
        return range;
    }

    /// <summary>Three-valued: null when the value may depend on a variable that is not bound yet.</summary>
    private bool? Evaluate(Formula formula, HashSet<GroundAtom> facts, int[] binding, bool isComplete) => formula switch
    {
        Formula.Atom atom => Ground(atom.Predicate, atom.Arguments, binding) is var fact && fact.Arguments.Contains(Unbound) ? null : facts.Contains(fact),
        Formula.Equal equal => (Value(equal.Left, binding), Value(equal.Right, binding)) is ( >= 0 and var left, >= 0 and var right) ? left == right : null,
        Formula.Not not => !Evaluate(not.Body, facts, binding, isComplete),
        Formula.And and => Junction(and.Parts, decisive: false, facts, binding, isComplete),
        Formula.Or or => Junction(or.Parts, decisive: true, facts, binding, isComplete),
        Formula.ForAll all when isComplete => !Assignments(all.Variables, all.Body, false, facts, binding).Any(),
        Formula.Exists exists when isComplete => Assignments(exists.Variables, exists.Body, true, facts, binding).Any(),
        _ => null,
    };

    private bool? Junction(ImmutableArray<Formula> parts, bool decisive, HashSet<GroundAtom> facts, int[] binding, bool isComplete)
    {
        bool? result = !decisive;
        foreach (Formula part in parts)
        {
            bool? value = Evaluate(part, facts, binding, isComplete);
            if (value == decisive)
                return decisive;
            if (value is null)
                result = null;
        }

        return result;
    }
}
