using Osp.Search.Engine;
using Osp.Search.Heuristics;

namespace Osp.Search.Strategies;

/// <summary>The default without utilities: A*, first blind, which ends a small task before a heuristic is even built, and then with LM-cut.</summary>
internal sealed class ClassicalStrategy(SearchContext context, BranchAndBound search, HeuristicCache heuristics) : Strategy
{
    /// <summary>In first investments. Blind search is far quicker for each state, so it gets a long try.</summary>
    private const int BlindTry = 100;

    private long _switchAt;

    public override void Begin()
    {
        _switchAt = context.Generated + (BlindTry * context.Options.FirstInvestment);
        search.Begin(new SearchPolicy(UsesStepBound: true, Threads: 1));
    }

    public override bool Step()
    {
        if (context.Generated >= _switchAt)
        {
            _switchAt = long.MaxValue;
            search.Free();
            search.Begin(new SearchPolicy(Order: new CostOrder(heuristics.ForCost(HeuristicNames.LandmarkCut))));
        }

        return search.Step();
    }
}
