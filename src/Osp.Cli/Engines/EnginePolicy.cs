using Osp.Generator.Emit;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Search;
using Osp.Search.Heuristics;

namespace Osp.Cli.Engines;

/// <summary>
/// When <c>--engine auto</c> leaves the tables. Nobody knows beforehand how long a search will take, but one that has run for
/// a while tends to run as long again. So it compiles once the time that code would have saved so far equals the time to compile.
/// </summary>
internal static class EnginePolicy
{
    private const double CompileSeconds = 1, CompileSecondsPerOperator = 0.0003;

    /// <summary>The share of search time that generated code saves on a task with rules. The automatic search spends much of its time elsewhere.</summary>
    private const double Saving = 0.35, AutomaticSaving = Saving / 2;

    private const long CompilerBytes = 400 << 20;

    /// <summary>How long to search on tables first; null to stay on them.</summary>
    public static TimeSpan? SwitchAfter(OspTask task, SolveOptions options)
    {
        // The paper's heuristics take nearly all of a search's time, and generated code does not speed them up.
        if (HeuristicNames.IsFromPaper(options.Heuristic) || HeuristicNames.IsFromPaper(options.Guidance) || !HasRules(task))
            return null;
        return TimeSpan.FromSeconds((CompileSeconds + (CompileSecondsPerOperator * task.Operators.Length)) / (options.Heuristic == HeuristicNames.Auto ? AutomaticSaving : Saving));
    }

    /// <summary>Asked when that time is up. Past its budget the emitter writes tables too.</summary>
    public static bool IsWorthCompiling(OspTask task, TimeSpan searched, TimeSpan? timeLeft, long memoryLeft) =>
        !(timeLeft < searched) && memoryLeft > CompilerBytes && TaskEmitter.IsWithinBudget(task);

    /// <summary>Plain operators are tested on many states at once, which tables do as fast as code.</summary>
    private static bool HasRules(OspTask task) =>
        !task.Structure.Axioms.IsEmpty || task.Operators.Any(action => !OperatorEncoding.IsPlain(action) || !action.Numeric.Updates.IsEmpty);
}
