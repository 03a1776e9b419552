using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks one action, and flattens its effect tree into literals, costs and updates under their variables and conditions.</summary>
internal sealed class ActionChecker(Vocabulary vocabulary, Reporter reporter)
{
    private static readonly string[] Keywords = [":parameters", ":precondition", ":effect"];

    private readonly FormulaChecker _formulas = new(vocabulary, reporter);
    private readonly ImmutableArray<LiftedEffect>.Builder _effects = ImmutableArray.CreateBuilder<LiftedEffect>();
    private readonly ImmutableArray<LiftedCost>.Builder _costs = ImmutableArray.CreateBuilder<LiftedCost>();
    private readonly ImmutableArray<LiftedUpdate>.Builder _updates = ImmutableArray.CreateBuilder<LiftedUpdate>();
    private readonly Dictionary<GroundAtom, LiftedUpdate> _certainUpdates = [];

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
        PreferenceChecker preferences = new(_formulas, reporter);
        Formula precondition = parts.TryGetValue(":precondition", out Node condition) ? preferences.HardPart(condition) : Formula.True;
        if (parts.TryGetValue(":effect", out Node effect))
            Effect(effect, [], Formula.True);
        return new LiftedAction(name, parameters, _formulas.SlotCount, precondition, _effects.ToImmutable(), _costs.ToImmutable(), action.Span)
        {
            Updates = _updates.ToImmutable(),
            Preferences = preferences.Found,
        };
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
            case { } word when LiftedUpdate.Keywords.IndexOf(word) is >= 0 and var kind && (FormulaChecker.HasListArgument(node) || !vocabulary.Predicates.TryFind(word, out _)):
                Update(node, (UpdateKind)kind, variables, condition);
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

    private void Update(Node node, UpdateKind kind, ImmutableArray<Parameter> variables, Formula condition)
    {
        if (!reporter.HasArguments(node, 2, $"({node.Head} (function argument ...) AMOUNT)")
            || (_formulas.Quantities.Call(node.Arguments.First), _formulas.Quantities.Read(node.Arguments.Second)) is not ({ } target, { } amount))
        {
            return;
        }

        if (target.Function != LiftedFunction.TotalCost)
            Add(new LiftedUpdate(variables, condition, kind, target, amount, node.Span));
        else if (kind != UpdateKind.Increase)
            reporter.Report(Catalogue.NumericFluent, node.HeadSpan, $"'{node.Head}' of total-cost is not supported: a cost can only be increased. Use a fluent of another name, and put that in ':metric'.");
        else if (amount is Quantity.Number { Value: < 0 })
            reporter.Report(Catalogue.NegativeCost, node.Arguments.Second.Span, $"An action cannot have the negative cost {node.Arguments.Second}.");
        else if (amount is Quantity.Number number)
            _costs.Add(new LiftedCost(variables, condition, number.Value, -1, [], node.Span));
        else if (amount is Quantity.Call { Function: >= 0 } call)
            _costs.Add(new LiftedCost(variables, condition, 0, call.Function, call.Arguments, node.Span));
        else
            _updates.Add(new LiftedUpdate(variables, condition, kind, target, amount, node.Span));
    }

    private void Add(LiftedUpdate update)
    {
        _updates.Add(update);
        if (!update.Variables.IsEmpty || !ReferenceEquals(update.Condition, Formula.True))
            return;
        GroundAtom key = new(update.Target.Function, [.. update.Target.Arguments.Select(term => term.IsVariable ? ~term.Index : term.Index)]);
        if (_certainUpdates.TryGetValue(key, out LiftedUpdate? other) && !(other.IsAdditive && update.IsAdditive))
            reporter.Report(Catalogue.ConflictingUpdates, update.Span, $"The action already changes this value of '{vocabulary.Functions[key.Symbol].Name}'. Only increases and decreases of one fluent add up.");
        _certainUpdates[key] = update;
    }
}
