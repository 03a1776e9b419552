using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl.Checking;

/// <summary>Checks a domain. After errors the result has what could be understood, which is enough to check a problem against.</summary>
internal sealed class DomainChecker(Reporter reporter, Limits limits)
{
    // Each carries the preconditions of those before it.
    private const int MaxNamesakes = 100;

    private static readonly string[] Keywords = [":predicates", ":types", ":constants", ":functions", ":derived", ":action"];

    public LiftedDomain Check(Definition definition)
    {
        var sections = new Sections(definition, Keywords, reporter);
        var domain = new LiftedDomain(definition.Header.Name, TypeHierarchy.Read(sections.All(":types"), limits, reporter), [], [], [], [], [], definition.NameSpan);
        var vocabulary = new Vocabulary(domain, reporter) { MayBorrow = true };
        vocabulary.DeclareObjects(sections.All(":constants"));
        foreach (Node section in sections.All(":predicates"))
        {
            foreach (Node predicate in section.Arguments)
                DeclarePredicate(predicate, vocabulary);
        }

        foreach (TypedGroup group in sections.All(":functions").SelectMany(section => TypedList.Read(section.Arguments, reporter)))
            DeclareFunctions(group, vocabulary);

        ImmutableArray<LiftedRule> rules = [.. sections.All(":derived").Select(rule => CheckRule(rule, vocabulary)).OfType<LiftedRule>()];
        Stratifier.Assign(rules, vocabulary.Predicates, reporter);
        ImmutableArray<LiftedAction> actions = CheckActions(sections.All(":action"), vocabulary);
        return domain with
        {
            Constants = vocabulary.Objects.ToImmutable(),
            Predicates = vocabulary.Predicates.ToImmutable(),
            Functions = vocabulary.Functions.ToImmutable(),
            Actions = actions,
            Rules = rules,
            Borrowed = vocabulary.Borrowed,
        };
    }

    private void DeclarePredicate(Node node, Vocabulary vocabulary)
    {
        if (ReadSignature(node, "a predicate", vocabulary) is not var (name, parameters))
            return;
        if (FormulaChecker.IsConnective(name))
            reporter.Report(Catalogue.Malformed, node.HeadSpan, $"'{name}' is a keyword of PDDL, and cannot name a predicate.");
        else if (!vocabulary.Predicates.TryFind(name, out int known))
            vocabulary.Predicates.Add(name, new LiftedPredicate(name, parameters, -1, node.Span));
        else if (!SameTypes(vocabulary.Predicates[known].Parameters, parameters))
            ReportDuplicate("predicate", node.Children.First, vocabulary.Predicates[known].Span);
    }

    private void DeclareFunctions(TypedGroup group, Vocabulary vocabulary)
    {
        if (group.Types.Find(type => type.Name is not ("number" or "int" or "integer" or "float" or "real")) is { Name: not null } other)
            reporter.Report(Catalogue.UnsupportedExtension, other.Span, $"A function of type '{other.Name}' is not supported: it belongs to object fluents. A function's type is 'number'.");

        foreach (Node node in group.Items)
        {
            if (Vocabulary.IsTotalCost(node) || ReadSignature(node, "a function", vocabulary) is not var (name, parameters))
                continue;
            if (name == Vocabulary.TotalCost)
                reporter.Report(Catalogue.WrongArity, node.Span, "The function 'total-cost' takes no arguments.");
            else if (!vocabulary.Functions.TryFind(name, out int known))
                vocabulary.Functions.Add(name, new LiftedFunction(name, parameters, node.Span));
            else if (!SameTypes(vocabulary.Functions[known].Parameters, parameters))
                ReportDuplicate("function", node.Children.First, vocabulary.Functions[known].Span);
        }
    }

    /// <summary>The names of the parameters mean nothing here, so they may repeat.</summary>
    private (string Name, ImmutableArray<Parameter> Parameters)? ReadSignature(Node node, string what, Vocabulary vocabulary)
    {
        if (node.Head is null)
            reporter.Expected($"{what} such as '(name ?x - type)'", node);
        else if (!(node.Head[0] == ':' && reporter.Refuse(node.Head, node.HeadSpan)) && TypedList.Name(node.Children.First, what, reporter) is { } name)
            return (name, [.. vocabulary.ReadVariables(node.Arguments, 0).Select(declared => declared.Variable)]);
        return null;
    }

    private static bool SameTypes(ImmutableArray<Parameter> first, ImmutableArray<Parameter> second) =>
        first.Length == second.Length && first.All(parameter => parameter.Types.SequenceEqual(second[parameter.Slot].Types));

    private LiftedRule? CheckRule(Node rule, Vocabulary vocabulary)
    {
        if (!reporter.HasArguments(rule, 2, "(:derived (predicate ?x - type) CONDITION)"))
            return null;

        Node head = rule.Arguments.First;
        if (head.Head is not { } name)
        {
            reporter.Expected("a predicate such as '(name ?x - type)'", head);
            return null;
        }

        if (name == "not")
        {
            reporter.Report(Catalogue.NegatedRuleHead, head.Span, "A rule cannot derive a negation: a derived fact is false wherever no rule makes it true. Derive the fact from the opposite condition.");
            return null;
        }

        var formulas = new FormulaChecker(vocabulary, reporter);
        ImmutableArray<Parameter> parameters = formulas.Declare(head.Arguments);
        Formula body = formulas.Condition(rule.Arguments.Second);
        if (!vocabulary.Predicates.TryFind(name, out int predicate))
            reporter.Undeclared(Catalogue.UndeclaredPredicate, "predicate", head.HeadSpan, name, vocabulary.Predicates.Names);
        else if (vocabulary.Predicates[predicate].Parameters.Length is var arity && arity != parameters.Length)
            reporter.Report(Catalogue.WrongArity, head.Span, $"The predicate '{name}' takes {Reporter.Arguments(arity)}, not {parameters.Length}.");
        else
            return new LiftedRule(predicate, parameters, formulas.SlotCount, body, rule.Span);
        return null;
    }

    private ImmutableArray<LiftedAction> CheckActions(List<Node> nodes, Vocabulary vocabulary)
    {
        var actions = ImmutableArray.CreateBuilder<LiftedAction>();
        Dictionary<string, List<LiftedAction>> byName = [];
        foreach (Node node in nodes)
        {
            if (new ActionChecker(vocabulary, reporter).Check(node) is not { } action)
                continue;
            if (!byName.TryGetValue(action.Name, out List<LiftedAction>? earlier))
                byName[action.Name] = earlier = [];
            else if (earlier.Count < MaxNamesakes)
                reporter.Report(Catalogue.SharedActionName, node.Arguments.First.Span, reporter.IsFull(Catalogue.SharedActionName) ? "" : $"The action '{action.Name}' is already defined on line {earlier[0].Span.Position.Line}. A plan step means the first action of that name that applies.");
            else
            {
                reporter.Report(Catalogue.Duplicate, node.Arguments.First.Span, $"More than {MaxNamesakes} actions are named '{action.Name}'. Give them names of their own.");
                continue;
            }

            actions.Add(earlier.Aggregate(action, Namesakes.GiveWay));
            earlier.Add(action);
        }

        return actions.ToImmutable();
    }

    private void ReportDuplicate(string what, Node name, SourceSpan first) =>
        reporter.Report(Catalogue.Duplicate, name.Span, reporter.IsFull(Catalogue.Duplicate) ? "" : $"The {what} '{name}' is already defined on line {first.Position.Line}.");
}
