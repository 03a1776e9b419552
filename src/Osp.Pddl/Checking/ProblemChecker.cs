using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks a problem against its domain.</summary>
internal sealed class ProblemChecker(LiftedDomain domain, Reporter reporter)
{
    /// <summary><c>:length</c> is a hint to the planners of 1998, and does not change the task.</summary>
    private static readonly string[] Keywords = [":init", ":domain", ":objects", ":goal", ":utility", ":bound", ":metric", ":use-cost-metric", ":length"];

    private readonly Vocabulary _vocabulary = new(domain, reporter);

    public LiftedProblem Check(Definition definition)
    {
        var sections = new Sections(definition, Keywords, reporter);
        CheckDomainName(sections.AtMostOne(":domain"));
        _vocabulary.DeclareObjects(sections.All(":objects"));

        var facts = new FactChecker(domain, _vocabulary, reporter);
        foreach (Node section in sections.All(":init"))
            facts.ReadInit(section.Arguments);
        foreach (Node section in sections.All(":utility"))
            facts.ReadUtilities(section.Arguments);

        Node? goal = sections.AtMostOne(":goal") is { Arguments.IsEmpty: false } stated ? stated : null, bound = sections.AtMostOne(":bound");
        bool hasUtility = sections.All(":utility").Count > 0;
        var problem = new LiftedProblem(
            definition.Header.Name,
            domain,
            _vocabulary.Objects.ToImmutable(),
            facts.Init,
            facts.FunctionValues,
            facts.Utilities,
            goal is null ? null : CheckGoal(goal.Value),
            bound is null ? null : CheckBound(bound.Value),
            CheckMetric(sections, definition),
            IsClassical: goal is not null && !hasUtility,
            definition.NameSpan);

        if (goal is null && !hasUtility)
            reporter.Report(Catalogue.NothingToAchieve, problem.Span, "The problem has neither ':goal' nor ':utility', so the empty plan is optimal.");
        if (problem.IsClassical && bound is not null)
            reporter.Report(Catalogue.BoundedGoalWithoutUtility, goal!.Value.HeadSpan, "The problem has a bound and no ':utility', so all of the goal must be reached within the bound. To get as much of it as the bound allows, give its facts utilities instead.");
        return problem;
    }

    private void CheckDomainName(Node? section)
    {
        if (section is not { } node || !reporter.HasArguments(node, 1, "(:domain NAME)"))
            return;

        Node name = node.Arguments.First;
        if (name.IsList)
            reporter.Expected("the name of a domain", name);
        else if (name.Word != domain.Name)
            reporter.Report(Catalogue.OtherDomain, name.Span, $"The problem names the domain '{name}', but is read with '{domain.Name}'.");
    }

    private LiftedGoal? CheckGoal(Node section)
    {
        if (!reporter.HasArguments(section, 1, "(:goal (and CONDITION ...))"))
            return null;
        var formulas = new FormulaChecker(_vocabulary, reporter);
        Formula condition = formulas.Condition(section.Arguments.First);
        return new LiftedGoal(condition, formulas.SlotCount, section.Span);
    }

    private decimal? CheckBound(Node section)
    {
        decimal? bound = reporter.HasArguments(section, 1, "(:bound NUMBER)") ? Numbers.Read(section.Arguments.First, reporter) : null;
        if (bound < 0)
            reporter.Report(Catalogue.NegativeBound, section.Arguments.First.Span, $"The bound cannot be negative, but is {section.Arguments.First}.");
        return bound;
    }

    /// <summary>Whether actions cost what they add to the total cost.</summary>
    private bool CheckMetric(Sections sections, Definition definition)
    {
        Node? metric = sections.AtMostOne(":metric"), flag = sections.AtMostOne(":use-cost-metric");
        if (flag is not null)
            reporter.HasArguments(flag.Value, 0, "(:use-cost-metric)");
        if (metric is { } node && reporter.HasArguments(node, 2, "(:metric minimize (total-cost))")
            && !(node.Arguments.First.Word == "minimize" && Vocabulary.IsTotalCost(node.Arguments.Second)))
        {
            reporter.Report(Catalogue.UnsupportedMetric, node.Span, $"The metric '{node.Arguments.First} {node.Arguments.Second}' is not supported. The only metric is '(:metric minimize (total-cost))'; put rewards under ':utility'.");
            return true;
        }

        bool hasCosts = domain.Actions.Any(action => !action.Costs.IsEmpty);
        if ((metric ?? flag) is not { } request)
        {
            if (hasCosts)
                reporter.Report(Catalogue.CostsIgnored, definition.NameSpan, "The domain gives actions costs, but the problem has neither '(:use-cost-metric)' nor '(:metric minimize (total-cost))', so every action costs 1.");
            return false;
        }

        if (!hasCosts && !domain.Actions.IsEmpty && !reporter.HasErrors)
            reporter.Report(Catalogue.AllActionsFree, request.HeadSpan, $"No action increases total-cost, so with '{request.Head}' every action is free. Without it, each costs 1.");
        return true;
    }
}
