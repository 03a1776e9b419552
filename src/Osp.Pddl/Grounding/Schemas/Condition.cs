using Osp.Model.Numeric;
using Osp.Pddl.Collections;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding.Schemas;

/// <summary>A lifted condition with negation pushed inwards. A term is a variable's slot, or the complement of an object's index.</summary>
/// <param name="free">The slots that it reads, sorted.</param>
/// <param name="isStatic">Whether it has the same value in every state.</param>
internal abstract class Condition(int[] free, bool isStatic)
{
    public static Condition True { get; } = new Junction([], isOr: false);

    public int[] Free { get; } = free;

    public bool IsStatic { get; } = isStatic;

    /// <summary>The parts of a conjunction; anything else is its own only part.</summary>
    public Condition[] Conjuncts => this is Junction { IsOr: false } junction ? junction.Parts : [this];

    public abstract Condition Negate();

    protected static int[] SlotsOf(int[] terms)
    {
        IntList? slots = null;
        foreach (int term in terms)
        {
            if (term >= 0)
                (slots ??= new IntList()).Add(term);
        }

        slots?.SortDistinct();
        return slots?.ToArray() ?? [];
    }
}

/// <summary>A tuple of a relation, or its absence. As an effect, an add or a delete.</summary>
internal sealed class Pattern(int relation, int[] terms, bool isNegated, bool isStatic) : Condition(SlotsOf(terms), isStatic)
{
    public int Relation { get; } = relation;

    public int[] Terms { get; } = terms;

    public bool IsNegated { get; } = isNegated;

    public override Condition Negate() => new Pattern(Relation, Terms, !IsNegated, IsStatic);
}

internal sealed class Equality(int left, int right, bool isNegated) : Condition(SlotsOf([left, right]), isStatic: true)
{
    public int Left { get; } = left;

    public int Right { get; } = right;

    public bool IsNegated { get; } = isNegated;

    public override Condition Negate() => new Equality(Left, Right, !IsNegated);
}

/// <summary>A comparison of numbers. It never counts as static, so no join tests it.</summary>
/// <param name="source">As written.</param>
/// <param name="holdsIfUndefined">Its value where a side has none: the one that makes the whole condition harder to satisfy.</param>
/// <param name="isNegated">Whether that value, too, is then negated.</param>
internal sealed class NumericTest(Formula.Compare source, bool holdsIfUndefined, bool isNegated) : Condition(SlotsIn(source), isStatic: false)
{
    public Formula.Compare Source { get; } = source;

    public Quantity Difference { get; } = new Quantity.Operation(Arithmetic.Subtract, [source.Left, source.Right]);

    public bool HoldsIfUndefined { get; } = holdsIfUndefined;

    public bool IsNegated { get; } = isNegated;

    public override Condition Negate() => new NumericTest(Source, HoldsIfUndefined, !IsNegated);

    private static int[] SlotsIn(Formula.Compare compare) =>
        SlotsOf([.. compare.Left.Descendants().Concat(compare.Right.Descendants()).OfType<Quantity.Call>().SelectMany(call => ConditionCompiler.Terms(call.Arguments))]);
}

internal sealed class Junction(Condition[] parts, bool isOr) : Condition(FreeIn(parts), Array.TrueForAll(parts, part => part.IsStatic))
{
    public Condition[] Parts { get; } = parts;

    public bool IsOr { get; } = isOr;

    /// <summary>Joins the parts, with nested junctions of the same kind flattened.</summary>
    public static Condition Of(IEnumerable<Condition> parts, bool isOr)
    {
        List<Condition> flat = [];
        foreach (Condition part in parts)
        {
            if (part is Junction inner && inner.IsOr == isOr)
                flat.AddRange(inner.Parts);
            else
                flat.Add(part);
        }

        return flat.Count == 1 ? flat[0] : new Junction([.. flat], isOr);
    }

    public override Condition Negate() => Of(Parts.Select(part => part.Negate()), !IsOr);

    private static int[] FreeIn(Condition[] parts)
    {
        IntList slots = new();
        foreach (Condition part in parts)
            slots.AddRange(part.Free);
        slots.SortDistinct();
        return slots.ToArray();
    }
}

/// <summary>"Some binding satisfies the body", or its negation, which is how <c>forall</c> is held.</summary>
/// <param name="scope">Finds the bindings under which the body may hold.</param>
/// <param name="body">The condition on a binding.</param>
/// <param name="isNegated">Whether no binding may satisfy the body.</param>
internal sealed class Existential(Query scope, Condition body, bool isNegated) : Condition([.. body.Free.Except(scope.Variables)], body.IsStatic)
{
    public Query Scope { get; } = scope;

    public Condition Body { get; } = body;

    public bool IsNegated { get; } = isNegated;

    public override Condition Negate() => new Existential(Scope, Body, !IsNegated);
}
