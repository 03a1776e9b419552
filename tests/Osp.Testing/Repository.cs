namespace Osp.Testing;

/// <summary>Where the checkout and the shared benchmark material are.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The folder beside the checkout; null when it is absent, and tests that need it then skip.</summary>
    public static string? Shared { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared")) is var path && Directory.Exists(path) ? path : null;

    private static string FindRoot()
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "OspCompiled.sln")))
                return folder.FullName;
        }

        throw new DirectoryNotFoundException("The tests must run inside the checkout.");
    }
}
