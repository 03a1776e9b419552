using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Osp.Generator.Emit;
using Osp.Generator.Naming;
using Osp.Model;
using Osp.Pddl.Lifted;
using Osp.Runtime;

namespace Osp.Cli.Engines;

/// <summary>Compiles, in this process, the file with the task struct that the generator emits. Nothing else in a solve loads Roslyn.</summary>
internal static class TaskCompiler
{
    /// <summary>What loading Roslyn takes. No cancellation interrupts that, so it must not begin without the room.</summary>
    public const long LeastBytes = 80 << 20;

    public static CompiledTask Compile(OspTask task, LiftedProblem problem, CancellationToken cancellation)
    {
        var names = ProblemNames.For(problem, "Generated");
        string source = GeneratedSource.OfSearch(task, names, cancellation).Text;
        var compilation = CSharpCompilation.Create(
            $"Osp.Compiled.{Guid.NewGuid():N}",
            [CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.None), cancellationToken: cancellation)],
            References().Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 0, concurrentBuild: false));

        using var image = new MemoryStream();
        var result = compilation.Emit(image, cancellationToken: cancellation);
        if (!result.Success)
            throw new InvalidOperationException($"The generated code does not compile: {result.Diagnostics.First(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)}.");

        // Not a collectible context: code in one reaches its static data more slowly.
        image.Position = 0;
        var compiled = CompiledTask.Of(AssemblyLoadContext.Default.LoadFromStream(image).GetType(names.TaskTypeName, throwOnError: true)!);
        compiled.Prepare(cancellation);
        return compiled;
    }

    private static string[] References() =>
    [
        typeof(object).Assembly.Location,
        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "System.Runtime.dll"),
        typeof(ImmutableArray).Assembly.Location,
        typeof(OspTask).Assembly.Location,
        typeof(ICompiledTask).Assembly.Location,
    ];
}
