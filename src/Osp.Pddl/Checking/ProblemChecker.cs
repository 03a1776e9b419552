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
        foreach (BorrowedObject item in _vocabulary.Borrowed)
            ReportMissing(item);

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
            UsesCosts: false,
            IsClassical: false,
            definition.NameSpan)
        {
            FormulaUtilities = facts.FormulaUtilities,
            InitialCost = facts.InitialCost,
        };

        Node? metric = sections.AtMostOne(":metric");
        problem = problem with { Metric = metric is null ? null : CheckMetric(metric.Value, problem) };
        bool hasObjective = metric is not null && problem.Metric is not { IsPlainCost: true };
        problem = problem with { UsesCosts = CheckCosts(problem, metric, sections.AtMostOne(":use-cost-metric")), IsClassical = goal is not null && !hasUtility && !hasObjective };

        if (hasUtility && problem.Metric is { IsPlainCost: false })
            reporter.Report(Catalogue.TwoObjectives, metric!.Value.HeadSpan, "The problem has both ':utility' and a metric, which are two objectives. Write the utilities as preferences in the metric, or leave the metric out.");
        if (!hasObjective && problem.Goal is { Preferences.IsEmpty: false })
            reporter.Report(Catalogue.PreferencesIgnored, goal!.Value.HeadSpan, "The goal has preferences, but no metric reads '(is-violated NAME)', so they have no effect.");
        if (goal is null && !hasUtility && !hasObjective)
            reporter.Report(Catalogue.NothingToAchieve, problem.Span, "The problem has neither ':goal' nor ':utility', so the empty plan is optimal.");
        if (problem.IsClassical && bound is not null)
            reporter.Report(Catalogue.BoundedGoalWithoutUtility, goal!.Value.HeadSpan, "The problem has a bound and no ':utility', so all of the goal must be reached within the bound. To get as much of it as the bound allows, give its facts utilities instead.");
        return problem;
    }

    private void ReportMissing(BorrowedObject item)
    {
        string name = domain.Constants[item.Constant].Name;
        if (item.Suggestion.Length > 0)
            reporter.Report(Catalogue.UndeclaredObject, item.Span, $"The object '{name}' is not declared.{item.Suggestion}");
        else
            reporter.Undeclared(Catalogue.UndeclaredObject, "object", item.Span, name, _vocabulary.Objects.Names.Where(other => other != name));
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
        PreferenceChecker preferences = new(formulas, reporter);
        Formula condition = preferences.HardPart(section.Arguments.First);
        return new LiftedGoal(condition, formulas.SlotCount, section.Span) { Preferences = preferences.Found };
    }

    private decimal? CheckBound(Node section)
    {
        decimal? bound = reporter.HasArguments(section, 1, "(:bound NUMBER)") ? Numbers.Read(section.Arguments.First, reporter) : null;
        if (bound < 0)
            reporter.Report(Catalogue.NegativeBound, section.Arguments.First.Span, $"The bound cannot be negative, but is {section.Arguments.First}.");
        return bound;
    }

    private LiftedMetric? CheckMetric(Node section, LiftedProblem problem)
    {
        if (!reporter.HasArguments(section, 2, "(:metric minimize EXPRESSION)"))
            return null;
        Node sense = section.Arguments.First;
        if (sense.Word is not ("minimize" or "maximize"))
        {
            reporter.Expected("'minimize' or 'maximize'", sense);
            return null;
        }

        QuantityChecker quantities = new(new FormulaChecker(_vocabulary, reporter), _vocabulary, reporter)
        {
            Preferences = [.. problem.Preferences.Select(preference => preference.Name)],
            HasOwnTime = _vocabulary.Functions.TryFind("total-time", out int time) && Mentions.Changed(domain).Contains(time),
        };
        return quantities.Read(section.Arguments.Second) is { } value ? new LiftedMetric(sense.Word == "maximize", value, section.Span) : null;
    }

    /// <summary>Whether actions cost what they add to the total cost.</summary>
    private bool CheckCosts(LiftedProblem problem, Node? metric, Node? flag)
    {
        if (flag is not null)
            reporter.HasArguments(flag.Value, 0, "(:use-cost-metric)");
        bool hasCosts = domain.Actions.Any(action => action.HasCosts);
        bool metricReadsCost = problem.Metric is { } read && Mentions.Functions(read.Value).Contains(LiftedFunction.TotalCost);
        if ((metricReadsCost ? metric : flag) is { } request)
        {
            if (!hasCosts && !domain.Actions.IsEmpty && !reporter.HasErrors && problem.Metric is not { IsPlainCost: false })
                reporter.Report(Catalogue.AllActionsFree, request.HeadSpan, $"No action increases total-cost, so with '{request.Head}' every action is free. Without it, each costs 1.");
            return true;
        }

        if (Mentions.StateReadsCost(problem))
            return true;
        if (hasCosts && (metric is null || problem.Metric is not null))
            reporter.Report(Catalogue.CostsIgnored, problem.Span, "The domain gives actions costs, but the problem has neither '(:use-cost-metric)' nor '(:metric minimize (total-cost))', so every action costs 1.");
        return false;
    }
}
