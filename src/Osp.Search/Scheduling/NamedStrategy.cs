using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Evaluators;
using Osp.Search.Heuristics;

namespace Osp.Search.Scheduling;

/// <summary>One run of branch and bound with the heuristics that the options name.</summary>
internal sealed class NamedStrategy(SearchScope scope, BranchAndBound engine, HeuristicCache heuristics) : Strategy
{
    public override void Begin(SolveOptions options) => engine.Begin(options.Evaluator is { } create ? WithEvaluator(create(scope.View)) : WithNames(options));

    public override bool Step() => engine.Step();

    /// <summary>A* where no step gains. Otherwise the cheapest node goes first, so that few paths are overtaken later.</summary>
    private SearchPolicy WithEvaluator(IEvaluator evaluator)
    {
        BoundStart(evaluator);
        return scope.View.Paths.HasGains ? new SearchPolicy(UsesStepBound: true, evaluator) : new SearchPolicy(UsesStepBound: true, Order: new UtilityOrder(evaluator, prunes: true, isDeepFirst: true));
    }

    private SearchPolicy WithNames(SolveOptions options)
    {
        bool isCustom = options.CustomHeuristic is not null, isFromPaper = !isCustom && HeuristicNames.IsFromPaper(options.Heuristic);
        bool usesStepBound = !isCustom && options.Heuristic is HeuristicNames.Auto or HeuristicNames.Step;
        if (usesStepBound)
            BoundStartBySteps(scope);
        if (isFromPaper && !scope.View.Table.HasUtilities && !scope.View.Labels.HasGain && !options.TradeOff)
            return new SearchPolicy(Order: heuristics.ForCost(options.Heuristic));

        IEvaluator? pruning = options.CustomHeuristic is { } custom ? heuristics.Custom(custom) : isFromPaper ? heuristics.ForUtility(options.Heuristic) : null;
        if (pruning is not null)
            BoundStart(pruning);

        // The trade-off curve narrows its search by the cost reached, so it needs the cheapest node first, on one thread.
        if (options.TradeOff)
            return new SearchPolicy(usesStepBound, pruning);
        bool isAStar = options.Search == SearchKind.AStar;
        string guidance = isAStar ? options.Heuristic : options.Guidance;
        if (pruning is not null && (isAStar || (!isCustom && guidance == options.Heuristic)))
            return new SearchPolicy(Order: new UtilityOrder(pruning, prunes: true));
        if (guidance != HeuristicNames.Blind)
            return new SearchPolicy(usesStepBound, pruning, new UtilityOrder(heuristics.ForUtility(guidance), prunes: isAStar));
        return new SearchPolicy(usesStepBound, pruning, Threads: pruning is null && scope.Control is { IsLongSlice: true, HasThreads: true } ? options.Threads : 1);
    }

    private void BoundStart(IEvaluator evaluator) => scope.Incumbent.BoundStart(evaluator.UpperBound(scope.View.Start, 0, Math.Max(0, scope.Incumbent.Bound)));
}
