using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;

namespace Osp.Pddl.Checking;

/// <summary>Checks the conditions, atoms and variables of one action, rule or goal. After an error it goes on, to find the next.</summary>
internal sealed class FormulaChecker(Vocabulary vocabulary, Reporter reporter)
{
    private readonly Dictionary<string, Parameter> _scope = [];
    private readonly Stack<(string Word, Parameter? Shadowed)> _declared = new();
    private QuantityChecker? _quantities;

    public int SlotCount { get; private set; }

    public QuantityChecker Quantities => _quantities ??= new QuantityChecker(this, vocabulary, reporter);

    public static bool IsConnective(string? word) => word is "and" or "or" or "not" or "imply" or "forall" or "exists" or "when" or "=";

    /// <summary>Brings variables into scope, each with a new slot.</summary>
    public ImmutableArray<Parameter> Declare(NodeList nodes)
    {
        int firstSlot = SlotCount;
        var variables = ImmutableArray.CreateBuilder<Parameter>();
        foreach (var (variable, node) in vocabulary.ReadVariables(nodes, firstSlot))
        {
            if (_scope.TryGetValue(node.Word!, out Parameter? shadowed) && shadowed.Slot >= firstSlot)
                reporter.Report(Catalogue.Duplicate, node.Span, $"The variable '{node}' is declared twice in this list.");
            _declared.Push((node.Word!, shadowed));
            _scope[node.Word!] = variable;
            variables.Add(variable);
        }

        SlotCount += variables.Count;
        return variables.ToImmutable();
    }

    /// <summary>Declares the variables of a quantifier, until <see cref="Leave"/>; null when it is malformed.</summary>
    public ImmutableArray<Parameter>? Enter(Node quantifier)
    {
        if (!reporter.HasArguments(quantifier, 2, $"({quantifier.Head} (?x - type) BODY)"))
            return null;
        if (quantifier.Arguments.First.IsList)
            return Declare(quantifier.Arguments.First.Children);
        reporter.Expected("variables in parentheses", quantifier.Arguments.First);
        return null;
    }

    public void Leave(ImmutableArray<Parameter> variables)
    {
        for (int count = 0; count < variables.Length; count++)
        {
            var (word, shadowed) = _declared.Pop();
            if (shadowed is null)
                _scope.Remove(word);
            else
                _scope[word] = shadowed;
        }
    }

    public Formula Condition(Node node)
    {
        NodeList arguments = node.Arguments;
        return node.Head switch
        {
            null when node.IsList && node.Children.IsEmpty => Formula.True,
            "and" => new Formula.And(Parts(node)),
            "or" => new Formula.Or(Parts(node)),
            "not" => reporter.HasArguments(node, 1, "(not CONDITION)") ? new Formula.Not(Condition(arguments.First)) : Formula.True,
            "imply" => reporter.HasArguments(node, 2, "(imply CONDITION CONDITION)")
                ? new Formula.Or([new Formula.Not(Condition(arguments.First)), Condition(arguments.Second)])
                : Formula.True,
            "forall" or "exists" => Quantified(node),
            "=" => Equality(node),
            "<" or "<=" or ">=" or ">" when HasListArgument(node) || !vocabulary.Predicates.TryFind(node.Head, out _) => Quantities.Comparison(node),
            _ => Atom(node) ?? Formula.True,
        };
    }

    public Formula.Atom? Atom(Node node)
    {
        reporter.ThrowIfCancelled();
        if (node.Head is not { } name || IsConnective(name))
        {
            reporter.Expected("a fact such as '(predicate argument ...)'", node);
            return null;
        }

        bool isDeclared = vocabulary.Predicates.TryFind(name, out int predicate);
        if (name is "at" or "over" && node.Arguments.Count() == 2 && node.Arguments.Second.IsList && RefuseTimed(node))
            return null;
        if (isDeclared)
            return Terms(node, "predicate", vocabulary.Predicates[predicate].Parameters) is { } terms ? new Formula.Atom(predicate, terms) : null;

        // A word such as "always" or "unknown" is an extension's only where it has a list to work on.
        bool mayBeKeyword = HasListArgument(node) || !char.IsLetter(name[0]);
        if (mayBeKeyword && name == "preference")
            reporter.Report(Catalogue.Malformed, node.HeadSpan, "A preference can only stand in a goal or a precondition, under nothing but 'and' and 'forall'.");
        else if (mayBeKeyword && (name is "+" or "-" or "*" or "/" || QuantityChecker.SignsOf(name) != 0 || LiftedUpdate.Keywords.Contains(name)))
            reporter.Expected("a fact such as '(predicate argument ...)'", node);
        else if (vocabulary.Functions.TryFind(name, out _))
            reporter.Report(Catalogue.UndeclaredPredicate, node.HeadSpan, $"'{name}' is a function, not a predicate. Compare it with a number, or give it one.");
        else if (!(mayBeKeyword && reporter.Refuse(name, node.HeadSpan)))
            reporter.Undeclared(Catalogue.UndeclaredPredicate, "predicate", node.HeadSpan, name, vocabulary.Predicates.Names);
        return null;
    }

    public static bool HasListArgument(Node node)
    {
        foreach (Node argument in node.Arguments)
        {
            if (argument.IsList)
                return true;
        }

        return false;
    }

    private bool RefuseTimed(Node node)
    {
        Node time = node.Arguments.First;
        bool isTimed = time.Word is "start" or "end" or "all" || Numbers.LooksNumeric(time);
        if (isTimed)
            reporter.Report(Catalogue.Temporal, node.HeadSpan, $"'{node.Head} {time}' is not supported: it belongs to durative actions and timed initial literals.");
        return isTimed;
    }

    private ImmutableArray<Formula> Parts(Node junction)
    {
        var parts = ImmutableArray.CreateBuilder<Formula>();
        Collect(junction);
        return parts.ToImmutable();

        void Collect(Node list)
        {
            foreach (Node part in list.Arguments)
            {
                if (part.Head == junction.Head)
                    Collect(part);
                else
                    parts.Add(Condition(part));
            }
        }
    }

    private Formula Quantified(Node node)
    {
        if (Enter(node) is not { } variables)
            return Formula.True;
        Formula body = Condition(node.Arguments.Second);
        Leave(variables);
        return node.Head == "forall" ? new Formula.ForAll(variables, body) : new Formula.Exists(variables, body);
    }

    private Formula Equality(Node node)
    {
        if (!reporter.HasArguments(node, 2, "(= ?x ?y)"))
            return Formula.True;
        if (Quantities.IsQuantity(node.Arguments.First) || Quantities.IsQuantity(node.Arguments.Second))
            return Quantities.Comparison(node);

        return (Term(node.Arguments.First, out _), Term(node.Arguments.Second, out _)) is ({ } left, { } right) ? new Formula.Equal(left, right) : Formula.True;
    }

    public ImmutableArray<Term>? Terms(Node node, string what, ImmutableArray<Parameter> parameters)
    {
        string symbol = node.Word ?? node.Head!;
        int count = node.Arguments.Count(), position = 0;
        if (count != parameters.Length)
        {
            reporter.Report(Catalogue.WrongArity, node.Span, $"The {what} '{symbol}' takes {Reporter.Arguments(parameters.Length)}, not {count}.");
            return null;
        }

        var terms = ImmutableArray.CreateBuilder<Term>(count);
        foreach (Node argument in node.Arguments)
        {
            if (Term(argument, out ImmutableArray<int> types) is { } term)
            {
                terms.Add(term);
                if (term.IsVariable || !vocabulary.IsBorrowed(term.Index))
                    vocabulary.CheckType(argument, types, term.IsVariable, symbol, parameters[position]);
            }

            position++;
        }

        return terms.Count == count ? terms.MoveToImmutable() : null;
    }

    private Term? Term(Node node, out ImmutableArray<int> types)
    {
        types = default;
        switch (node.Word)
        {
            case null:
                reporter.Expected("an object or a variable", node);
                return null;
            case ['?', ..] word when _scope.TryGetValue(word, out Parameter? variable):
                types = variable.Types;
                return new Term(variable.Slot, IsVariable: true);
            case ['?', ..] word:
                reporter.Undeclared(Catalogue.UndeclaredVariable, "variable", node.Span, word, _scope.Keys);
                return null;
            case var word when vocabulary.Objects.TryFind(word, out int index):
                types = vocabulary.Objects[index].Types;
                return new Term(index, IsVariable: false);
            case var word when vocabulary.MayBorrow && char.IsLetter(word[0]):
                return new Term(vocabulary.Borrow(word, node.Span, _scope.Keys), IsVariable: false);
            case var word:
                reporter.Undeclared(Catalogue.UndeclaredObject, "object", node.Span, word, vocabulary.Objects.Names.Concat(_scope.Keys));
                return null;
        }
    }
}
