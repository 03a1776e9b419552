using Osp.Model.Numeric;
using Osp.Search.Tasks;

namespace Osp.OrTools.Structure;

/// <summary>A limit that every plan keeps: its operators' amounts add up to no more than the room. An amount may be negative.</summary>
internal sealed record Allowance(long[] Amounts, long Room)
{
    public bool OnlyFalls { get; } = Array.TrueForAll(Amounts, amount => amount >= 0);
}

/// <summary>What the allowed operators do to one resource.</summary>
internal sealed class Supply
{
    public const long NoFloor = long.MinValue;

    /// <summary>Each deadline is a row over all jobs. With more, only some get one.</summary>
    private const int MostDeadlines = 300;

    private readonly bool _hasUnknownRise;

    /// <summary>The lowest level that an operator with a guard can leave.</summary>
    private readonly long _guardedFloor;

    public Supply(TaskView view, int resource)
    {
        (Start, AtEnd, Amounts) = (view.Labels.LevelOf(resource, view.Start, 0), view.Structure.Numerics.Resources[resource].AtEnd, new long[view.Operators.Length]);
        foreach (int action in view.AllowedOperators())
        {
            foreach (ResourceUse use in view.Operators[action].Numeric.Uses.Where(use => use.Resource == resource))
                Uses[action] = use;
        }

        long[] left = [Start, .. Uses.Values.Where(use => use.Sets || use.Change < 0).Select(Left)];
        (Floor, _guardedFloor, Rises) = (left.Min(), left.Where(level => level != NoFloor).Min(), Uses.Values.Any(use => Raises(use)));
        foreach ((int action, ResourceUse use) in Uses)
        {
            long before = Math.Max(use.AtLeast, Floor);
            _hasUnknownRise |= use.Sets && before == NoFloor;
            Amounts[action] = !use.Sets ? -use.Change : before == NoFloor ? 0 : checked(before - use.Change);
        }
    }

    public long Start { get; }

    public long AtEnd { get; }

    /// <summary>No state has a lower level; <see cref="NoFloor"/> if that is not known.</summary>
    public long Floor { get; }

    public bool Rises { get; }

    /// <summary>By operator.</summary>
    public Dictionary<int, ResourceUse> Uses { get; } = [];

    /// <summary>The least that each operator takes off the level.</summary>
    public long[] Amounts { get; }

    public static bool Raises(in ResourceUse use) => use.Sets ? use.Change > use.AtLeast : use.Change > 0;

    /// <summary>The lowest level that a use can leave.</summary>
    public static long Left(ResourceUse use) => use.Sets ? use.Change : use.AtLeast == NoFloor ? NoFloor : checked(use.AtLeast + use.Change);

    /// <summary>Whether the sum of a plan's amounts does not tell if this use is possible, because that depends on when it comes.</summary>
    public bool DependsOnOrder(ResourceUse use) =>
        Rises || use.Sets || use.AtMost != long.MaxValue || Left(use) > Math.Max(Floor, AtEnd) || (Left(use) == NoFloor && _guardedFloor < Start && _guardedFloor > AtEnd);

    /// <summary>Jackson's rule for due dates: the uses that must leave some level share what there is above it.</summary>
    public IEnumerable<Allowance> Deadlines()
    {
        if (Rises || Uses.Values.Any(use => use.Sets))
            return [];
        long[] levels = [.. Uses.Values.Where(use => use.Change < 0).Select(Left).Where(left => left > Math.Max(Floor, AtEnd)).Distinct().Order()];
        return levels.Where((_, index) => index % (1 + (levels.Length / MostDeadlines)) == 0).Select(level =>
            new Allowance([.. Amounts.Select((amount, action) => amount > 0 && Left(Uses[action]) >= level ? amount : 0)], Math.Max(0, checked(Start - level))));
    }

    public IEnumerable<Allowance> Allowances()
    {
        if (_hasUnknownRise)
            yield break;
        if (Math.Max(Floor, AtEnd) is not NoFloor and long least)
            yield return new Allowance(Amounts, checked(Start - least));
        if (Floor != NoFloor || _guardedFloor <= AtEnd)
            yield break;

        // The last operator with a guard finds what all those before it have left.
        yield return new Allowance([.. Amounts.Select((amount, action) => amount > 0 && Left(Uses[action]) == NoFloor ? 0 : amount)], checked(Start - _guardedFloor));
    }
}
