namespace Osp.Search.Scheduling;

/// <summary>Every number that shapes the automatic search's schedule.</summary>
/// <remarks>
/// Work is in successors of the engine. Times of joining are in <em>first investments</em>, <see cref="SolveOptions.FirstInvestment"/> successors
/// each, so that tests can take tiny tasks through every stage.
/// </remarks>
internal static class Tuning
{
    /// <summary>Each round of an investment has this many times the work of the last, so all earlier rounds together cost a third of it.</summary>
    public const int Growth = 4;

    /// <summary>Even the smallest tables must read all operators. With so many preconditions and effects, the first round waits twice as long.</summary>
    public const long OperatorsPerInvestment = 30_000;

    /// <summary>No round of tables and beams is larger, which bounds the memory that they take from the engine.</summary>
    public const long LargestRound = 200_000_000;

    /// <summary>A transition of a pattern database takes about as long as three successors, so the tables cost what the search has so far.</summary>
    public const double PatternShare = 1.0 / 3;

    /// <summary>A beam only pays when it finds a better plan, and then it gets more at once.</summary>
    public const double BeamShare = 0.25;

    /// <summary>The engine does not wait for a round that has a thread of its own, so with threads the next one starts after this much of its wait.</summary>
    public const double WaitWithThreads = 0.75;

    /// <summary>Local search counts towards the next round only in part, or it would put off the beams, which on some tasks find the better plans.</summary>
    public const double PlanFindingWeight = 1.0 / 3;

    /// <summary>The same for a symbolic step. While symbolic search leads, it is the better incumbent from a wider beam that helps it most.</summary>
    public const double ProvingWeight = 1;

    /// <summary>Most searches that need the first tables end soon after. Threads and all other techniques wait for so many first investments.</summary>
    public const int OthersAfter = 8;

    /// <summary>Symmetry and dominance are of use only when nearly done, which on a small task takes about this much work.</summary>
    public const long LeastAnalysis = 200_000;

    /// <summary>Most tasks have no symmetry, and finding that out should be cheap.</summary>
    public const double SymmetryShare = 0.125;

    /// <summary>Comparing two operators is quicker than making a successor.</summary>
    public const double DominanceShare = 0.5;

    /// <summary>The engine's rivals get a turn each time its work has grown by one part in so many. Shorter turns would thrash the caches.</summary>
    public const int TurnsPerDoubling = 8;

    /// <summary>A search that has covered less of the bound than this by its first investment is a long one, and needs good plans at once.</summary>
    public const double FarFromProof = 0.15;

    /// <summary>A search that has covered this much of the bound is likely to end soon, and needs no more help.</summary>
    public const double NearProof = 0.55;

    /// <summary>What a plan finder gets for each successor when nothing of the bound is covered, and however much is.</summary>
    public const double MostFinderShare = 12, LeastFinderShare = 0.1;

    /// <summary>A plan finder is spent when its work has grown this many times over since its last success.</summary>
    public const double FinderPatience = 16;

    /// <summary>The first investments that a plan finder gets before it must show anything.</summary>
    public const double FinderTrial = 20;

    /// <summary>In first investments: by then three beams have run, and symbolic search is several times quicker with a good incumbent.</summary>
    public const int ProverAfter = 40;

    /// <summary>Symbolic steps for each successor, when it has covered more than the engine and when less. A step takes about as long as three successors.</summary>
    public const double LeadingShare = 1.5, TrailingShare = 0.12;

    /// <summary>With so much of what the engine has covered, it is too early to say which will end first, and it gets about as much time.</summary>
    public const double Level = 0.88, LevelShare = 0.5;

    /// <summary>Once the engine has run out of memory, the others start from this part of its work and double it in each round.</summary>
    public const int FirstPartAlone = 8;

    /// <summary>Where that doubling ends, long before a number overflows.</summary>
    public const long MostWork = 1L << 40;

    /// <summary>In first investments. On a task without utilities blind search is far quicker for each state than LM-cut, so it gets a long try.</summary>
    public const int BlindTry = 100;

    /// <summary>In first investments, a few tenths of a second. Most tasks that a method fits end within it, before any other technique has built anything.</summary>
    public const long FittingFirstTurn = 128;

    /// <summary>For each unit of effort, what a method gets that fits the task. The other techniques together take several times the effort, and it should have most of the time.</summary>
    public const double FittingShare = 24;

    /// <summary>In first investments, about ten seconds. A fitting method that has not ended by then may never, and goes on with the smaller share.</summary>
    public const long FittingTrial = 4000;

    /// <summary>About as much as all others together.</summary>
    public const double LateFittingShare = 4;

    /// <summary>Listing a large part has no bounds to help it, and yields nothing until it ends, so it gets less than the engine.</summary>
    public const double ListingShare = 0.25;

    /// <summary>In first investments: enough to list a thousand small parts at once.</summary>
    public const long FirstListing = 2;

    /// <summary>What routing may get for each successor and job when nothing of the bound is covered. The more jobs, the less likely is a proof.</summary>
    public const double RoutingSharePerJob = 0.4;

    /// <summary>The limits of its share. The least is for a search near its end, and for tours that are the best plans but have stopped improving.</summary>
    public const double MostRoutingShare = 60, LeastRoutingShare = 0.05;

    /// <summary>Its share while the jobs are not yet counted. Most tasks have no mover, which one pass over the operators shows.</summary>
    public const double RoutingShareToPrepare = 4;

    /// <summary>Routing is spent when its work has grown this many times over since its last success; sooner if other techniques have better plans.</summary>
    public const double RoutingPatience = 12, TrailingRoutingPatience = 3;

    /// <summary>However near the proof seems, it gets so many trials, which on a few dozen jobs nearly always find the optimum.</summary>
    public const double FirstRoutingTrials = 6;

    /// <summary>The work that it is credited with from the outset, for each pair of jobs. One variation of a tour looks at about every pair.</summary>
    public const double RoutingTrial = 30;
}
