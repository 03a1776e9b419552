using Osp.Search.Symbolic.Diagrams;
using Osp.Search.Tasks;

namespace Osp.Search.Symbolic;

/// <summary>How a symbolic search runs. Only <see cref="CostWeight"/> changes the optimum; the rest are switches for ablation and sizes that tests shrink.</summary>
internal sealed record SymbolicOptions
{
    /// <summary>A plan is worth its utility minus this times its cost. It is not negative, and times a real bound it fits 62 bits.</summary>
    public long CostWeight { get; init; }

    /// <summary>Without threads, all work is done on the caller's thread and stack, as a browser needs.</summary>
    public bool UsesThreads { get; init; } = true;

    /// <summary>Gives the h² mutexes that other techniques use too, or null if there are none. Without it, the search computes its own.</summary>
    public Func<H2Mutexes?>? SharedMutexes { get; init; }

    /// <summary>Whether to search backward too, from the states that are better than the incumbent.</summary>
    public bool Backward { get; init; } = true;

    /// <summary>Whether the backward search drops states with two facts that never hold together.</summary>
    public bool Mutexes { get; init; } = true;

    /// <summary>Whether to try other variable orders as the search goes.</summary>
    public bool Reorder { get; init; } = true;

    /// <summary>The most values on a level, 2 to <see cref="MddManager.MaxRadix"/>.</summary>
    public int Radix { get; init; } = MddManager.MaxRadix;

    /// <summary>The steps that the forward search takes alone, so that an easy task pays for no mutexes and no second order. It is raised for a task of many operators.</summary>
    public long HeadStart { get; init; } = 100_000;

    /// <summary>Multiplies the backward search's share of the steps.</summary>
    public double BackwardWeight { get; init; } = 1;

    /// <summary>Given two threads, both directions run unless one is ahead of its share by this factor.</summary>
    public double MaxLead { get; init; } = 1.15;

    /// <summary>The size of the node store, in 32-bit words, below which it is collected only for lack of memory.</summary>
    public long WordsBeforeCollection { get; init; } = 32 << 20;

    /// <summary>The most entries of the computed table: a power of two.</summary>
    public long MaxComputedEntries { get; init; } = 1 << 24;

    public int StepsBetweenCheckpoints { get; init; } = 512;
}
