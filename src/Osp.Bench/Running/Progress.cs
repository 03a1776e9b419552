using System.Diagnostics;
using System.Globalization;
using Osp.Bench.Results;

namespace Osp.Bench.Running;

/// <summary>On a terminal, a bar with an estimate under the faults so far. In a log, a line for each run.</summary>
internal sealed class Progress : IDisposable
{
    private const int BarWidth = 24;

    private readonly TextWriter _output;
    private readonly int _total;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Timer? _ticker;
    private readonly Lock _gate = new();
    private int _done, _solved, _drawn;
    private double _lastEnd;
    private bool _closed;

    public Progress(TextWriter output, int total, bool isTerminal)
    {
        (_output, _total) = (output, total);
        _ticker = isTerminal && total > 0 ? new Timer(_ => Draw(), null, 0, 500) : null;
    }

    public void Add(RunRecord run)
    {
        lock (_gate)
        {
            _done++;
            _solved += run.IsSolved ? 1 : 0;
            _lastEnd = _clock.Elapsed.TotalSeconds;
            if (_ticker is not null && !run.IsFault)
                return;
            Erase();
            string detail = run.IsFault ? $": {run.Cause}" : "";
            _output.WriteLine(Text.OneLine(string.Create(
                CultureInfo.InvariantCulture,
                $"[{_done}/{_total}, {Estimate()}] {run.Status.Word()} {run.Task} {run.Configuration} {run.WallSeconds:0.00} s{detail}")));
        }
    }

    public void Dispose()
    {
        _ticker?.Dispose();
        lock (_gate)
        {
            _closed = true;
            Erase();
        }
    }

    private string Estimate()
    {
        if (_done == 0)
            return "estimating";
        double each = _lastEnd / _done;
        double left = (each * (_total - _done)) - Math.Min(each, _clock.Elapsed.TotalSeconds - _lastEnd);
        return left switch
        {
            < 90 => $"{(int)Math.Max(0, left)} s left",
            < 5400 => $"{(int)Math.Round(left / 60)} min left",
            _ => $"{(long)(left / 3600)} h {(int)(left % 3600 / 60)} min left",
        };
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (_closed)
                return;
            int full = (int)((long)BarWidth * _done / _total);
            string line = $"[{new string('#', full)}{new string('-', BarWidth - full)}] {_done}/{_total}, {_solved} solved, {Estimate()}".PadRight(_drawn);
            _output.Write($"\r{line}");
            _drawn = line.Length;
        }
    }

    private void Erase()
    {
        if (_drawn > 0)
            _output.Write($"\r{new string(' ', _drawn)}\r");
        _drawn = 0;
    }
}
