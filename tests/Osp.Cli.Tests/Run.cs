using System.Diagnostics;
using System.Text.Json;

namespace Osp.Cli.Tests;

/// <summary>A finished run of the tool.</summary>
internal sealed record Run(int Exit, string Output, string Error)
{
    /// <summary>Fails unless standard output is one JSON value and nothing else.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public string? Status => Json.GetProperty("status").GetString();

    public string[] Plan => [.. Json.GetProperty("plan").EnumerateArray().Select(step => step.GetString()!)];

    /// <summary>Runs the tool in this process.</summary>
    public static Run Of(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int exit = Tool.Run(arguments, output, error);
        return new Run(exit, output.ToString(), error.ToString());
    }

    /// <summary>Runs the tool as a process of its own, for what concerns a whole process: memory, signals and streams.</summary>
    public static Run OfProcess(string[] arguments, Action<Process>? meanwhile = null)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        try
        {
            meanwhile?.Invoke(process);
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            Assert.That(process.WaitForExit(TimeSpan.FromMinutes(2)), "The tool hangs.");
            return new Run(process.ExitCode, output.Result, error.Result);
        }
        finally
        {
            process.Kill();
        }
    }

    public decimal? Number(string field) => Json.GetProperty(field) is { ValueKind: not JsonValueKind.Null } value ? value.GetDecimal() : null;
}
