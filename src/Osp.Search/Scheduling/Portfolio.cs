using Osp.Search.Beams;
using Osp.Search.Contracts;
using Osp.Search.Decomposition;
using Osp.Search.Dominance;
using Osp.Search.LocalSearch;
using Osp.Search.Pdbs;
using Osp.Search.Routing;
using Osp.Search.Selection;
using Osp.Search.Symbolic;
using Osp.Search.Symmetry;

namespace Osp.Search.Scheduling;

/// <summary>A technique of the automatic search.</summary>
/// <param name="Flag">What switches it off.</param>
/// <param name="Name">What reports call it.</param>
/// <param name="Hire">Makes its worker for one solve, inside the pace that grants it work; null if it is not installed.</param>
internal sealed record Technique(Techniques Flag, string Name, Func<SearchScope, SolveOptions, Pace?> Hire);

/// <summary>The one place that names the techniques.</summary>
internal static class Portfolio
{
    /// <summary>When several have work, the first goes first. So tables are built before the beam that follows them.</summary>
    public static ImmutableArray<Technique> All { get; } =
    [
        new(Techniques.Decomposition, "decomposition", (scope, _) => new DecompositionPace(new DecompositionWorker(scope))),
        new(Techniques.Selection, "selection", (scope, _) => new SelectionPace(new SelectionWorker(scope))),
        new(Techniques.Patterns, "pattern databases", (scope, options) => new InvestmentPace(new PdbWorker(scope, options.Uses(Techniques.Mutexes)), Tuning.PatternShare)),
        new(Techniques.Beam, "beam search", (scope, _) => new InvestmentPace(new BeamWorker(scope), Tuning.BeamShare, worksAlone: true)),
        new(Techniques.Symmetry, "symmetry", (scope, _) => new AnalysisPace(new SymmetryWorker(scope), Tuning.SymmetryShare)),
        new(Techniques.Dominance, "dominance", (scope, _) => new AnalysisPace(new DominanceWorker(scope), Tuning.DominanceShare)),
        new(Techniques.Routing, "routing", (scope, options) => new RoutingPace(new RoutingWorker(scope), options)),
        new(Techniques.IntegerProgramming, "integer programming", (scope, options) => options.IntegerSolver?.Hire(scope, options)),
        new(Techniques.Symbolic, "symbolic search", (scope, options) => new ProverPace(new SymbolicWorker(scope, options.Uses(Techniques.Mutexes)))),
        new(Techniques.LocalSearch, "local search", (scope, _) => new FinderPace(new LocalSearchWorker(scope))),
    ];
}
