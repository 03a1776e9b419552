using Osp.Model;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>
/// Translates between the user's atoms and steps and one problem's numbers. A key is a predicate, function or action
/// followed by its objects, all by index.
/// </summary>
internal sealed class ProblemScope
{
    private readonly NameIndex _declaredNames;

    public ProblemScope(DomainSchema schema, LiftedProblem lifted, ImmutableArray<PddlObject> objects = default)
    {
        (Schema, Lifted) = (schema, lifted);

        // A constant that the domain leaves to the problem gets its type there.
        bool IsAsInDomain(int index) => index < schema.Constants.Length && schema.Constants[index].Declaration.Types.AsSpan().SequenceEqual(lifted.Objects[index].Types.AsSpan());

        Objects = objects.IsDefault
            ? [.. lifted.Objects.Select((item, index) => IsAsInDomain(index) ? schema.Constants[index] : new PddlObject(schema.Lifted, item, index))]
            : objects;
        Index = new ObjectIndex(schema.Lifted, Objects);
        _declaredNames = new NameIndex("object", lifted.Objects.Select(item => item.Name));
    }

    public DomainSchema Schema { get; }

    public LiftedProblem Lifted { get; }

    public ImmutableArray<PddlObject> Objects { get; }

    public ObjectIndex Index { get; }

    public static int[] KeyOf(GroundAtom atom) => [atom.Symbol, .. atom.Arguments];

    /// <summary>Fills a key that is one longer than the atom's arguments, and returns it.</summary>
    public Span<int> FillAtom(Span<int> key, scoped in Atom atom) => Fill(key, Schema.Lifted.Predicates[key[0] = Schema.PredicateOf(atom)].Parameters, atom.Arguments);

    /// <summary>Fills a key that is one longer than the term's arguments, and returns it.</summary>
    public Span<int> FillTerm(Span<int> key, scoped in FluentTerm term) =>
        Fill(key, Schema.ParametersOf(key[0] = Schema.Function(term.Function, key.Length - 1)), term.Call.Arguments);

    /// <summary>Fills a key that is one longer than the step's arguments, and returns it.</summary>
    public Span<int> FillStep(Span<int> key, PlanStep step) => Settle(Fill(key, Schema.Lifted.Actions[key[0] = Schema.ActionOf(step)].Parameters, step.Arguments.AsSpan()));

    /// <summary>The key for the names that a user gave.</summary>
    /// <exception cref="ArgumentException">An object is unknown.</exception>
    public int[] KeyOf(int symbol, ImmutableArray<Parameter> parameters, ReadOnlySpan<string> arguments)
    {
        int[] key = new int[arguments.Length + 1];
        key[0] = symbol;
        for (int index = 0; index < arguments.Length; index++)
            key[index + 1] = Index.Find(PddlObject.Lower(arguments[index]), parameters[index].Types).Index;
        return key;
    }

    /// <exception cref="ArgumentException">An object is of another type than its parameter.</exception>
    public Atom CheckedAtomOf(int[] key) => AtomOf(WithTypes(key, Schema.Lifted.Predicates[key[0]].Name, Schema.Lifted.Predicates[key[0]].Parameters));

    /// <exception cref="ArgumentException">An object is of another type than its parameter.</exception>
    public PlanStep CheckedStepOf(Span<int> key) => StepOf(WithTypes(Settle(key), Schema.Lifted.Actions[key[0]].Name, Schema.Lifted.Actions[key[0]].Parameters));

    public int[] StepKeyOf(GroundName name)
    {
        int[] key = new int[name.Arguments.Length + 1];
        key[0] = Schema.Actions[name.Symbol];
        for (int index = 1; index < key.Length; index++)
            key[index] = _declaredNames[name.Arguments[index - 1]];
        Settle(key);
        return key;
    }

    public Atom AtomOf(ReadOnlySpan<int> key) => new(Schema.Lifted, key[0], ObjectsOf(key[1..]).AsSpan());

    /// <exception cref="ArgumentException">An object is of another type than its parameter.</exception>
    public FluentTerm CheckedTermOf(int[] key) => TermOf(WithTypes(key, new PddlPrinter(Lifted).FunctionName(key[0]), Schema.ParametersOf(key[0])));

    public FluentTerm TermOf(ReadOnlySpan<int> key) => new(new PddlPrinter(Lifted).FunctionName(key[0]), ObjectsOf(key[1..]).AsSpan());

    public PlanStep StepOf(ReadOnlySpan<int> key) => Schema.CreateStep(key[0], ObjectsOf(key[1..]));

    private Span<int> WithTypes(Span<int> key, string name, ImmutableArray<Parameter> parameters)
    {
        for (int index = 1; index < key.Length; index++)
        {
            ImmutableArray<int> types = parameters[index - 1].Types;
            if (!Index.Fits(Objects[key[index]], types))
                throw new ArgumentException($"Argument {index} of '{name}' must be of type {string.Join(" or ", types.Select(type => Schema.Lifted.Types[type].Name))}, and '{Objects[key[index]]}' is not.");
        }

        return key;
    }

    /// <summary>Where actions share a name, a step has one key: that of the first which takes its objects.</summary>
    private Span<int> Settle(Span<int> key)
    {
        ReadOnlySpan<int> namesakes = Schema.NamesakesOf(key[0]);
        foreach (int action in namesakes.Length > 1 ? namesakes : [])
        {
            ImmutableArray<Parameter> parameters = Schema.Lifted.Actions[action].Parameters;
            bool fits = parameters.Length == key.Length - 1;
            for (int index = 0; fits && index < parameters.Length; index++)
                fits = Index.Fits(Objects[key[index + 1]], parameters[index].Types);
            if (!fits)
                continue;
            key[0] = action;
            break;
        }

        return key;
    }

    private Span<int> Fill(Span<int> key, ImmutableArray<Parameter> parameters, scoped ReadOnlySpan<PddlObject> arguments)
    {
        for (int index = 0; index < arguments.Length; index++)
            key[index + 1] = Index.IndexOf(arguments[index], parameters[index]);
        return key;
    }

    private ImmutableArray<PddlObject> ObjectsOf(ReadOnlySpan<int> indices)
    {
        var objects = ImmutableArray.CreateBuilder<PddlObject>(indices.Length);
        foreach (int index in indices)
            objects.Add(Objects[index]);
        return objects.MoveToImmutable();
    }
}
