using System.CommandLine;
using Osp.OrTools;
using Osp.Search;
using Osp.Search.Heuristics;

namespace Osp.Cli.Shell;

/// <summary>The options that choose how to search.</summary>
internal sealed class SearchArguments
{
    private const int MaxThreads = 256;
    private static readonly string[] Heuristics = [.. HeuristicNames.All], Searches = ["bfbb", "astar"];

    /// <summary>In the order of the bits of <see cref="Techniques"/>.</summary>
    private static readonly string[] TechniqueNames =
        ["step-bound", "patterns", "beam", "symbolic", "local-search", "symmetry", "mutexes", "dominance", "decomposition", "selection", "routing", "integer-programming", "move-pruning"];

    private readonly Option<bool> _cheapest = Flags.Switch("--cheapest", "Among the plans of the highest utility, find the one of least cost.");
    private readonly Option<string> _heuristic = Flags.Text("--heuristic", "NAME", $"What prunes: {string.Join(", ", Heuristics)} (default {SolveOptions.Default.Heuristic}).");
    private readonly Option<string> _guidance = Flags.Text("--guidance", "NAME", $"The heuristic that orders branch and bound (default {SolveOptions.Default.Guidance}).");
    private readonly Option<string> _search = Flags.Text("--search", "bfbb|astar", "Best-first branch and bound (default), or A* over the soft-goals task.");
    private readonly Option<string> _threads = Flags.Text("--threads", "N", "The threads that a long search may use (default: all cores). With 1, every run gives the same plan.");
    private readonly Option<string> _without = Flags.Text("--without", "NAME,...", $"Parts of the automatic search to switch off: {string.Join(", ", TechniqueNames)}.");

    public SearchArguments(Command command)
    {
        foreach (Option option in (Option[])[_cheapest, _heuristic, _guidance, _search, _threads, _without])
            command.Add(option);
    }

    public SolveOptions Read(ParseResult parsed)
    {
        bool isAStar = parsed.Choice(_search, Searches) == 1;
        if (isAStar && parsed.Has(_guidance))
            throw new CommandException(ExitCode.Usage, "--guidance does not go with --search astar, where --heuristic orders as well as prunes.");

        Techniques without = Techniques.None;
        foreach (string name in parsed.Text(_without)?.Split(',') ?? [])
            without |= (Techniques)(1 << Flags.IndexIn(TechniqueNames, _without, name));

        SolveOptions defaults = SolveOptions.Default;
        return defaults with
        {
            Cheapest = parsed.Has(_cheapest),
            Heuristic = parsed.Choice(_heuristic, Heuristics) is { } heuristic ? Heuristics[heuristic] : defaults.Heuristic,
            Guidance = parsed.Choice(_guidance, Heuristics) is { } guidance ? Heuristics[guidance] : defaults.Guidance,
            Search = isAStar ? SearchKind.AStar : SearchKind.BranchAndBound,
            Threads = parsed.Count(_threads, MaxThreads) ?? Math.Min(Environment.ProcessorCount, MaxThreads),
            Without = without,
            IntegerSolver = new CpSatSolver(),
        };
    }
}
