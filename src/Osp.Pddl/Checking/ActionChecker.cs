using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks one action, and flattens its effect tree into literals and costs under their variables and conditions.</summary>
internal sealed class ActionChecker(Vocabulary vocabulary, Reporter reporter)
{
    private static readonly string[] Keywords = [":parameters", ":precondition", ":effect"];

    private readonly FormulaChecker _formulas = new(vocabulary, reporter);
    private readonly ImmutableArray<LiftedEffect>.Builder _effects = ImmutableArray.CreateBuilder<LiftedEffect>();
    private readonly ImmutableArray<LiftedCost>.Builder _costs = ImmutableArray.CreateBuilder<LiftedCost>();

    public LiftedAction? Check(Node action)
    {
        if (action.Arguments.IsEmpty)
        {
            reporter.Expected("'(:action NAME :parameters (...) :precondition ... :effect ...)'", action);
            return null;
        }

        if (TypedList.Name(action.Arguments.First, "an action", reporter) is not { } name || ReadParts(action.Arguments.Rest) is not { } parts)
            return null;

        ImmutableArray<Parameter> parameters = parts.TryGetValue(":parameters", out Node list) ? _formulas.Declare(list.Children) : [];
        Formula precondition = parts.TryGetValue(":precondition", out Node condition) ? _formulas.Condition(condition) : Formula.True;
        if (parts.TryGetValue(":effect", out Node effect))
            Effect(effect, [], Formula.True);
        return new LiftedAction(name, parameters, _formulas.SlotCount, precondition, _effects.ToImmutable(), _costs.ToImmutable(), action.Span);
    }

    private Dictionary<string, Node>? ReadParts(NodeList nodes)
    {
        var parts = new Dictionary<string, Node>();
        for (; !nodes.IsEmpty; nodes = nodes.Rest.Rest)
        {
            Node key = nodes.First;
            if (key.Word is not { } keyword)
                reporter.Report(Catalogue.Malformed, key.Span, $"Expected ':parameters', ':precondition' or ':effect', but found '{key}'. Join several conditions or effects with '(and ...)'.");
            else if (Array.IndexOf(Keywords, keyword) < 0)
                reporter.UnknownKeyword(keyword, key.Span, "an action", Keywords);
            else if (nodes.Rest.IsEmpty || !nodes.Second.IsList)
                reporter.Report(Catalogue.Malformed, key.Span, $"Expected a list in parentheses after '{keyword}'.");
            else if (parts.ContainsKey(keyword))
                reporter.Report(Catalogue.Duplicate, key.Span, $"The action already has '{keyword}'.");
            else
            {
                parts[keyword] = nodes.Second;
                continue;
            }

            return null;
        }

        return parts;
    }

    private void Effect(Node node, ImmutableArray<Parameter> variables, Formula condition)
    {
        switch (node.Head)
        {
            case null when node.IsList && node.Children.IsEmpty:
                break;
            case "and":
                foreach (Node part in node.Arguments)
                    Effect(part, variables, condition);
                break;
            case "forall":
                if (_formulas.Enter(node) is { } more)
                {
                    Effect(node.Arguments.Second, variables.AddRange(more), condition);
                    _formulas.Leave(more);
                }

                break;
            case "when":
                if (reporter.HasArguments(node, 2, "(when CONDITION EFFECT)"))
                {
                    Formula inner = _formulas.Condition(node.Arguments.First);
                    Effect(node.Arguments.Second, variables, ReferenceEquals(condition, Formula.True) ? inner : new Formula.And([condition, inner]));
                }

                break;
            case "not":
                if (reporter.HasArguments(node, 1, "(not FACT)"))
                    Literal(node.Arguments.First, variables, condition, isDelete: true);
                break;
            case "increase" when FormulaChecker.HasListArgument(node) || !vocabulary.Predicates.TryFind("increase", out _):
                Cost(node, variables, condition);
                break;
            default:
                Literal(node, variables, condition, isDelete: false);
                break;
        }
    }

    private void Literal(Node node, ImmutableArray<Parameter> variables, Formula condition, bool isDelete)
    {
        if (_formulas.Atom(node) is not { } atom)
            return;
        if (vocabulary.Predicates[atom.Predicate].Stratum >= 0)
            reporter.Report(Catalogue.DerivedPredicateSet, node.HeadSpan, $"The predicate '{node.Head}' is derived, so no effect can change it.");
        else
            _effects.Add(new LiftedEffect(variables, condition, atom, isDelete));
    }

    private void Cost(Node node, ImmutableArray<Parameter> variables, Formula condition)
    {
        if (!reporter.HasArguments(node, 2, "(increase (total-cost) AMOUNT)"))
            return;

        Node target = node.Arguments.First, amount = node.Arguments.Second;
        if (!Vocabulary.IsTotalCost(target))
        {
            if (_formulas.FunctionTerm(target) is not null)
                reporter.Report(Catalogue.NumericFluent, target.Span, $"Increasing '{target}' is not supported: it belongs to {Extensions.NumericFluents}.");
        }
        else if (!Numbers.LooksNumeric(amount))
        {
            if (_formulas.FunctionTerm(amount) is var (function, arguments))
                _costs.Add(new LiftedCost(variables, condition, 0, function, arguments, node.Span));
        }
        else if (Numbers.Read(amount, reporter) is { } value)
        {
            if (value < 0)
                reporter.Report(Catalogue.NegativeCost, amount.Span, $"An action cannot have the negative cost {amount}.");
            _costs.Add(new LiftedCost(variables, condition, value, -1, [], node.Span));
        }
    }
}
