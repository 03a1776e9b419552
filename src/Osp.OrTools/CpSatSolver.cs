using Osp.OrTools.Solving;
using Osp.Search;
using Osp.Search.Contracts;
using Osp.Search.Scheduling;

namespace Osp.OrTools;

/// <summary>
/// Gives the automatic search bounds and plans from the CP-SAT solver of OR-Tools. Set <see cref="SolveOptions.IntegerSolver"/> to one;
/// any number of planners may share it. Where the native library cannot be loaded, the search goes on without it.
/// </summary>
public sealed class CpSatSolver : IntegerSolver
{
    internal override Pace Hire(SearchScope scope, SolveOptions options) => new IntegerPace(new IntegerWorker(scope));
}
