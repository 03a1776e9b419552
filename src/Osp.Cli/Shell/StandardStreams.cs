using System.Text;

namespace Osp.Cli.Shell;

/// <summary>
/// The standard streams in UTF-8, whatever the locale, so that a name in a piped plan survives.
/// This also skips the terminal set-up behind <see cref="Console.Out"/>, which is a good part of a short run.
/// </summary>
internal static class StandardStreams
{
    public static TextWriter Output() => OperatingSystem.IsWindows() && !Console.IsOutputRedirected ? Console.Out : Open(new StandardOutput(Console.OpenStandardOutput()));

    public static TextWriter Error() => OperatingSystem.IsWindows() && !Console.IsErrorRedirected ? Console.Error : Open(Console.OpenStandardError());

    private static TextWriter Open(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 8192) { AutoFlush = true });
}
