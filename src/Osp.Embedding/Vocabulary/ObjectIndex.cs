using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>The objects of a problem or a builder. It finds them by name in any letter case, and by type where several share a name.</summary>
internal sealed class ObjectIndex
{
    private readonly LiftedDomain _domain;
    private readonly List<PddlObject> _objects = [];
    private readonly Dictionary<string, PddlObject[]> _byName = new(StringComparer.Ordinal);

    public ObjectIndex(LiftedDomain domain, ImmutableArray<PddlObject> objects)
    {
        _domain = domain;
        foreach (PddlObject item in objects)
            Add(item);
    }

    public IReadOnlyList<PddlObject> All => _objects;

    public void Add(PddlObject item)
    {
        _objects.Add(item);
        _byName[item.LowerName] = [.. Named(item.LowerName), item];
    }

    public PddlObject[] Named(string lowerName) => _byName.TryGetValue(lowerName, out PddlObject[]? named) ? named : [];

    /// <summary>The index of the object that fills a parameter. One from elsewhere is matched by name.</summary>
    public int IndexOf(PddlObject item, Parameter parameter) =>
        item.Index < _objects.Count && ReferenceEquals(_objects[item.Index], item) ? item.Index : Find(item.LowerName, parameter.Types, item).Index;

    /// <summary>The object of a name. The types, and an object that it is like, only choose between namesakes.</summary>
    /// <exception cref="ArgumentException">There is none, or there are several.</exception>
    public PddlObject Find(string lowerName, ImmutableArray<int> types, PddlObject? like = null)
    {
        PddlObject[] named = Named(lowerName);
        if (named.Length == 1)
            return named[0];
        if (named.Length == 0)
            throw new ArgumentException($"There is no object '{lowerName}'.{Spelling.Suggest(lowerName, _byName.Keys)}");

        (PddlObject? found, int count) = (null, 0);
        foreach (PddlObject item in named)
        {
            if (Fits(item, types) && like?.MayShareType(item) != false)
                (found, count) = (item, count + 1);
        }

        return count == 1 ? found! : throw new ArgumentException($"Several objects are called '{lowerName}', and {(count == 0 ? "none" : "more than one")} is of the type that is wanted here.");
    }

    /// <summary>Whether an object is of at least one of some types.</summary>
    public bool Fits(PddlObject item, ImmutableArray<int> types)
    {
        foreach (int type in types)
        {
            if (item.Is(_domain.Types[type].Name))
                return true;
        }

        return false;
    }
}
