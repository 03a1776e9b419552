using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using System.Text.Json;
using Osp.Search;
using OspCompiled;

[assembly: SupportedOSPlatform("browser")]

namespace Playground;

/// <summary>What the page's worker calls. Each method returns one of the <see cref="Replies"/> as JSON.</summary>
internal static partial class Session
{
    private const string CostBudget = "bound";

    // A browser tab has little memory, and ends without a word when it runs out.
    private static readonly SolveOptions Options = new() { MemoryLimit = 400 << 20 };
    private static readonly GroundingOptions Grounding = new() { MaxOperators = 200_000 };
    private static Replanner? _planner;

    private static Replanner Planner => _planner ?? throw new InvalidOperationException("No task is loaded.");

    [JSExport]
    public static string Load(string domain, string problem)
    {
        _planner?.Dispose();
        _planner = null;
        try
        {
            _planner = PlanningProblem.Parse(domain, problem, Grounding).CreatePlanner(Options);
            Planner.Begin();
            return JsonSerializer.Serialize(new Loaded(true, Mistakes(Planner.Problem.Warnings)), Replies.Default.Loaded);
        }
        catch (PddlException refusal)
        {
            return JsonSerializer.Serialize(new Loaded(false, Mistakes(refusal.Messages)), Replies.Default.Loaded);
        }
    }

    [JSExport]
    public static string Advance(int milliseconds)
    {
        Planner.Advance(TimeSpan.FromMilliseconds(milliseconds));
        PlanResult result = Planner.ToResult();
        Budget[] budgets = [.. result.Budgets.Select(use => new Budget(use.Name, use.Start, use.Left))];
        (string measure, decimal? value, decimal? bound) = result.OptimisesMetric ? ("metric", result.Metric, result.MetricBound) : ("utility", result.Utility, result.UpperBound);
        return JsonSerializer.Serialize(new Progress(result.Status.ToString(), measure, result.HasPlan ? value : null, bound, Steps(result.Plan), budgets), Replies.Default.Progress);
    }

    [JSExport]
    public static string DrawCurve(string budget, int milliseconds)
    {
        using Replanner planner = Planner.Problem.CreatePlanner(Options with { TimeLimit = TimeSpan.FromMilliseconds(milliseconds) });
        string[] words = budget.Trim('(', ')').Split(' ');
        TradeOff curve = budget == CostBudget ? planner.FindTradeOff() : planner.FindTradeOffOver(planner.Problem.GetFluent(words[0], words.AsSpan(1)));
        Point[] points = [.. curve.Points.Select(point => new Point(point.Cost, point.Metric ?? point.Utility, Steps(point.Plan)))];
        return JsonSerializer.Serialize(new Curve(curve.Status == SolveStatus.Optimal, points), Replies.Default.Curve);
    }

    private static string[] Steps(ImmutableArray<PlanStep> plan) => [.. plan.Select(step => step.ToString())];

    private static Mistake[] Mistakes(ImmutableArray<PddlMessage> messages) =>
        [.. messages.Select(message => new Mistake(message.Path?.StartsWith("domain", StringComparison.Ordinal) == true ? "domain" : "problem", message.Line, message.Column, message.IsError, $"{message.Id}: {message.Text}"))];

    // The page only calls the exports.
    private static void Main()
    {
    }
}
