using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Heuristics;

namespace Osp.Search.Scheduling;

/// <summary>The default for the cheapest way to a goal: A*, first blind, which ends a small task before a heuristic is even built, and then with LM-cut.</summary>
internal sealed class ClassicalStrategy(SearchScope scope, BranchAndBound engine, HeuristicCache heuristics) : Strategy
{
    private long _switchAt;

    public override void Begin(SolveOptions options)
    {
        _switchAt = scope.Control.Generated + (Tuning.BlindTry * options.FirstInvestment);
        engine.Begin(new SearchPolicy(UsesStepBound: true, Threads: 1, PrunesMoves: options.Uses(Techniques.MovePruning)));
    }

    public override bool Step()
    {
        if (scope.Control.Generated >= _switchAt)
        {
            if (!heuristics.TryPrepare(HeuristicNames.LandmarkCut, forCost: true))
                return false;
            _switchAt = long.MaxValue;
            engine.Free();
            engine.Begin(new SearchPolicy(Order: heuristics.ForCost(HeuristicNames.LandmarkCut)));
        }

        return engine.Step();
    }
}
