using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl.Checking;

/// <summary>The declared types, objects, predicates and functions, each in a name space of its own.</summary>
internal sealed class Vocabulary(LiftedDomain declared, Reporter reporter)
{
    public const string TotalCost = "total-cost";

    private static readonly ImmutableArray<int> AnyObject = [0];
    private readonly HashSet<(string, int)> _mistyped = [];
    private readonly Dictionary<int, BorrowedObject> _borrowed = declared.Borrowed.ToDictionary(item => item.Constant);

    /// <summary>Whether an unknown object is taken to be one that the problem will declare.</summary>
    public bool MayBorrow { get; init; }

    /// <summary>The objects that are used and not declared so far.</summary>
    public ImmutableArray<BorrowedObject> Borrowed => [.. _borrowed.Values.OrderBy(item => item.Constant)];

    public SymbolTable<LiftedType> Types { get; } = new(declared.Types, type => type.Name);

    public SymbolTable<LiftedObject> Objects { get; } = new(declared.Constants, constant => constant.Name);

    public SymbolTable<LiftedPredicate> Predicates { get; } = new(declared.Predicates, predicate => predicate.Name);

    public SymbolTable<LiftedFunction> Functions { get; } = new(declared.Functions, function => function.Name);

    public static bool IsTotalCost(Node node) => node.Word == TotalCost || (node.Head == TotalCost && node.Arguments.IsEmpty);

    public bool IsBorrowed(int item) => _borrowed.ContainsKey(item);

    public int Borrow(string name, SourceSpan span, IEnumerable<string> variables)
    {
        string suggestion = _borrowed.Count < DiagnosticBag.MaxOfOneKind ? Spelling.Suggest(name, Objects.Names.Concat(variables)) : "";
        int index = Objects.Add(name, new LiftedObject(name, AnyObject));
        _borrowed.Add(index, new BorrowedObject(index, span, suggestion));
        return index;
    }

    public ImmutableArray<int> Resolve(List<TypeName> names)
    {
        var types = new List<int>();
        foreach (TypeName name in names)
        {
            if (Types.TryFind(name.Name, out int type))
                types.Add(type);
            else
                reporter.Undeclared(Catalogue.UndeclaredType, "type", name.Span, name.Name, Types.Names);
        }

        return types.Count == 0 ? AnyObject : [.. types.Distinct()];
    }

    /// <summary>Declares constants or objects. One that is declared again has the types of both declarations.</summary>
    public void DeclareObjects(List<Node> sections)
    {
        foreach (TypedGroup group in sections.SelectMany(section => TypedList.Read(section.Arguments, reporter)))
        {
            ImmutableArray<int> types = Resolve(group.Types);
            foreach (Node item in group.Items)
            {
                reporter.ThrowIfCancelled();
                if (TypedList.Name(item, "an object", reporter) is not { } name)
                    continue;
                if (Objects.TryFind(name, out int known))
                    Objects[known] = new LiftedObject(name, _borrowed.Remove(known) ? types : [.. Objects[known].Types.Union(types)]);
                else
                    Objects.Add(name, new LiftedObject(name, types));
            }
        }
    }

    /// <summary>Reads typed variables, each with the node that declares it, and numbers their slots from the one given.</summary>
    public List<(Parameter Variable, Node Node)> ReadVariables(NodeList nodes, int firstSlot)
    {
        var variables = new List<(Parameter, Node)>();
        foreach (TypedGroup group in TypedList.Read(nodes, reporter))
        {
            ImmutableArray<int> types = Resolve(group.Types);
            foreach (Node item in group.Items)
            {
                if (item.Word is ['?', _, ..] word)
                    variables.Add((new Parameter(word.Substring(1), firstSlot + variables.Count, types), item));
                else
                    reporter.Expected("a variable such as '?x', or '-' and a type", item);
            }
        }

        return variables;
    }

    /// <summary>Warns, once for each parameter, of an argument that cannot be of its type. The competitions' files make it legal.</summary>
    public void CheckType(Node argument, ImmutableArray<int> types, bool isVariable, string symbol, Parameter parameter)
    {
        foreach (int wanted in parameter.Types)
        {
            foreach (int type in types)
            {
                if (IsSubtype(type, wanted) || (isVariable && (IsSubtype(wanted, type) || ShareSubtype(type, wanted))))
                    return;
            }
        }

        // After an error the types may be stand-ins.
        if (!reporter.HasErrors && _mistyped.Add((symbol, parameter.Slot)))
        {
            reporter.Report(
                Catalogue.ArgumentType,
                argument.Span,
                $"'{argument}' is of type {Describe(types)}, but argument {parameter.Slot + 1} of '{symbol}' is declared as {Describe(parameter.Types)}.");
        }
    }

    private bool IsSubtype(int type, int of) => Types[type].Ancestors.Contains(of);

    private bool ShareSubtype(int first, int second)
    {
        for (int type = 0; type < Types.Count; type++)
        {
            if (IsSubtype(type, first) && IsSubtype(type, second))
                return true;
        }

        return false;
    }

    private string Describe(ImmutableArray<int> types) => string.Join(" or ", types.Select(type => $"'{Types[type].Name}'"));
}
