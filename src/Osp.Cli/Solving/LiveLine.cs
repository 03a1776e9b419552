using System.Text;
using Osp.Cli.Shell;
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
        string Utility(long units) => Numbers.Format(search.Task.UtilityScale.ToDecimal(units));
        string best = search.Plan is null ? "no plan yet"
            : search.Task.Traits.IsClassical ? $"cost {Numbers.Format(search.Task.CostScale.ToDecimal(search.Cost))}"
            : $"utility {Utility(search.Utility)}";
        return $"{best}{(search.Task.Traits.IsClassical ? "" : $"  upper bound {Utility(search.UpperBound)}")}  {Format.Count(search.Statistics.Stored, "state")}";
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
