using System.Text;
using Osp.Cli.Shell;
using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Checking;

namespace Osp.Cli.Solving;

/// <summary>A line of progress that is redrawn in place. It is also the writer for diagnostics, which wipe it before they print.</summary>
internal sealed class LiveLine(TextWriter terminal, Func<int> columns) : TextWriter
{
    private static readonly TimeSpan FirstShown = TimeSpan.FromSeconds(0.3), Interval = TimeSpan.FromSeconds(0.1);

    private readonly Lock _lock = new();
    private TimeSpan _due = FirstShown;
    private int _length;

    public override Encoding Encoding => terminal.Encoding;

    /// <summary>A live line on standard error, if that is a terminal.</summary>
    public static LiveLine? OnTerminal(TextWriter error) =>
        Supervision.Watchdog.OwnsProcess && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb" ? new LiveLine(error, Columns) : null;

    public static string Standing(string kind, decimal? best, decimal? bound) =>
        (best is { } value ? $"{kind} {Numbers.Format(value)}" : "no plan yet") + (bound is { } limit ? $"  {(kind == "utility" ? "upper bound" : "bound")} {Numbers.Format(limit)}" : "");

    public void Show(Phase phase, TimeSpan elapsed, SearchSnapshot? search) =>
        Show(elapsed, () => search is null || phase != Phase.Searching ? phase.ToString().ToLowerInvariant() : Describe(search));

    public void Show(TimeSpan elapsed, Func<string> state)
    {
        if (elapsed < _due)
            return;
        _due = elapsed + Interval;
        string text = $"{Format.Seconds(elapsed)}  {state()}  {Format.Megabytes(Environment.WorkingSet)}";

        // A line that wraps cannot be redrawn.
        Draw(text[..Math.Min(text.Length, columns() - 1)]);
    }

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        lock (_lock)
        {
            Draw("");
            terminal.Write(value);
        }
    }

    protected override void Dispose(bool disposing)
    {
        Draw("");
        base.Dispose(disposing);
    }

    private static int Columns()
    {
        const int Usual = 80;
        try
        {
            return Console.WindowWidth is > 1 and int width ? width : Usual;
        }
        catch (IOException)
        {
            return Usual;
        }
    }

    private static string Describe(SearchSnapshot search)
    {
        (OspTask task, ScoreMap score) = (search.Reader.Task, search.Reader.Score);
        string standing = task.Traits.IsClassical ? search.Plan is null ? "no plan yet" : $"cost {Numbers.Format(task.CostScale.ToDecimal(search.Cost))}"
            : score.IsMetric ? Standing("metric", search.Plan is null ? null : score.MetricOf(search.Utility, 0), score.MetricBound(search.UpperBound, 0))
            : Standing("utility", search.Plan is null ? null : score.UtilityOf(search.Utility), score.UtilityOf(search.UpperBound));
        return $"{standing}  {Format.Count(search.Statistics.Stored, "state")}";
    }

    /// <summary>With carriage returns and spaces alone, which every terminal understands.</summary>
    private void Draw(string text)
    {
        lock (_lock)
        {
            if (_length + text.Length > 0)
                terminal.Write($"\r{text.PadRight(_length)}\r");
            _length = text.Length;
        }
    }
}
