using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Osp.Testing;

namespace Osp.Generator.Tests;

/// <summary>A project in memory, whose generator keeps its caches from one run to the next, as in an editor.</summary>
internal sealed class Project : AnalyzerConfigOptionsProvider
{
    /// <summary>The oldest language that generated code must compile in.</summary>
    private static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp11, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) is "System.Private.CoreLib" or "System.Runtime" or "System.Collections.Immutable"
                or "Osp.Model" or "Osp.Runtime" or "Osp.Search" or "Osp.Embedding")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Dictionary<string, File> _files = [];
    private readonly Settings _properties = new() { Values = { ["build_property.RootNamespace"] = "App" } };

    public GeneratorDriver Driver { get; private set; }

    public Project(IncrementalGeneratorOutputKind disabled = default) => Driver = CSharpGeneratorDriver.Create(
        [new PddlGenerator().AsSourceGenerator()], [], Language, this, new GeneratorDriverOptions(disabled, trackIncrementalGeneratorSteps: true));

    public override AnalyzerConfigOptions GlobalOptions => _properties;

    /// <summary>The user's own C#.</summary>
    public string Code { get; set; } = "";

    /// <summary>More files of C#.</summary>
    public List<string> MoreCode { get; } = [];

    public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => new Settings();

    public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => ((File)textFile).Metadata;

    public Project Property(string name, string value)
    {
        _properties.Values["build_property." + name] = value;
        return this;
    }

    public Project Add(Bakery task, string folder = "") => Add(folder + "domain.pddl", task.Domain).Add(folder + "morning.pddl", task.Problem);

    public Project Add(string path, string text, params (string Name, string Value)[] metadata) => Add(path, Encoding.UTF8.GetBytes(text), metadata);

    /// <summary>Adds a file, or replaces the one at that path.</summary>
    public Project Add(string path, byte[] bytes, params (string Name, string Value)[] metadata)
    {
        var file = new File("/app/" + path, bytes);
        foreach (var (name, value) in metadata)
            file.Metadata.Values["build_metadata.AdditionalFiles._" + name] = Uri.EscapeDataString(value);
        Driver = _files.TryGetValue(path, out File? old) ? Driver.ReplaceAdditionalText(old, file) : Driver.AddAdditionalTexts([file]);
        _files[path] = file;
        return this;
    }

    public Built Build(CancellationToken cancellation = default)
    {
        var strictest = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, checkOverflow: true, warningLevel: 9999, nullableContextOptions: NullableContextOptions.Enable, concurrentBuild: false);
        var compilation = CSharpCompilation.Create($"App{Guid.NewGuid():N}", MoreCode.Prepend(Code).Select(code => CSharpSyntaxTree.ParseText(code, Language, cancellationToken: cancellation)), References, strictest);
        Driver = Driver.RunGeneratorsAndUpdateCompilation(compilation, out Compilation output, out _, cancellation);
        return new Built(Driver.GetRunResult().Results.Single(), output);
    }

    private sealed class Settings : AnalyzerConfigOptions
    {
        public Dictionary<string, string> Values { get; } = [];

        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => Values.TryGetValue(key, out value);
    }

    /// <summary>Decodes as the compiler does: by the byte-order mark, else as UTF-8, else in a legacy code page.</summary>
    private sealed class File(string path, byte[] bytes) : AdditionalText
    {
        public override string Path => path;

        public Settings Metadata { get; } = new();

        public override SourceText GetText(CancellationToken cancellationToken = default)
        {
            try
            {
                return SourceText.From(new MemoryStream(bytes), new UTF8Encoding(false, throwOnInvalidBytes: true));
            }
            catch (DecoderFallbackException)
            {
                return SourceText.From(new MemoryStream(bytes), Encoding.Latin1);
            }
        }
    }
}
