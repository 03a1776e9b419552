using Osp.Search.Engine;
using Osp.Search.Heuristics;

namespace Osp.Search.Strategies;

/// <summary>One run of branch and bound with the heuristics that the options name.</summary>
internal sealed unsafe class NamedStrategy(SearchContext context, BranchAndBound search, HeuristicCache heuristics) : Strategy
{
    private readonly int[] _start = new int[context.Task.Variables.Length];

    public override void Begin()
    {
        if (context.MayOverflow)
        {
            search.Begin(new SearchPolicy(Threads: 1));
            return;
        }

        SolveOptions options = context.Options;
        bool stepBound = options is { CustomHeuristic: null, Heuristic: HeuristicNames.Auto or HeuristicNames.Step };
        if (stepBound)
            context.BoundStartBySteps();
        if (!context.Operators.HasUtilities && !options.TradeOff && options.CustomHeuristic is null && HeuristicNames.IsFromPaper(options.Heuristic))
        {
            search.Begin(new SearchPolicy(Order: new CostOrder(heuristics.ForCost(options.Heuristic))));
            return;
        }

        IOspHeuristic? pruning = options.CustomHeuristic is { } custom ? heuristics.Custom(custom)
            : HeuristicNames.IsFromPaper(options.Heuristic) ? heuristics.ForUtility(options.Heuristic) : null;
        if (pruning is not null)
        {
            context.Layout.Unpack(new ReadOnlySpan<ulong>(context.Start, context.Layout.Words), _start);
            context.BoundStart(pruning.UpperBound(_start, context.Incumbent.Bound));
        }

        // The trade-off curve narrows its search by the cost reached, so it needs the cheapest node first, on one thread.
        bool isAStar = options.Search == SearchKind.AStar && !options.TradeOff;
        string guidance = options.TradeOff ? HeuristicNames.Blind : isAStar ? options.Heuristic : options.Guidance;
        bool prunerOrders = isAStar || (options.CustomHeuristic is null && guidance == options.Heuristic);
        bool mayUseThreads = pruning is null && !options.TradeOff && context.MayUseThread;
        if (pruning is not null && prunerOrders)
            search.Begin(new SearchPolicy(Order: new UtilityOrder(pruning, prunes: true)));
        else if (guidance != HeuristicNames.Blind)
            search.Begin(new SearchPolicy(stepBound, pruning, new UtilityOrder(heuristics.ForUtility(guidance), prunes: isAStar)));
        else
            search.Begin(new SearchPolicy(stepBound, pruning, Threads: mayUseThreads ? options.Threads : 1));
    }

    public override bool Step() => search.Step();
}
