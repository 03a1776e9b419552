namespace Osp.Pddl.Grounding.Schemas;

/// <summary>A conjunctive query whose answers include every binding that satisfies a condition in some reachable state.</summary>
internal sealed class Query
{
    private const int MaxAlternatives = 64;

    /// <param name="variables">The slots to bind.</param>
    /// <param name="conjuncts">The condition. What is neither an atom nor static is taken as true.</param>
    /// <param name="slotTypes">For each slot of the schema, its entry in <see cref="DomainProgram.TypeSets"/>.</param>
    public Query(int[] variables, Condition[] conjuncts, int[] slotTypes)
    {
        Variables = variables;
        SlotTypes = slotTypes;
        List<Pattern> atoms = [];
        List<Pattern> groundAtoms = [];
        List<Condition> filters = [];
        foreach (Condition conjunct in conjuncts)
        {
            if (conjunct is Pattern { IsNegated: false } atom)
                (atom.Free.Length == 0 ? groundAtoms : atoms).Add(atom);
            else if (conjunct.IsStatic)
                filters.Add(conjunct);
        }

        Atoms = [.. atoms];
        GroundAtoms = [.. groundAtoms];
        Filters = [.. filters];
    }

    public int[] Variables { get; }

    public int[] SlotTypes { get; }

    /// <summary>The atoms to join.</summary>
    public Pattern[] Atoms { get; }

    /// <summary>The atoms with no variable, which the join leaves to its caller.</summary>
    public Pattern[] GroundAtoms { get; }

    /// <summary>Static conditions, each tested as soon as its slots are bound.</summary>
    public Condition[] Filters { get; }

    /// <summary>
    /// Queries whose answers together cover a condition's. Where a variable occurs only inside a disjunction or a quantifier,
    /// that is opened, so that atoms bind the variable and its type is not enumerated.
    /// </summary>
    public static List<Query> Cover(int[] variables, Condition[] conjuncts, int[] slotTypes, CancellationToken cancellation)
    {
        List<Query> queries = [];
        Stack<(int[] Variables, Condition[] Conjuncts)> open = new();
        open.Push((variables, conjuncts));
        while (open.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            (variables, conjuncts) = open.Pop();
            Condition? nested = FindBinder(conjuncts, MaxAlternatives - queries.Count - open.Count);
            if (nested is null)
            {
                queries.Add(new Query(variables, conjuncts, slotTypes));
                continue;
            }

            Condition[] rest = Array.FindAll(conjuncts, conjunct => conjunct != nested);
            if (nested is Existential existential)
            {
                open.Push(([.. variables, .. existential.Scope.Variables], [.. rest, .. existential.Body.Conjuncts]));
                continue;
            }

            foreach (Condition part in ((Junction)nested).Parts)
                open.Push((variables, [.. rest, .. part.Conjuncts]));
        }

        return queries;
    }

    private static Condition? FindBinder(Condition[] conjuncts, int room)
    {
        HashSet<int>? bound = null;
        foreach (Condition conjunct in conjuncts)
        {
            if (conjunct is not Existential { IsNegated: false } && !(conjunct is Junction junction && junction.Parts.Length <= room))
                continue;
            bound ??= [.. conjuncts.OfType<Pattern>().Where(atom => !atom.IsNegated).SelectMany(atom => atom.Free)];
            if (!bound.IsSupersetOf(conjunct.Free) && HasAtom(conjunct))
                return conjunct;
        }

        return null;
    }

    private static bool HasAtom(Condition condition) => condition switch
    {
        Pattern atom => !atom.IsNegated,
        Junction junction => Array.Exists(junction.Parts, HasAtom),
        Existential existential => !existential.IsNegated,
        _ => false,
    };
}
