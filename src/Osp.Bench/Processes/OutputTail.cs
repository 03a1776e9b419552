using System.Text;

namespace Osp.Bench.Processes;

/// <summary>Drains a stream and keeps its end, so that a planner that prints without end neither blocks nor fills the memory.</summary>
internal sealed class OutputTail
{
    private const int Kept = 4 << 20;

    private readonly List<byte> _bytes = [];
    private readonly Thread _reader;

    public OutputTail(Stream stream)
    {
        _reader = new Thread(() => Drain(stream)) { IsBackground = true };
        _reader.Start();
    }

    public string Finish()
    {
        // The stream stays open if a process that could not be killed holds it.
        _reader.Join(TimeSpan.FromSeconds(2));
        lock (_bytes)
            return Encoding.UTF8.GetString([.. _bytes]);
    }

    private void Drain(Stream stream)
    {
        using (stream)
        {
            byte[] buffer = new byte[1 << 16];
            while (stream.Read(buffer) is > 0 and var count)
            {
                lock (_bytes)
                {
                    if (_bytes.Count + count > 2 * Kept)
                        _bytes.RemoveRange(0, _bytes.Count - Kept);
                    _bytes.AddRange(buffer.AsSpan(0, count));
                }
            }
        }
    }
}
