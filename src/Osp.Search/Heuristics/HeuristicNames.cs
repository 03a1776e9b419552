namespace Osp.Search.Heuristics;

/// <summary>The heuristics that <see cref="SolveOptions"/> can name.</summary>
public static class HeuristicNames
{
    /// <summary>Chooses and combines techniques from what it measures on the task.</summary>
    public const string Auto = "auto";

    /// <summary>The paper's baseline: every state is worth M, the sum of each variable's best utility.</summary>
    public const string Blind = "blind";

    /// <summary>The step bound alone: utility so far, plus what the budget left could buy at the best gain per cost. It needs no preparation.</summary>
    public const string Step = "step";

    /// <summary>Merge-and-shrink on the state-delta reformulation.</summary>
    public const string MergeAndShrinkStateDelta = "ms-sd";

    /// <summary>Merge-and-shrink on the soft-goals reformulation.</summary>
    public const string MergeAndShrinkSoftGoals = "ms-sg";

    /// <summary>LM-cut on the soft-goals reformulation.</summary>
    public const string LandmarkCut = "lmcut";

    /// <summary>Every name.</summary>
    public static ImmutableArray<string> All { get; } = [Auto, Blind, Step, MergeAndShrinkStateDelta, MergeAndShrinkSoftGoals, LandmarkCut];

    internal static bool IsFromPaper(string name) => name is MergeAndShrinkStateDelta or MergeAndShrinkSoftGoals or LandmarkCut;

    /// <exception cref="ArgumentException">The name is unknown.</exception>
    internal static void Check(string name)
    {
        if (!All.Contains(name))
            throw new ArgumentException($"There is no heuristic '{name}'. The heuristics are {string.Join(", ", All)}.");
    }
}
