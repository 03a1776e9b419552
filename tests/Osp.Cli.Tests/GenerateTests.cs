using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Osp.Testing;

namespace Osp.Cli.Tests;

internal sealed class GenerateTests
{
    [Test]
    public void What_is_printed_compiles_as_one_file_and_solves_the_task()
    {
        using var scratch = new Scratch();
        var run = Run.Of(["generate", .. scratch.Write(Bakery.Plain), "--namespace", "My.Shop"]);
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));

        const string Caller = "public static class Caller { public static decimal Utility() => My.Shop.Bakery.Morning.Solve().Utility; }";
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path));
        using var image = new MemoryStream();
        var result = CSharpCompilation
            .Create("Printed", [CSharpSyntaxTree.ParseText(run.Output), CSharpSyntaxTree.ParseText(Caller)], references, new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary))
            .Emit(image);
        Assert.That(result.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning), Is.Empty);
        Assert.That(Assembly.Load(image.ToArray()).GetType("Caller")!.GetMethod("Utility")!.Invoke(null, null), Is.EqualTo(11m));
    }
}
