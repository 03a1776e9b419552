using Osp.Pddl.Lifted;

namespace Osp.Generator.Naming;

/// <summary>The C# struct for a PDDL type, for an <c>either</c>, or for an object that was declared with several types.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Members">The PDDL types, in rising order.</param>
/// <param name="HasAll">Whether a value is of all of them rather than of at least one.</param>
internal sealed record ObjectType(string Name, ImmutableArray<int> Members, bool HasAll = false);

/// <summary>The C# names of all that a domain declares. Where a type and an action want one name, the type has it.</summary>
internal sealed class DomainNames
{
    public const string Facts = "Facts";
    public const string Fluents = "Fluents";
    public const string Constants = "Constants";
    public const string Builder = "ProblemBuilder";
    public const string Data = "DomainData";

    /// <summary>The fixed types, and the members of structs and steps, since a type cannot have the name of one of its members.</summary>
    private static readonly string[] Reserved = [Facts, Constants, Builder, Data, ProblemNames.TaskStruct, "Name", "TryCast", "Equals", "GetHashCode", "ToString", "PrintMembers", "ActionName", "Deconstruct"];

    private readonly LiftedDomain _domain;

    public DomainNames(LiftedDomain domain, IEnumerable<string> reservedByUser)
    {
        _domain = domain;
        HasFluents = !domain.Functions.IsEmpty && Mentions.IsNumeric(domain);
        var scope = new NameScope([.. Reserved, .. HasFluents ? [Fluents] : Array.Empty<string>(), .. reservedByUser]);
        ImmutableArray<string> plain = scope.Assign(domain.Types.Skip(1).Select(type => type.Name), "Type");
        ImmutableArray<int>[] unions = Combinations(
            domain.Predicates.SelectMany(predicate => predicate.Parameters)
                .Concat(domain.Functions.SelectMany(function => function.Parameters))
                .Concat(domain.Actions.SelectMany(action => action.Parameters))
                .Select(parameter => parameter.Types).Where(types => !types.Contains(0)));
        Types =
        [
            .. plain.Select((name, index) => new ObjectType(name, [index + 1])),
            .. scope.Assign(unions.Select(union => Label(union, "-or-")), "Type").Select((name, index) => new ObjectType(name, unions[index])),
            .. Intersections(domain.Constants, [], scope),
        ];
        Actions = scope.Assign(domain.Actions.Select(action => action.Name), "Action");
        TypeNames = [.. scope.Taken.OrderBy(name => name, StringComparer.Ordinal)];
    }

    /// <summary>The declared types but <c>object</c>, in order, and then the combinations.</summary>
    public ImmutableArray<ObjectType> Types { get; }

    public ImmutableArray<string> Actions { get; }

    /// <summary>Whether there is a class <see cref="Fluents"/>. In any other domain that name stays free.</summary>
    public bool HasFluents { get; }

    /// <summary>Every name that is taken in the domain's namespace.</summary>
    public ImmutableArray<string> TypeNames { get; }

    /// <summary>A parameter's struct; null for <c>object</c>.</summary>
    public ObjectType? TypeOf(Parameter parameter) => Find(Types, Sorted(parameter.Types), hasAll: false);

    /// <summary>An object's struct, among the domain's or those given; null for <c>object</c>.</summary>
    public ObjectType? TypeOf(LiftedObject item, IEnumerable<ObjectType> more) => Find(Types.Concat(more), Narrowest(item), hasAll: true);

    /// <summary>Structs for the objects of several types that have none yet.</summary>
    public ImmutableArray<ObjectType> Intersections(IEnumerable<LiftedObject> objects, ImmutableArray<ObjectType> known, NameScope scope)
    {
        ImmutableArray<int>[] sets = [.. Combinations(objects.Select(Narrowest)).Where(set => Find(known, set, hasAll: true) is null)];
        return [.. scope.Assign(sets.Select(set => Label(set, "-and-")), "Type").Select((name, index) => new ObjectType(name, sets[index], HasAll: true))];
    }

    /// <summary>Whether every value of one struct is a value of a parameter's struct.</summary>
    public bool Fits(ObjectType from, ObjectType to)
    {
        bool IsAccepted(int type) => _domain.Types[type].Ancestors.Any(to.Members.Contains);
        return from != to && !to.HasAll && (from.HasAll ? from.Members.Any(IsAccepted) : from.Members.All(IsAccepted));
    }

    private static ImmutableArray<int> Sorted(IEnumerable<int> types) => [.. types.Distinct().OrderBy(type => type)];

    private static ObjectType? Find(IEnumerable<ObjectType> types, ImmutableArray<int> members, bool hasAll) =>
        types.FirstOrDefault(type => type.Members.SequenceEqual(members) && (members.Length == 1 || type.HasAll == hasAll));

    private static ImmutableArray<int>[] Combinations(IEnumerable<ImmutableArray<int>> sets) =>
        [.. sets.Where(set => set.Length > 1).Select(set => Sorted(set)).Where(set => set.Length > 1).GroupBy(set => string.Join(",", set)).Select(equal => equal.First())];

    private ImmutableArray<int> Narrowest(LiftedObject item) => item.Types.Length == 1
        ? item.Types
        : Sorted(item.Types.Where(type => !item.Types.Any(other => other != type && _domain.Types[other].Ancestors.Contains(type))));

    private string Label(ImmutableArray<int> members, string joint) =>
        string.Join(joint, members.Select(type => _domain.Types[type].Name).OrderBy(name => name, StringComparer.Ordinal));
}
