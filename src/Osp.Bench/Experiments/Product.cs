using System.Reflection;

namespace Osp.Bench.Experiments;

/// <summary>The running tool itself.</summary>
internal static class Product
{
    public static string Version { get; } =
        (Assembly.GetEntryAssembly() ?? typeof(Product).Assembly).GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "unknown";

    /// <summary>The words that start it again: its own executable, or <c>dotnet osp.dll</c>.</summary>
    public static string[] Command { get; } =
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]] : [Environment.ProcessPath!];

    /// <summary>Its code. Two builds of one version can differ, and a researcher's usually do.</summary>
    public static IEnumerable<string> Files =>
        Directory.EnumerateFiles(AppContext.BaseDirectory, "osp*.dll", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Order(StringComparer.Ordinal)
            .DefaultIfEmpty(Environment.ProcessPath!);
}
