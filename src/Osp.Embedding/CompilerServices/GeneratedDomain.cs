using System.ComponentModel;
using Osp.Model.Packing;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Runtime;
using Osp.Search;

namespace OspCompiled.CompilerServices;

/// <summary>All that generated code calls. It is not for use by hand.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GeneratedDomain
{
    /// <summary>Reads a domain from the generator's data.</summary>
    /// <param name="data">The domain.</param>
    /// <param name="createStep">Makes a step of the generated class for an action.</param>
    public GeneratedDomain(ReadOnlySpan<byte> data, Func<int, ImmutableArray<PddlObject>, PlanStep> createStep) =>
        Schema = new DomainSchema(LiftedReader.ReadDomain(new DataReader(data.ToArray())), createStep);

    /// <summary>The domain's constants.</summary>
    public ImmutableArray<PddlObject> Constants => Schema.Constants;

    internal DomainSchema Schema { get; }

    /// <summary>A predicate, by its index, applied to objects.</summary>
    public Atom Atom(int predicate, ReadOnlySpan<PddlObject> arguments) => new(Schema.Lifted, predicate, arguments);

    /// <summary>A predicate applied to up to six objects, for code that cannot make a span without allocating.</summary>
    public Atom AtomOf(int predicate, PddlObject? a = null, PddlObject? b = null, PddlObject? c = null, PddlObject? d = null, PddlObject? e = null, PddlObject? f = null)
    {
        ReadOnlySpan<PddlObject> arguments = [a!, b!, c!, d!, e!, f!];
        return Atom(predicate, arguments[..Schema.Lifted.Predicates[predicate].Parameters.Length]);
    }

    /// <summary>A function, by its index, applied to objects.</summary>
    public FluentTerm Fluent(int function, ReadOnlySpan<PddlObject> arguments) => new(Schema.Lifted.Functions[function].Name, arguments);

    /// <summary>A function applied to up to six objects, for code that cannot make a span without allocating.</summary>
    public FluentTerm FluentOf(int function, PddlObject? a = null, PddlObject? b = null, PddlObject? c = null, PddlObject? d = null, PddlObject? e = null, PddlObject? f = null)
    {
        ReadOnlySpan<PddlObject> arguments = [a!, b!, c!, d!, e!, f!];
        return Fluent(function, arguments[..Schema.Lifted.Functions[function].Parameters.Length]);
    }

    /// <summary>An object of some types, by their indices, that belongs to no problem.</summary>
    public PddlObject ObjectNamed(string name, params int[] types) => new(Schema.Lifted, name, [.. types]);

    /// <summary>Reads a problem from the generator's data.</summary>
    public PlanningProblem Problem<TTask>(ReadOnlySpan<byte> data)
        where TTask : struct, ICompiledTask
    {
        var reader = new DataReader(data.ToArray());
        var scope = new ProblemScope(Schema, LiftedReader.ReadProblem(reader, Schema.Lifted));
        NumberMap numbers = Mentions.IsNumeric(scope.Lifted) ? NumberMapCodec.Read(reader) : NumberMap.Plain;
        return new PlanningProblem(scope, numbers, static () => default(TTask).Model, static options => Planner.Create<TTask>(options), () => AtomMap.Read(reader), []);
    }
}
