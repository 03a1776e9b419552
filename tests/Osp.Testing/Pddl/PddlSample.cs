using System.Globalization;

namespace Osp.Testing;

/// <summary>A task as text, with the problem in parts so that a test can edit it by <c>with</c>. Atoms are written as PDDL has them.</summary>
/// <param name="Domain">The domain file.</param>
/// <param name="Objects">The contents of the problem's <c>:objects</c>.</param>
/// <param name="Atoms">Every type-correct atom of each predicate that is not derived.</param>
/// <param name="DerivedAtoms">Every type-correct derived atom.</param>
/// <param name="Init">The atoms true at the start.</param>
/// <param name="FunctionValues">The rest of <c>:init</c>.</param>
/// <param name="Utilities">Null for a classical task.</param>
/// <param name="Goal">The hard goal, if any.</param>
/// <param name="Bound">The budget, if any.</param>
/// <param name="UsesCosts">Whether the problem asks for the cost metric.</param>
public sealed record PddlSample(
    string Domain,
    string Objects,
    ILookup<string, string> Atoms,
    ImmutableArray<string> DerivedAtoms,
    ImmutableSortedSet<string> Init,
    string FunctionValues,
    ImmutableSortedDictionary<string, decimal>? Utilities,
    string? Goal,
    decimal? Bound,
    bool UsesCosts)
{
    /// <summary>The problem file.</summary>
    public string Problem => $"""
        (define (problem sample) (:domain yard)
          (:objects {Objects})
          (:init {string.Join(' ', Init)} {FunctionValues})
          {(Utilities is null ? "" : $"(:utility {string.Join(' ', Utilities.Select(utility => $"(= {utility.Key} {Number(utility.Value)})"))})")}
          {(Goal is null ? "" : $"(:goal {Goal})")}
          {(Bound is { } bound ? $"(:bound {Number(bound)})" : "")}
          {(UsesCosts ? "(:use-cost-metric)" : "")})
        """;

    public override string ToString() => $"{Domain}\n{Problem}";

    internal static string Number(decimal value) => value.ToString(CultureInfo.InvariantCulture);
}
