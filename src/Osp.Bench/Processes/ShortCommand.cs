using System.ComponentModel;
using System.Diagnostics;

namespace Osp.Bench.Processes;

/// <summary>Runs a command that ends by itself at once, and so needs no supervisor.</summary>
internal static class ShortCommand
{
    public static ProcessOutcome Run(string[] command)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new ProcessOutcome(Ending.Exited, process.ExitCode, Output: output.Trim(), Error: errors.Result.Trim());
        }
        catch (Win32Exception error)
        {
            return new ProcessOutcome(Ending.NotStarted, Error: error.Message);
        }
    }
}
