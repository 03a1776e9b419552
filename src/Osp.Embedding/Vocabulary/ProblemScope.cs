using Osp.Model;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>
/// Translates between the user's atoms and steps and one problem's numbers. A key is a predicate, function or action
/// followed by its objects, all by index.
/// </summary>
internal sealed class ProblemScope
{
    public ProblemScope(DomainSchema schema, LiftedProblem lifted, ImmutableArray<PddlObject> objects = default)
    {
        (Schema, Lifted) = (schema, lifted);
        Objects = objects.IsDefault
            ? [.. lifted.Objects.Select((item, index) => index < schema.Constants.Length ? schema.Constants[index] : new PddlObject(schema.Lifted, item, index))]
            : objects;
        ObjectNames = new NameIndex("object", lifted.Objects.Select(item => item.Name));
    }

    public DomainSchema Schema { get; }

    public LiftedProblem Lifted { get; }

    public ImmutableArray<PddlObject> Objects { get; }

    public NameIndex ObjectNames { get; }

    public static int[] KeyOf(GroundAtom atom) => [atom.Symbol, .. atom.Arguments];

    /// <summary>The index of an object. One from another problem is matched by name.</summary>
    public int IndexOf(PddlObject item) => item.Index < Objects.Length && ReferenceEquals(Objects[item.Index], item) ? item.Index : ObjectNames[item.Name];

    /// <summary>Fills a key that is one longer than the arguments, and returns it.</summary>
    public Span<int> Fill(Span<int> key, int symbol, scoped ReadOnlySpan<PddlObject> arguments)
    {
        key[0] = symbol;
        for (int index = 0; index < arguments.Length; index++)
            key[index + 1] = IndexOf(arguments[index]);
        return key;
    }

    public int[] KeyOf(int symbol, ReadOnlySpan<string> arguments)
    {
        int[] key = new int[arguments.Length + 1];
        key[0] = symbol;
        for (int index = 0; index < arguments.Length; index++)
            key[index + 1] = ObjectNames[arguments[index]];
        return key;
    }

    public int[] StepKeyOf(GroundName name) => KeyOf(Schema.Actions[name.Symbol], name.Arguments.AsSpan());

    public Atom AtomOf(ReadOnlySpan<int> key) => new(Schema.Lifted, key[0], ObjectsOf(key[1..]).AsSpan());

    public PlanStep StepOf(ReadOnlySpan<int> key) => Schema.CreateStep(key[0], ObjectsOf(key[1..]));

    private ImmutableArray<PddlObject> ObjectsOf(ReadOnlySpan<int> indices)
    {
        var objects = ImmutableArray.CreateBuilder<PddlObject>(indices.Length);
        foreach (int index in indices)
            objects.Add(Objects[index]);
        return objects.MoveToImmutable();
    }
}
