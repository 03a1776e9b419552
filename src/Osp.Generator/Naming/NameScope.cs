namespace Osp.Generator.Naming;

/// <summary>Hands out the distinct identifiers of one C# namespace, type or parameter list.</summary>
/// <remarks>
/// No name depends on the order of declarations. Where names collide, none keeps the plain form: code that used it
/// stops compiling, where it would otherwise have come to mean something else.
/// </remarks>
internal sealed class NameScope(IEnumerable<string> reserved)
{
    private static readonly string[] ObjectMembers = ["Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    private readonly HashSet<string> _taken = [.. reserved];

    public IEnumerable<string> Taken => _taken;

    /// <summary>The scope of a type's members, none of which may have its name or hide an inherited one.</summary>
    public static NameScope ForMembersOf(string type, params string[] reserved) => new([type, .. ObjectMembers, .. reserved]);

    /// <summary>Takes an identifier as it is, unless it is taken.</summary>
    public bool TryTake(string identifier) => _taken.Add(identifier);

    /// <summary>An identifier for each of some distinct PDDL names of one kind. One that is taken gets the kind as a suffix.</summary>
    public ImmutableArray<string> Assign(IEnumerable<string> names, string kind)
    {
        string[] originals = [.. names];
        string[] chosen = [.. originals.Select(Identifier.Plain)];
        foreach (int index in Colliding(chosen))
            chosen[index] = Identifier.Exact(originals[index]);
        for (int index = 0; index < chosen.Length; index++)
        {
            if (_taken.Contains(chosen[index]))
                chosen[index] += kind;
        }

        // Each round lengthens the names that still collide, and the last resort, the position, differs for all.
        for (int round = 0; Colliding(chosen).Union(Enumerable.Range(0, chosen.Length).Where(index => _taken.Contains(chosen[index]))).ToArray() is [_, ..] left; round++)
        {
            foreach (int index in left)
                chosen[index] = round == 0 ? Identifier.Hashed(chosen[index], originals[index]) : $"{chosen[index]}_{index}";
        }

        _taken.UnionWith(chosen);
        return [.. chosen];
    }

    private static int[] Colliding(string[] identifiers) =>
        [.. Enumerable.Range(0, identifiers.Length).GroupBy(index => identifiers[index]).Where(group => group.Skip(1).Any()).SelectMany(group => group)];
}
