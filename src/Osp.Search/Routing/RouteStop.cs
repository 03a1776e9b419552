using System.Runtime.CompilerServices;

namespace Osp.Search.Routing;

/// <summary>What a stop does to one supply. A level above the cap is first waited down to it; a stop that sets the level is skipped there instead.</summary>
internal readonly record struct SupplyUse(int Supply, long AtLeast, long Change = 0, long Cap = RouteSupplies.Plenty, bool Sets = false);

/// <summary>What an operator asks of one word of the tracked variables, and what it writes there.</summary>
internal readonly record struct WordRule(int Word, long TestMask, long TestValue, long SetMask, long SetValue)
{
    public static bool AllHold(WordRule[] rules, ReadOnlySpan<long> state)
    {
        foreach (ref readonly WordRule rule in rules.AsSpan())
        {
            if ((state[rule.Word] & rule.TestMask) != rule.TestValue)
                return false;
        }

        return true;
    }
}

/// <summary>One way to do a job: stops of one mover, in order.</summary>
internal sealed record JobWay(int Job, RouteStop[] Stops, double Gain);

/// <summary>A variable that can be raised in utility, or that the goal wants changed.</summary>
internal sealed record RouteJob(JobWay[] Ways, bool IsRequired);

/// <summary>An errand at its point of a route, or one of the route's two ends. The state that it acts on is the supplies' levels and then the tracked words.</summary>
internal sealed class RouteStop(int id, int mover, RoadMap roads, int entry, int exit, Errand? errand)
{
    public int Id => id;

    public int Mover => mover;

    public RoadMap Roads => roads;

    public int Entry => entry;

    public int Exit => exit;

    /// <summary>Null at the ends of a route.</summary>
    public Errand? Errand => errand;

    /// <summary>The ways that it is part of. It has none if it only refills.</summary>
    public List<JobWay> Ways { get; } = [];

    /// <summary>Operators that wait for it to open. The replay drops those that are not needed.</summary>
    public List<int> Waits { get; } = [];

    public SupplyUse[] Uses { get; set; } = [];

    /// <summary>The rules of each of the errand's operators; none if it touches no tracked variable.</summary>
    public WordRule[][] Cases { get; set; } = [];

    /// <summary>What travelling here asks of the tracked variables.</summary>
    public WordRule[] Guard { get; set; } = [];

    /// <summary>Its own effort in the supplies that travel uses too.</summary>
    public double Effort { get; set; }

    /// <summary>Its effort in the other supplies.</summary>
    public double Load { get; set; }

    /// <summary>The utility that its operator costs.</summary>
    public double Loss { get; set; }

    /// <summary>The utility of ending a route here.</summary>
    public double EndGain { get; init; }

    /// <summary>Travels here and does the errand. Returns which of its operators applied, or -1 if none did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Visit(int from, Span<long> state)
    {
        if (from != entry && entry != RoadMap.Anywhere)
        {
            if (roads.Effort(from, entry) >= RoadMap.NoPath || (Guard.Length > 0 && !WordRule.AllHold(Guard, state)))
                return -1;
            roads.Add(from, entry, state, -1);
        }

        foreach (ref readonly SupplyUse use in Uses.AsSpan())
        {
            ref long level = ref state[use.Supply];
            if (Math.Min(level, use.Cap) < use.AtLeast)
                return -1;
            level = !use.Sets ? Math.Min(level, use.Cap) + use.Change : level > use.Cap ? level : use.Change;
        }

        return Cases.Length == 0 ? 0 : ApplyCase(state);
    }

    /// <summary>Turns the levels that are needed after the errand into those needed before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Regress(Span<long> needs)
    {
        foreach (ref readonly SupplyUse use in Uses.AsSpan())
        {
            ref long need = ref needs[use.Supply];
            need = Math.Max(use.AtLeast, !use.Sets ? need - use.Change : need > use.Change ? need : -RouteSupplies.Plenty);
        }
    }

    private int ApplyCase(Span<long> state)
    {
        for (int index = 0; index < Cases.Length; index++)
        {
            if (!WordRule.AllHold(Cases[index], state))
                continue;
            foreach (ref readonly WordRule rule in Cases[index].AsSpan())
                state[rule.Word] = (state[rule.Word] & ~rule.SetMask) | rule.SetValue;
            return index;
        }

        return -1;
    }
}
