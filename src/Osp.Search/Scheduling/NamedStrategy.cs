using Osp.Search.Contracts;
using Osp.Search.Engine;
using Osp.Search.Evaluators;
using Osp.Search.Heuristics;

namespace Osp.Search.Scheduling;

/// <summary>One run of branch and bound with the heuristics that the options name.</summary>
internal sealed class NamedStrategy(SearchScope scope, BranchAndBound engine, HeuristicCache heuristics) : Strategy
{
    public override bool TryPrepare(SolveOptions options)
    {
        if (options.Evaluator is not null)
            return true;
        if (SeeksCost(options))
            return heuristics.TryPrepare(options.Heuristic, forCost: true);
        return (options.CustomHeuristic is not null || heuristics.TryPrepare(options.Heuristic, forCost: false))
            && (options.TradeOff || heuristics.TryPrepare(GuidanceOf(options), forCost: false));
    }

    public override void Begin(SolveOptions options) =>
        engine.Begin((options.Evaluator is { } create ? WithEvaluator(create(scope.View)) : WithNames(options)) with { PrunesMoves = options.Uses(Techniques.MovePruning) });

    public override bool Step() => engine.Step();

    private static string GuidanceOf(SolveOptions options) => options.Search == SearchKind.AStar ? options.Heuristic : options.Guidance;

    private bool SeeksCost(SolveOptions options) =>
        options is { CustomHeuristic: null, TradeOff: false } && HeuristicNames.IsFromPaper(options.Heuristic) && !scope.View.Table.HasUtilities && !scope.View.Labels.HasGain;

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
        if (SeeksCost(options))
            return new SearchPolicy(Order: heuristics.ForCost(options.Heuristic));

        IEvaluator? pruning = options.CustomHeuristic is { } custom ? heuristics.Custom(custom) : isFromPaper ? heuristics.ForUtility(options.Heuristic) : null;
        if (pruning is not null)
            BoundStart(pruning);

        // The trade-off curve narrows its search by the cost reached, so it needs the cheapest node first, on one thread.
        if (options.TradeOff)
            return new SearchPolicy(usesStepBound, pruning);
        bool isAStar = options.Search == SearchKind.AStar;
        string guidance = GuidanceOf(options);
        if (pruning is not null && (isAStar || (!isCustom && guidance == options.Heuristic)))
            return new SearchPolicy(Order: new UtilityOrder(pruning, prunes: true));
        if (guidance != HeuristicNames.Blind)
            return new SearchPolicy(usesStepBound, pruning, new UtilityOrder(heuristics.ForUtility(guidance), prunes: isAStar));
        return new SearchPolicy(usesStepBound, pruning, Threads: pruning is null && scope.Control is { IsLongSlice: true, HasThreads: true } ? options.Threads : 1);
    }

    private void BoundStart(IEvaluator evaluator) => scope.Incumbent.BoundStart(evaluator.UpperBound(scope.View.Start, 0, Math.Max(0, scope.Incumbent.Bound)));
}
