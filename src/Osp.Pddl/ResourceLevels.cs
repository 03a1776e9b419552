using Osp.Model;
using Osp.Model.Numeric;

namespace Osp.Pddl;

/// <summary>Follows a task's resources along a plan.</summary>
internal static class ResourceLevels
{
    /// <summary>Turns the levels at the start into those at the end.</summary>
    public static void Follow(OspTask task, ReadOnlySpan<int> plan, Span<long> levels)
    {
        foreach (int step in levels.IsEmpty ? [] : plan)
        {
            foreach (ResourceUse use in task.Operators[step].Numeric.Uses)
                levels[use.Resource] = use.After(levels[use.Resource]);
        }
    }

    /// <summary>How much more of a budget, which no step sets, a plan needs than it has at the start; 0 if it has enough.</summary>
    public static long Shortfall(OspTask task, ReadOnlySpan<int> plan, int resource, long level)
    {
        long shortfall = 0;
        foreach (int step in plan)
        {
            foreach (ResourceUse use in task.Operators[step].Numeric.Uses)
            {
                if (use.Resource == resource)
                    (shortfall, level) = (use.AtLeast > level ? Math.Max(shortfall, use.AtLeast - level) : shortfall, use.After(level));
            }
        }

        long atEnd = task.Structure.Numerics.Resources[resource].AtEnd;
        return atEnd > level ? Math.Max(shortfall, atEnd - level) : shortfall;
    }
}
