namespace Osp.Testing;

/// <summary>Seeded random PDDL, small enough for <see cref="LiftedBruteForce"/>: carts that move boxes about a yard, under random rules.</summary>
public sealed class RandomPddl
{
    private readonly RandomFormulas _formulas;
    private readonly bool _isAdl;
    private readonly Named[] _objects;

    private RandomPddl(int seed, bool isAdl)
    {
        _isAdl = isAdl;
        _formulas = new RandomFormulas(new Random(seed), isAdl);
        IEnumerable<Named> Some(string type, params int[] counts) => Enumerable.Range(1, _formulas.Pick(counts)).Select(number => new Named($"{type}{number}", type));
        _objects = [RandomActions.Home, .. Some("place", 1, 2, 2, 3), .. Some("cart", 1, 1, 2), .. Some("box", 0, 1, 1, 2)];
    }

    /// <summary>Typed STRIPS with constants, <c>either</c>, equality, negative and disjunctive preconditions, whole costs, positive utilities and a bound.</summary>
    public static PddlSample Strips(int seed) => new RandomPddl(seed, isAdl: false).Make();

    /// <summary>The whole language: quantifiers, conditional effects and costs, derived predicates, goals, decimals, penalties, no bound.</summary>
    public static PddlSample Adl(int seed) => new RandomPddl(seed, isAdl: true).Make();

    private static string Declare(Signature predicate) => $"({string.Join(' ', [predicate.Name, .. predicate.Types.Select((type, index) => $"?p{index} - {type}")])})";

    private PddlSample Make()
    {
        int damage = _formulas.Pick(0, 10, 20, 40);
        string rules = _isAdl && _formulas.Chance(60) ? Rules() : "";
        RandomActions actions = new(_formulas, _isAdl, damage);
        Signature[] basic = [.. RandomFormulas.Fluents, .. RandomFormulas.Statics];
        Signature[] derived = [.. RandomFormulas.Derived.Take(_formulas.DerivedCount)];
        string domain = $"""
            (define (domain yard)
              (:requirements :adl :derived-predicates :action-costs)
              (:types place thing - object cart box - thing)
              (:constants home - place)
              (:predicates {string.Join(' ', basic.Concat(derived).Select(Declare))})
              (:functions (total-cost) - number (toll ?p - place) - number)
              {rules}
              {string.Join("\n  ", Enumerable.Range(0, _formulas.Pick(4, 5, 6, 7)).Select(actions.Action))})
            """;
        ILookup<string, string> atoms = basic.SelectMany(AtomsOf, (predicate, atom) => (predicate.Name, atom)).ToLookup(pair => pair.Name, pair => pair.atom);
        ImmutableArray<string> derivedAtoms = [.. derived.SelectMany(AtomsOf)];
        string? goal = _isAdl && _formulas.Chance(35) ? _formulas.Condition(_objects, depth: 2) : null;
        bool isClassical = goal is not null && _formulas.Chance(30);
        bool isUnbounded = _isAdl && _objects.Length <= 4 && _formulas.Chance(30);
        return new PddlSample(
            domain,
            string.Join(' ', _objects.Skip(1).Select(item => $"{item.Name} - {item.Type}")),
            atoms,
            derivedAtoms,
            Init(atoms, damage),
            string.Join(' ', Of("place").Where(_ => _formulas.Chance(93)).Select(place => $"(= (toll {place}) {_formulas.Pick("1", "2", _isAdl ? "1.5" : "3", "1", "0")})")),
            isClassical ? null : Utilities([.. atoms.SelectMany(group => group), .. atoms["at"], .. derivedAtoms]),
            goal,
            isUnbounded ? null : _formulas.Pick(0m, 2, 3, 3, 4, 4, 5, _isAdl ? 3.349m : 6),
            UsesCosts: _formulas.Chance(65));
    }

    /// <summary>Each predicate reads the earlier ones freely, and itself only as a positive step along a road.</summary>
    private string Rules()
    {
        List<string> rules = [];
        foreach (Signature predicate in RandomFormulas.Derived)
        {
            Named[] scope = [RandomActions.Home, .. predicate.Types.Select((type, index) => new Named($"?p{index}", type))];
            string body = _formulas.Condition(scope, depth: 2);
            string step = predicate.Name == "near" ? $"(exists (?q - place) (and (near ?q) (road ?q ?p0) {_formulas.Condition(scope, depth: 1)}))" : _formulas.Condition(scope, depth: 1);
            rules.AddRange(_formulas.Pick<string[]>([body], [body, step], [$"(or {body} {step})"]).Select(text => $"(:derived {Declare(predicate)} {text})"));
            _formulas.DerivedCount++;
        }

        return string.Join("\n  ", rules);
    }

    private ImmutableSortedSet<string> Init(ILookup<string, string> atoms, int damage)
    {
        HashSet<string> init =
        [
            .. Of("thing").Select(thing => $"(at {thing} {_formulas.Pick(Of("place"))})"),
            .. Of("cart").Select(cart => $"(empty {cart})"),
            .. Of("place").Select(place => $"({_formulas.Pick("lit", "dark", "dark")} {place})"),
            .. atoms["road"].Concat(atoms["heavy"]).Where(_ => _formulas.Chance(60)),
            _formulas.Pick("(dawn)", "(dawn)", "(noon)"),
        ];
        while (_formulas.Chance(damage))
            init.SymmetricExceptWith([_formulas.Pick([.. atoms.SelectMany(group => group)])]);
        return init.ToImmutableSortedSet(StringComparer.Ordinal);
    }

    private ImmutableSortedDictionary<string, decimal> Utilities(string[] atoms) =>
        Enumerable.Range(0, _formulas.Pick(2, 4, 6, 9)).Select(_ => _formulas.Pick(atoms)).Distinct()
            .ToImmutableSortedDictionary(atom => atom, _ => _isAdl && _formulas.Chance(40) ? _formulas.Pick(-4m, -1, -2.5m, 0.3m, 0) : _formulas.Pick(1m, 2, 3, 5, 8), StringComparer.Ordinal);

    private string[] Of(string type) => [.. _objects.Where(item => item.Fits(type)).Select(item => item.Name)];

    private IEnumerable<string> AtomsOf(Signature predicate) => predicate.Types
        .Aggregate((IEnumerable<string>)[predicate.Name], (prefixes, type) => prefixes.SelectMany(_ => Of(type), (prefix, item) => $"{prefix} {item}"))
        .Select(text => $"({text})");
}
