using System.Reflection;

namespace Osp.Bench.Experiments;

/// <summary>The running tool itself.</summary>
internal static class Product
{
    public static string Version { get; } =
        (Assembly.GetEntryAssembly() ?? typeof(Product).Assembly).GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "unknown";

    /// <summary>The words that start it again: its executable, the native one where that has handed over, or <c>dotnet osp.dll</c>.</summary>
    public static string[] Command { get; } = Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
    {
        "dotnet" => [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]],
        "osp-managed" => [Path.Join(Path.GetDirectoryName(Environment.ProcessPath), "osp")],
        _ => [Environment.ProcessPath!],
    };

    /// <summary>Its code. Two builds of one version can differ, and a researcher's usually do.</summary>
    public static IEnumerable<string> Files =>
        Directory.EnumerateFiles(AppContext.BaseDirectory, "osp*.dll", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Order(StringComparer.Ordinal)
            .DefaultIfEmpty(Environment.ProcessPath!);
}
