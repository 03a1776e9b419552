using Osp.Pddl.Collections;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding.Joins;

/// <summary>The objects of a union of types.</summary>
internal sealed record Extension(int[] Objects, bool[] Contains);

/// <summary>One problem's objects and relations, and the binding of variables that its joins work on.</summary>
internal sealed class Database
{
    private readonly List<Extension?> _extensions = [];
    private readonly IntList _tuple = new();

    public Database(LiftedProblem problem, DomainProgram program, Meter meter)
    {
        Problem = problem;
        Program = program;
        Meter = meter;
        TypeSets = program.TypeSets();
        Relations = new Relation[program.IsFluent.Length + program.Schemas.Length];
        for (int relation = 0; relation < Relations.Length; relation++)
            Relations[relation] = new Relation();
        Binding = new int[problem.FormulaUtilities.Aggregate(Math.Max(program.SlotCount, problem.Goal?.SlotCount ?? 0), (most, utility) => Math.Max(most, utility.SlotCount))];
        Binding.AsSpan().Fill(Unbound);
        InitialCounts = new int[program.IsFluent.Length];
        foreach (GroundAtom atom in problem.Init)
        {
            meter.Poll();
            if (!Relations[atom.Symbol].Tuples.Add(atom.Arguments.AsSpan()))
                continue;
            InitialCounts[atom.Symbol]++;
            if (program.IsFluent[atom.Symbol])
                meter.AddFact();
        }
    }

    public static int Unbound => -1;

    public LiftedProblem Problem { get; }

    public DomainProgram Program { get; }

    public Meter Meter { get; }

    public TupleSet TypeSets { get; }

    public Relation[] Relations { get; }

    /// <summary>For each predicate, how many of its tuples, the first ones, are true at the start.</summary>
    public int[] InitialCounts { get; }

    /// <summary>The object in each slot, or <see cref="Unbound"/>.</summary>
    public int[] Binding { get; }

    public int ValueOf(int term) => term < 0 ? ~term : Binding[term];

    /// <summary>The objects that the terms stand for, valid until the next call.</summary>
    public ReadOnlySpan<int> Bind(int[] terms)
    {
        _tuple.Clear();
        foreach (int term in terms)
            _tuple.Add(ValueOf(term));
        return _tuple.AsSpan();
    }

    /// <summary>The place of a bound pattern in its relation, or -1.</summary>
    public int Find(Pattern pattern) => Relations[pattern.Relation].Tuples.Find(Bind(pattern.Terms));

    /// <summary>Binds a schema's parameters to each of its reachable bindings in turn, and passes on that binding's index.</summary>
    public void ForEachBinding(Schema schema, Action<int> visit)
    {
        Meter.Subject = schema.Subject;
        TupleSet bindings = Relations[schema.Binding.Relation].Tuples;
        int[] slots = schema.Binding.Terms;
        for (int binding = 0; binding < bindings.Count; binding++)
        {
            ReadOnlySpan<int> arguments = bindings[binding];
            for (int parameter = 0; parameter < slots.Length; parameter++)
                Binding[slots[parameter]] = arguments[parameter];
            visit(binding);
        }

        foreach (int slot in slots)
            Binding[slot] = Unbound;
    }

    public Extension ExtensionOf(int typeSet)
    {
        while (_extensions.Count <= typeSet)
            _extensions.Add(null);
        return _extensions[typeSet] ??= Collect(TypeSets[typeSet]);
    }

    private Extension Collect(ReadOnlySpan<int> wanted)
    {
        ImmutableArray<LiftedType> types = Problem.Domain.Types;
        bool[] fits = new bool[types.Length];
        for (int type = 0; type < fits.Length; type++)
        {
            Meter.Step(types[type].Ancestors.Length);
            foreach (int ancestor in types[type].Ancestors)
                fits[type] |= wanted.IndexOf(ancestor) >= 0;
        }

        Meter.Step(Problem.Objects.Length);
        bool[] contains = new bool[Problem.Objects.Length];
        IntList objects = new();
        for (int index = 0; index < contains.Length; index++)
        {
            foreach (int type in Problem.Objects[index].Types)
                contains[index] |= fits[type];
            if (contains[index])
                objects.Add(index);
        }

        return new Extension(objects.ToArray(), contains);
    }
}
