using System.Diagnostics;

namespace Osp.Cli.Solving;

internal enum Phase
{
    Translating,
    Compiling,
    Searching,
}

/// <summary>Splits wall time among the phases of a solve. One thread moves it on while another reads it.</summary>
internal sealed class PhaseClock
{
    private readonly Lock _lock = new();
    private readonly long[] _spent = new long[3];
    private long _since = Stopwatch.GetTimestamp();
    private bool _isStopped;

    public Phase Phase { get; private set; }

    /// <summary>The time of a phase's finished stretches.</summary>
    public TimeSpan this[Phase phase] => Stopwatch.GetElapsedTime(0, _spent[(int)phase]);

    public void Enter(Phase phase)
    {
        lock (_lock)
        {
            if (_isStopped)
                return;
            long now = Stopwatch.GetTimestamp();
            _spent[(int)Phase] += now - _since;
            (Phase, _since) = (phase, now);
        }
    }

    public void Stop()
    {
        lock (_lock)
        {
            Enter(Phase);
            _isStopped = true;
        }
    }
}
