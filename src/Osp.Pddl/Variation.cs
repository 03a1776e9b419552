using Osp.Pddl.Lifted;

namespace Osp.Pddl;

/// <summary>Turns what a user declares to vary, in a project file or at run time, into the translator's options.</summary>
internal static class Variation
{
    /// <summary>Stands for every predicate that can vary.</summary>
    public const string All = "*";

    public static TranslateOptions Options(LiftedDomain domain, Limits limits, IEnumerable<string> start, IEnumerable<string> utilities) => new()
    {
        Limits = limits,
        VaryingPredicates = Expand(start, domain.Predicates.Where(predicate => predicate.Stratum < 0)),
        UtilityPredicates = Expand(utilities, domain.Predicates),
        MayForbidActions = true,
    };

    private static ImmutableArray<string> Expand(IEnumerable<string> names, IEnumerable<LiftedPredicate> predicates) =>
        [.. names.SelectMany(name => name == All ? predicates.Select(predicate => predicate.Name) : [name])];
}
