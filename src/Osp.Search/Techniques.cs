namespace Osp.Search;

/// <summary>The parts of the automatic search. Switching one off changes how long a search takes, never the optimum.</summary>
[Flags]
public enum Techniques
{
    /// <summary>No technique.</summary>
    None = 0,

    /// <summary>Dropping states whose budget cannot buy enough at the best gain per cost.</summary>
    StepBound = 1,

    /// <summary>Pruning by budgeted pattern databases under cost partitioning.</summary>
    Patterns = 2,

    /// <summary>Beam search for good plans early.</summary>
    Beam = 4,

    /// <summary>Search on sets of states, in turns with the search on single states.</summary>
    Symbolic = 8,

    /// <summary>Local search for good plans on large tasks, guided by relaxed plans.</summary>
    LocalSearch = 16,

    /// <summary>Storing one state for all that differ only in interchangeable objects.</summary>
    Symmetry = 32,

    /// <summary>Keeping pairs of facts that never hold together out of pattern databases and backward symbolic search.</summary>
    Mutexes = 64,

    /// <summary>Not expanding a state when a better one is reached at no more cost.</summary>
    Dominance = 128,

    /// <summary>Solving parts of the task that do not affect each other one by one, and sharing the budgets out among them.</summary>
    Decomposition = 256,

    /// <summary>Where actions only add, deciding for each whether to take it, and not in which order.</summary>
    Selection = 512,

    /// <summary>Local search on the order of a plan's gains, each joined to the next by a cheapest way.</summary>
    Routing = 1024,

    /// <summary>Bounds and plans from <see cref="SolveOptions.IntegerSolver"/>, if one is given.</summary>
    IntegerProgramming = 2048,

    /// <summary>Not generating a successor that undoes the last step, or that another order of the same steps reaches. Blind search uses it too.</summary>
    MovePruning = 4096,
}
