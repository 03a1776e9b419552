namespace Osp.Testing;

/// <summary>An object or a variable that a formula may mention.</summary>
internal sealed record Named(string Name, string Type)
{
    public bool Fits(string type) => type == Type || (type == "thing" && Type is "cart" or "box");
}

internal sealed record Signature(string Name, params string[] Types);

/// <summary>Random well-typed atoms and conditions over the vocabulary of <see cref="RandomPddl"/>.</summary>
internal sealed class RandomFormulas(Random random, bool isAdl)
{
    public static readonly Signature[] Fluents =
    [
        new("at", "thing", "place"), new("in", "box", "cart"), new("empty", "cart"), new("lit", "place"), new("dark", "place"),
        new("tagged", "thing"), new("dawn"), new("noon"), new("dusk"), new("alarm"),
    ];

    public static readonly Signature[] Statics = [new("road", "place", "place"), new("heavy", "thing")];

    /// <summary>By rising stratum.</summary>
    public static readonly Signature[] Derived = [new("near", "place"), new("ready", "thing"), new("calm")];

    private static readonly string[] Types = ["place", "place", "thing", "cart", "box"];

    private int _variables;

    /// <summary>How many of <see cref="Derived"/> conditions may read.</summary>
    public int DerivedCount { get; set; }

    public bool Chance(int percent) => random.Next(100) < percent;

    public T Pick<T>(params IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public Named NewVariable() => new($"?v{_variables++}", Pick(Types));

    /// <summary>The scope must hold a place.</summary>
    public string Atom(IEnumerable<Signature> predicates, IReadOnlyList<Named> scope)
    {
        Signature[] possible = [.. predicates.Where(predicate => predicate.Types.All(type => scope.Any(term => term.Fits(type))))];

        // Prefer the newest variable, or most quantifiers would bind nothing.
        Signature[] mentioning = [.. possible.Where(predicate => predicate.Types.Any(scope[^1].Fits))];
        Signature chosen = Pick(mentioning.Length > 0 && Chance(60) ? mentioning : possible);
        IEnumerable<string> arguments = chosen.Types.Select(type => scope[^1].Fits(type) && Chance(50) ? scope[^1].Name : Pick([.. scope.Where(term => term.Fits(type))]).Name);
        return $"({string.Join(' ', [chosen.Name, .. arguments])})";
    }

    public string Change(IReadOnlyList<Named> scope) => Negated(Atom(Fluents, scope), 45);

    /// <summary>A literal or, for STRIPS with a depth, a disjunction of them; for ADL any formula.</summary>
    public string Condition(IReadOnlyList<Named> scope, int depth)
    {
        if (depth == 0 || Chance(isAdl ? 25 : 80))
        {
            return Chance(10)
                ? Negated($"(= {Pick(scope).Name} {Pick(scope).Name})", 70)
                : Negated(Atom([.. Fluents, .. Statics, .. Derived.Take(DerivedCount), .. Derived.Take(DerivedCount)], scope), 40);
        }

        string Parts(IReadOnlyList<Named> inner, int count) => string.Join(' ', Enumerable.Range(0, count).Select(_ => Condition(inner, isAdl ? depth - 1 : 0)));
        string kind = isAdl ? Pick("and", "or", "or", "not", "imply", "exists", "forall", "wide") : "or";
        if (kind is "exists" or "forall")
        {
            Named[] bound = [.. Enumerable.Range(0, Pick(1, 1, 1, 2, 4)).Select(_ => NewVariable())];
            string body = string.Join(' ', bound.Select((_, index) => Condition([.. scope, .. bound.Take(index + 1)], index == 0 ? depth - 1 : 0)));
            return $"({kind} ({Declare(bound)}) ({Pick("and", "or")} {body}))";
        }

        // Enough disjunctions that splitting on all of them would be too much.
        if (kind == "wide")
            return $"(and {string.Join(' ', Enumerable.Range(0, 4).Select(_ => $"(or {string.Join(' ', Enumerable.Range(0, 3).Select(_ => Negated(Atom(Fluents, scope), 60)))})"))})";
        return $"({kind} {Parts(scope, kind switch { "not" => 1, "imply" => 2, _ => Pick(2, 2, 3) })})";
    }

    public string Declare(IEnumerable<Named> variables) =>
        string.Join(' ', variables.Select(variable => $"{variable.Name} - {(variable.Type == "thing" && Chance(30) ? "(either cart box)" : variable.Type)}"));

    private string Negated(string formula, int percent) => Chance(percent) ? $"(not {formula})" : formula;
}
