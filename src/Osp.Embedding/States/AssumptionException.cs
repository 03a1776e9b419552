namespace OspCompiled;

/// <summary>
/// A start state, a utility, a weight, a cost or a goal is outside what the problem was grounded for, so the answer could not be trusted.
/// The message names the facts, and what to declare so that they may vary.
/// </summary>
public sealed class AssumptionException : InvalidOperationException
{
    private const int MostNamed = 8;

    private AssumptionException(string message, params ImmutableArray<Atom> atoms)
        : base(message) => Atoms = atoms;

    /// <summary>The facts at fault.</summary>
    public ImmutableArray<Atom> Atoms { get; }

    internal static AssumptionException Constant(Atom atom, bool assumed) => new(
        $"{atom} is {(assumed ? "false" : "true")} in the start state, but the problem was grounded taking it to be {(assumed ? "always" : "never")} true. {Declare(atom, "VaryStart")}", atom);

    internal static AssumptionException Exclusive(Atom first, Atom second) => new(
        $"{first} and {second} are both true in the start state, but the problem was grounded taking at most one of them to be. Set one to false.", first, second);

    internal static AssumptionException NoneOf(ImmutableArray<Atom> atoms) => new(
        $"None of {string.Join(", ", atoms.Take(MostNamed))}{(atoms.Length > MostNamed ? ", ..." : "")} is true in the start state, "
            + $"but the problem was grounded taking one of them always to be. Set one to true. {Declare(atoms[0], "VaryStart")}",
        atoms);

    internal static AssumptionException Utility(Atom atom, bool isPenalty) => new(
        $"{atom} cannot have a {(isPenalty ? "negative" : "positive")} utility: the problem was grounded without the actions that only serve to make it {(isPenalty ? "false" : "true")}. {Declare(atom, "VaryUtilities")}", atom);

    internal static AssumptionException Goal(Atom atom, bool value) => new(
        $"{atom} cannot be required to be {(value ? "true" : "false")}: the problem was grounded without the actions that only serve to make it so. {Declare(atom, "VaryUtilities")}", atom);

    internal static AssumptionException NegatedPosition(Atom atom) => new(
        $"{atom} cannot be required to be false: it is one of several alternatives, such as the places of one thing. Require another of them, or a derived fact that says this one is false.", atom);

    internal static AssumptionException HopelessGoal() => new(
        "The goal cannot be cleared: it never holds, so the problem was grounded without its actions. To allow this, set the item metadata OspVaryUtilities of the PDDL file, or GroundingOptions.VaryUtilities.");

    internal static AssumptionException NothingChanges(ImmutableArray<Atom> atoms) => new(
        $"The goal on {string.Join(", ", atoms.Take(MostNamed))} never holds, and cannot be searched for: the problem was grounded with no fact that changes.", atoms);

    internal static AssumptionException Number(FluentTerm term, string why) => new(
        $"{term} cannot start with this value: {why}. Give it the value in the PDDL, or with a builder.");

    internal static AssumptionException Weight(string preference, string why) => new($"The preference '{preference}' cannot have this weight: {why}. Give it the weight in the PDDL, or with a builder.");

    internal static AssumptionException Numeric(string what, string why) => new($"This problem cannot {what}: {why}.");

    private static string Declare(Atom atom, string setting) =>
        $"To allow this, add '{atom.Predicate}' to the item metadata Osp{setting} of the PDDL file, or to GroundingOptions.{setting}.";
}
