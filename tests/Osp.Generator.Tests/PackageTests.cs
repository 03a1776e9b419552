using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;
using System.Text.RegularExpressions;
using Osp.Testing;

namespace Osp.Generator.Tests;

/// <summary>Packs the package, and follows docs/embedding.md with it from an empty project outside the checkout.</summary>
public partial class PackageTests
{
    private static readonly ILookup<string, string> Manual = BlocksOf("embedding.md"), Settings = BlocksOf("generator.md");

    private DirectoryInfo _scratch = null!;
    private string _package = null!;

    [OneTimeSetUp]
    public void Pack()
    {
        _scratch = Directory.CreateTempSubdirectory("osp-package-");
        string configuration = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        var (exit, output) = Dotnet(Repository.Root, "pack", "src/Osp.Package", "--no-build", "-c", configuration, "-o", Path.Combine(_scratch.FullName, "feed"));
        Assert.That(exit, Is.Zero, output);
        _package = _scratch.GetFiles("*.nupkg", SearchOption.AllDirectories).Single().FullName;
    }

    [OneTimeTearDown]
    public void Clean() => _scratch.Delete(recursive: true);

    [Test]
    public void The_package_has_a_readme_docs_and_symbols()
    {
        using ZipArchive package = ZipFile.OpenRead(_package), symbols = ZipFile.OpenRead(Path.ChangeExtension(_package, "snupkg"));

        Assert.That(package.Entries.Select(entry => entry.FullName), Is.SupersetOf(new[] { "README.md", "docs/embedding.md", "lib/net10.0/Osp.Embedding.xml", "lib/net8.0/Osp.Search.dll", "lib/netstandard2.1/Osp.Search.dll", "analyzers/dotnet/cs/Osp.Pddl.dll" }));
        Assert.That(symbols.Entries.Select(entry => entry.FullName), Does.Contain("lib/net10.0/Osp.Search.pdb"));
    }

    [Test]
    public void The_manual_builds_without_a_warning_and_prints_what_it_says()
    {
        string app = _scratch.CreateSubdirectory("My App").FullName;
        void Write(string path, string text) => File.WriteAllText(Path.Combine(app, path), text);

        string[] pddl = [.. Manual["lisp"]];
        Write("domain.pddl", pddl[0]);
        Write("harvest.pddl", pddl[1]);
        Write("Program.cs", string.Concat(Manual["csharp"]));

        // Beside the manual's files: metadata whose values an .editorconfig would cut.
        Directory.CreateDirectory(Path.Combine(app, "Jo's C#"));
        Write("Jo's C#/rules.pddl", Bakery.Plain.Domain);
        Write("morning.pddl", Bakery.Plain.Problem);

        // Copies in output folders are no sources, and a warning follows .globalconfig.
        foreach (var (folder, mark) in new[] { ("out", "MyApp.deps.json"), ("native", ".osp-output") })
        {
            Directory.CreateDirectory(Path.Combine(app, folder));
            Write($"{folder}/{mark}", "");
            Write($"{folder}/harvest.pddl", pddl[1]);
        }

        Write("chores.pddl", "(define (domain chores) (:types task))");
        Write(".globalconfig", string.Concat(Settings["ini"]));
        Write("Elsewhere.cs", "namespace MyApp;\n\ninternal static class Elsewhere\n{\n    internal static object Problem => Bakery.Early.Problem;\n}\n");
        Write("MyApp.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <AnalysisLevel>latest-all</AnalysisLevel>
                <WarningLevel>9999</WarningLevel>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
                <NoWarn>CA1303;CA1849;CA2007</NoWarn>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestoreSources>../feed</RestoreSources>
                <RestorePackagesPath>../packages</RestorePackagesPath>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="OspCompiled" Version="*-*" />
                <AdditionalFiles Update="morning.pddl" OspName="Early" OspDomain="Jo's C#\rules.pddl" />
              </ItemGroup>
              {string.Concat(Manual["xml"])}
            </Project>
            """);

        var (exit, log) = Dotnet(app, "build", "-warnaserror", "-o", "bin");
        Assert.That(exit, Is.Zero, log);
        Assert.That(Dotnet(app, "bin/MyApp.dll"), Is.EqualTo((0, string.Concat(Manual["text"]))));

        Write("morning.pddl", Bakery.Plain.Problem.Replace("(dough rye)", "(duogh rye)"));
        Assert.That(Dotnet(app, "build", "--no-restore", "-p:RunAnalyzers=false").Output, Does.Contain("morning.pddl(3,35): error OSP0012"));
    }

    [TestCase("<TargetFramework>netstandard2.0</TargetFramework>", "OSP0207")]
    [TestCase("<TargetFramework>netstandard2.1</TargetFramework>", "OSP0208")]
    [TestCase("<TargetFramework>netstandard2.1</TargetFramework><LangVersion>11</LangVersion>", null)]
    public void An_old_framework_builds_or_gets_one_clear_error(string properties, string? error)
    {
        string folder = _scratch.CreateSubdirectory("Old" + error).FullName;
        File.WriteAllText(Path.Combine(folder, "both.pddl"), Bakery.Plain.Domain + Bakery.Plain.Problem);
        File.WriteAllText(Path.Combine(folder, "Old.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>{properties}<RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources><RestorePackagesPath>../packages</RestorePackagesPath><NuGetAudit>false</NuGetAudit></PropertyGroup>
              <ItemGroup><PackageReference Include="OspCompiled" Version="*-*" /></ItemGroup>
            </Project>
            """);

        var (exit, log) = Dotnet(folder, "build", "-warnaserror", "-p:RunAnalyzers=false");

        Assert.That(log.Split('\n').Where(line => line.Contains(": error ")).Select(line => line.Split(": error ")[1][..7]).Distinct(), Is.EqualTo(error is null ? [] : new[] { error }), log);
        Assert.That(exit == 0, Is.EqualTo(error is null), log);
    }

    [Test]
    public void A_root_namespace_is_kept_whole_and_pddl_behind_a_transitive_reference_is_warned_of()
    {
        void Write(string name, string properties, string reference, string code)
        {
            string folder = _scratch.CreateSubdirectory(name).FullName;
            File.WriteAllText(Path.Combine(folder, "both.pddl"), Bakery.Plain.Domain + Bakery.Plain.Problem);
            File.WriteAllText(Path.Combine(folder, "Code.cs"), code);
            File.WriteAllText(Path.Combine(folder, name + ".csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <TargetFramework>net10.0</TargetFramework><RestoreSources>../feed</RestoreSources><RestorePackagesPath>../packages</RestorePackagesPath><NuGetAudit>false</NuGetAudit>
                    {properties}
                  </PropertyGroup>
                  <ItemGroup>{reference}</ItemGroup>
                </Project>
                """);
        }

        Write("Library", "<RootNamespace>C#Lib</RootNamespace><OspReservedNames>Oven;Loaf</OspReservedNames>", """<PackageReference Include="OspCompiled" Version="*-*" />""", "");
        Write("User", "", """<ProjectReference Include="../Library/Library.csproj" />""", "class User { public C_Lib.Bakery.LoafType Loaf = C_Lib.Bakery.Morning.Rye; }");

        var (exit, log) = Dotnet(Path.Combine(_scratch.FullName, "User"), "build", "-m:1", "-p:RunAnalyzers=false");

        Assert.That(exit, Is.Zero, log);
        Assert.That(log, Does.Contain("User.csproj : warning OSP0206").And.Contain("both.pddl").And.Contain("1 Warning(s)"));
    }

    private static ILookup<string, string> BlocksOf(string page) =>
        Fence().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", page))).ToLookup(block => block.Groups["language"].Value, block => block.Groups["body"].Value);

    private static (int Exit, string Output) Dotnet(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };

        // A build node that stayed behind would hold the pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return (process.ExitCode, (output.Result + error.Result).ReplaceLineEndings("\n"));
    }

    [GeneratedRegex(@"^```(?<language>\w+)\n(?<body>.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fence();
}
