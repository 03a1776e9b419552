using System.Runtime.InteropServices;
using Osp.Cli.Shell;

namespace Osp.Cli.Native;

/// <summary>The whole tool on the .NET runtime, which lies beside this executable.</summary>
internal static partial class ManagedTool
{
    /// <summary>Replaces this process by it, so that streams, signals and the exit code are its own. It returns only if that fails.</summary>
    public static int TakeOver(string[] arguments)
    {
        string path = Environment.ProcessPath + "-managed";
        _ = Execute(path, [path, .. arguments, null]);

        // A package may be unpacked without the right to run more than its entry point.
        if (Marshal.GetLastPInvokeError() is var error && File.Exists(path))
            _ = ExecuteInLoader(path, arguments);
        Console.Error.WriteLine($"error: '{path}' cannot be started: {Marshal.GetPInvokeErrorMessage(error)}.");
        return ExitCode.Fault;
    }

    private static int ExecuteInLoader(string path, string[] arguments) =>
        Execute("dotnet", ["dotnet", Path.Join(Path.GetDirectoryName(path), "osp.dll"), .. arguments, null]);

    [LibraryImport("libc", EntryPoint = "execvp", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Execute(string file, string?[] arguments);
}
