using Osp.Search.Contracts;
using Osp.Search.Scheduling;

namespace Osp.Search;

/// <summary>An integer-programming solver that takes part in the automatic search. It lives in a package of its own, so that this one stays managed.</summary>
public abstract class IntegerSolver
{
    internal IntegerSolver()
    {
    }

    /// <summary>Makes its worker for one solve, inside the pace that grants it work.</summary>
    internal abstract Pace Hire(SearchScope scope, SolveOptions options);
}
