using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks the ground facts and values under <c>:init</c> and <c>:utility</c>.</summary>
internal sealed class FactChecker(LiftedDomain domain, Vocabulary vocabulary, Reporter reporter)
{
    private readonly FormulaChecker _formulas = new(vocabulary, reporter);
    private readonly HashSet<int> _costFunctions = CostFunctions(domain);
    private readonly Dictionary<GroundAtom, bool> _truth = [];
    private readonly Dictionary<GroundAtom, int> _valueIndex = [], _utilityIndex = [];
    private readonly List<GroundAtom> _init = [];
    private readonly List<AtomValue> _values = [], _utilities = [];
    private readonly List<FormulaUtility> _formulaUtilities = [];
    private readonly HashSet<string> _unknownFunctions = [];
    private decimal? _initialCost;

    public ImmutableArray<GroundAtom> Init => [.. _init];

    public ImmutableArray<AtomValue> FunctionValues => [.. _values];

    public ImmutableArray<AtomValue> Utilities => [.. _utilities];

    public ImmutableArray<FormulaUtility> FormulaUtilities => [.. _formulaUtilities];

    public decimal InitialCost => _initialCost ?? 0;

    /// <summary>The functions that never change and that an action has as its cost.</summary>
    public static HashSet<int> CostFunctions(LiftedDomain domain) =>
        [.. domain.Actions.SelectMany(action => action.Costs).Select(cost => cost.Function).Where(function => function >= 0).Except(Mentions.Changed(domain))];

    public void ReadInit(NodeList entries)
    {
        foreach (Node entry in entries)
        {
            switch (entry.Head)
            {
                case "and":
                    ReadInit(entry.Arguments);
                    break;
                case "=":
                    if (reporter.HasArguments(entry, 2, "(= (function argument ...) NUMBER)"))
                        ReadValue(entry);
                    break;
                case "not":
                    if (reporter.HasArguments(entry, 1, "(not FACT)"))
                        ReadLiteral(entry.Arguments.First, isTrue: false);
                    break;
                default:
                    ReadLiteral(entry, isTrue: true);
                    break;
            }
        }
    }

    public void ReadUtilities(NodeList entries)
    {
        const string Shape = "(= (predicate argument ...) NUMBER)";
        foreach (Node entry in entries)
        {
            if (entry.Head == "and")
                ReadUtilities(entry.Arguments);
            else if (entry.Head != "=")
                reporter.Expected($"a utility such as '{Shape}'", entry);
            else if (reporter.HasArguments(entry, 2, Shape))
                ReadUtility(entry);
        }
    }

    public static GroundAtom Ground(int symbol, ImmutableArray<Term> terms) => new(symbol, ImmutableArray.CreateRange(terms, term => term.Index));

    private void ReadLiteral(Node node, bool isTrue)
    {
        if (_formulas.Atom(node) is not { } atom)
            return;

        GroundAtom fact = Ground(atom.Predicate, atom.Arguments);
        if (domain.Predicates[atom.Predicate].Stratum >= 0)
        {
            reporter.Report(Catalogue.DerivedPredicateSet, node.HeadSpan, $"The predicate '{node.Head}' is derived, so ':init' cannot set it.");
        }
        else if (!_truth.TryGetValue(fact, out bool known))
        {
            _truth.Add(fact, isTrue);
            if (isTrue)
                _init.Add(fact);
        }
        else if (known != isTrue)
        {
            reporter.Report(Catalogue.ContradictoryInit, node.Span, $"{Print(node.Head!, fact)} is listed as both true and false.");
        }
    }

    private void ReadValue(Node entry)
    {
        reporter.ThrowIfCancelled();
        Node term = entry.Arguments.First, number = entry.Arguments.Second;
        if (Vocabulary.IsTotalCost(term))
        {
            if ((_initialCost = Numbers.Read(number, reporter)) is not (null or 0))
                reporter.Report(Catalogue.InitialCostIgnored, number.Span, $"total-cost starts at {number} here, but a plan's cost is only what its actions add, and the bound is on that.");
            return;
        }

        if (term.Head is { } head && head != Vocabulary.TotalCost && char.IsLetter(head[0]) && !vocabulary.Functions.TryFind(head, out _) && !vocabulary.Predicates.TryFind(head, out _))
        {
            if (Numbers.Read(number, reporter) is not null && _unknownFunctions.Add(head))
                reporter.Report(Catalogue.UnknownFunctionSet, term.HeadSpan, reporter.IsFull(Catalogue.UnknownFunctionSet) ? "" : $"The domain has no function '{head}', so its values have no effect.{Spelling.Suggest(head, vocabulary.Functions.Names.Append(Vocabulary.TotalCost))}");
            return;
        }

        if (_formulas.Quantities.Call(term) is not var (function, arguments) || Numbers.Read(number, reporter) is not { } value)
            return;

        GroundAtom atom = Ground(function, arguments);
        string name = domain.Functions[function].Name;
        if (value < 0 && _costFunctions.Contains(function))
        {
            reporter.Report(Catalogue.NegativeCost, number.Span, $"{Print(name, atom)} is a cost, so it cannot be negative, but is {number}.");
        }
        else if (!_valueIndex.TryGetValue(atom, out int known))
        {
            _valueIndex.Add(atom, _values.Count);
            _values.Add(new AtomValue(atom, value, entry.Span));
        }
        else if (_values[known].Value != value)
        {
            reporter.Report(Catalogue.ContradictoryInit, entry.Span, $"{Print(name, atom)} has two values, {Numbers.Format(_values[known].Value)} and {number}.");
        }
    }

    private void ReadUtility(Node entry)
    {
        Node fact = entry.Arguments.First;
        if (FormulaChecker.IsConnective(fact.Head) || (QuantityChecker.SignsOf(fact.Head) != 0 && !vocabulary.Predicates.TryFind(fact.Head!, out _)))
        {
            FormulaChecker formulas = new(vocabulary, reporter);
            if ((formulas.Condition(fact), Numbers.Read(entry.Arguments.Second, reporter)) is (var condition, { } worth))
                _formulaUtilities.Add(new FormulaUtility(condition, formulas.SlotCount, worth, entry.Span));
            return;
        }

        if ((_formulas.Atom(fact), Numbers.Read(entry.Arguments.Second, reporter)) is not ({ } atom, { } value))
            return;

        var utility = new AtomValue(Ground(atom.Predicate, atom.Arguments), value, entry.Span);
        if (!_utilityIndex.TryGetValue(utility.Atom, out int known))
        {
            _utilityIndex.Add(utility.Atom, _utilities.Count);
            _utilities.Add(utility);
            return;
        }

        decimal earlier = _utilities[known].Value;
        reporter.Report(Catalogue.RepeatedUtility, entry.Span, $"{Print(fact.Head!, utility.Atom)} is listed twice, with {Numbers.Format(earlier)} and {Numbers.Format(value)}. The largest value counts.");
        if (value > earlier)
            _utilities[known] = utility;
    }

    private string Print(string symbol, GroundAtom atom) => $"({string.Join(" ", atom.Arguments.Select(index => vocabulary.Objects[index].Name).Prepend(symbol))})";
}
