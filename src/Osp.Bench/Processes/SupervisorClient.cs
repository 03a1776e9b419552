using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Osp.Bench.Experiments;

namespace Osp.Bench.Processes;

/// <summary>The benchmark's end of a <see cref="Supervisor"/>.</summary>
internal sealed class SupervisorClient : IDisposable
{
    private readonly Process _process;

    public SupervisorClient()
    {
        _process = Process.Start(new ProcessStartInfo(Product.Command[0], [.. Product.Command[1..], "bench", "supervise"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        Folder = _process.StandardOutput.ReadLine() ?? throw new BenchException("The process that supervises the runs did not start.");
    }

    /// <summary>The working folder of each run. It keeps a run's files until the next request.</summary>
    public string Folder { get; }

    public ProcessOutcome Run(ProcessRequest request, CancellationToken cancellation)
    {
        try
        {
            _process.StandardInput.WriteLine(JsonSerializer.Serialize(request, BenchJson.Default.ProcessRequest));
            string? line = _process.StandardOutput.ReadLineAsync(CancellationToken.None).AsTask().WaitAsync(cancellation).GetAwaiter().GetResult();
            return JsonSerializer.Deserialize(line ?? "", BenchJson.Default.ProcessOutcome)!;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return new ProcessOutcome(Ending.SupervisorLost);
        }
    }

    public void Dispose()
    {
        try
        {
            _process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already.
        }

        _process.WaitForExit();
        _process.Dispose();
    }
}
