using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Pddl.Numerics;

/// <summary>Says what became of each fluent and each limit, and why.</summary>
internal sealed class FluentDescriber(TermTable terms, string?[] fieldReasons, FieldEncoder fields, ResourceEncoder[] resources)
{
    private readonly ILookup<int, int> _resourcesOf =
        resources.SelectMany((resource, index) => resource.Level.Summands.Select(summand => (summand.Term, index))).ToLookup(pair => pair.Term, pair => pair.index);

    public ImmutableArray<FluentUse> Describe() =>
    [
        .. Enumerable.Range(0, terms.Count)
            .Where(term => terms[term].Kind == TermKind.Fluent || (terms[term].Kind == TermKind.Static && _resourcesOf.Contains(term)))
            .Select(Describe),
    ];

    private static string Range(Fluent field)
    {
        string? least = field.Least == -OspTask.MaxMagnitude ? null : Fractions.Format(new Rational(field.Least, field.Denominator));
        string? most = field.Most == OspTask.MaxMagnitude ? null : Fractions.Format(new Rational(field.Most, field.Denominator));
        return (least, most) switch
        {
            (null, null) => "with no known limits",
            (null, _) => $"up to {most}",
            (_, null) => $"from {least} up",
            _ => $"from {least} to {most}",
        };
    }

    private FluentUse Describe(int term)
    {
        (FluentRole role, string predicate) = Explain(term);
        GroundName name = terms.NameOf(term);
        return new FluentUse(terms[term].Atom, name, role, fields.IndexOf(term), [.. _resourcesOf[term]], terms[term].Worth, terms[term].HasValue < 0, $"{name} {predicate}.");
    }

    private (FluentRole, string) Explain(int term)
    {
        if (fieldReasons[term] is { } reason)
            return (FluentRole.Field, $"is part of the state, {Range(fields.Fluents[fields.IndexOf(term)])}. It is no budget, because {reason}");
        if (terms[term].Kind == TermKind.Static)
            return (FluentRole.Limit, $"is the limit of {resources[_resourcesOf[term].First()].Resource.Name}");
        if (!_resourcesOf.Contains(term))
        {
            return terms[term].Worth.Sign != 0 ? (FluentRole.Metric, "only counts towards the metric, so each action is charged for its change")
                : terms[term].Atom.Symbol == Lifted.LiftedFunction.TotalCost ? (FluentRole.Unread, "is the plan's cost, and no condition that matters reads it")
                : (FluentRole.Unread, "is left out, because nothing that matters reads it");
        }

        ResourceEncoder resource = resources[_resourcesOf[term].First()];
        string[] others = [.. resource.Level.Summands.Where(summand => summand.Term != term && terms[summand.Term].Kind != TermKind.Static).Select(summand => terms.NameOf(summand.Term).ToString())];
        string with = others.Length == 0 ? "" : $", together with {string.Join(" and ", others.Take(3))}{(others.Length > 3 ? " and others" : "")}";
        string better = Array.Find(resource.Level.Summands, summand => summand.Term == term).Factor.Sign > 0 ? "more" : "less";
        return _resourcesOf[term].All(index => resources[index].IsBudget)
            ? (FluentRole.Budget, $"is a budget{with}: it only runs towards its limit")
            : (FluentRole.Resource, $"is a resource{with}: {better} is never worse. It is no budget, because an action can move it away from its limit or set it");
    }
}
