using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Osp.Bench.Results;

[assembly: LevelOfParallelism(3)]

namespace Osp.Bench.Tests;

/// <summary>A temporary folder with tiny tasks and fake planners, and the real tool to run in it.</summary>
internal sealed class Workspace : IDisposable
{
    public const string Domain = """
        (define (domain lamp) (:predicates (lit) (warm))
          (:action light :parameters () :effect (lit))
          (:action heat :parameters () :precondition (lit) :effect (warm)))
        """;

    /// <summary>Its optimum is 5, by (light) (heat).</summary>
    public const string Problem = "(define (problem evening) (:domain lamp) (:init) (:utility (= (lit) 2) (= (warm) 3)) (:bound 2))";

    public const string Optimal = """echo '{"status":"optimal","utility":5,"upperBound":5,"cost":2,"plan":["(light)","(heat)"],"expanded":3,"searchSeconds":0.5}'""";

    // The name has what a shell or Slurm would read as its own.
    public string Root { get; } = Directory.CreateTempSubdirectory("osp it's $HOME %j ").FullName;

    public List<RunRecord> Results => ResultsReader.ReadFolder(PathOf("out"));

    public string PathOf(string name) => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string[] Lines(string name) => File.Exists(PathOf(name)) ? File.ReadAllLines(PathOf(name)) : [];

    public Workspace WithTasks(params string[] names)
    {
        Write("tasks/lamp-25/domain.pddl", Domain);
        foreach (string name in names)
            Write($"tasks/lamp-25/{name}.pddl", Problem);
        return this;
    }

    /// <summary>A configuration that runs a script, in which $here is this folder and $task the problem's name.</summary>
    public JsonObject Fake(string name, string script, string settings = """{ "json": true }""", params string[] arguments)
    {
        Write($"{name}.sh", $"here=$(dirname \"$0\"); task=$(basename \"$1\" .pddl)\n{script}\n");
        JsonObject configuration = JsonNode.Parse(settings)!.AsObject();
        configuration["name"] = name;
        configuration["command"] = JsonSerializer.SerializeToNode<string[]>(["sh", $"{{here}}/{name}.sh", "{problem}", .. arguments]);
        return configuration;
    }

    /// <summary>Writes an experiment file, and gives the arguments that run it.</summary>
    public string[] Experiment(params JsonNode[] configurations)
    {
        Write("experiment.json", new JsonObject { ["version"] = 1, ["configurations"] = new JsonArray(configurations) }.ToJsonString());
        return ["run", "tasks", "--out", "out", "--experiment", "experiment.json"];
    }

    public Process Start(params string[] arguments) => Launch("dotnet", [Path.Combine(AppContext.BaseDirectory, "osp.dll"), "bench", .. arguments]);

    public Outcome Bench(params string[] arguments) => Finish(Start(arguments));

    public Outcome Call(string program, params string[] arguments) => Finish(Launch(program, arguments));

    public static Outcome Finish(Process started)
    {
        using Process process = started;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("The command hangs.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public static void Await(Func<bool> condition, string what) => Assert.That(SpinWait.SpinUntil(() => { Thread.Sleep(50); return condition(); }, TimeSpan.FromMinutes(1)), $"Waited in vain for {what}.");

    /// <summary>Waits for the end of the processes whose ids a fake planner wrote to a file.</summary>
    public void AwaitEndOf(string idFile)
    {
        Assert.That(Lines(idFile), Is.Not.Empty);
        Await(() => !Lines(idFile).Any(id => IsAlive(int.Parse(id, CultureInfo.InvariantCulture))), $"the end of the processes in '{idFile}'");
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static bool IsAlive(int process)
    {
        try
        {
            return !File.ReadAllText($"/proc/{process}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private Process Launch(string program, string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = Root,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment = { ["TMPDIR"] = Directory.CreateDirectory(PathOf("tmp")).FullName, ["DOTNET_EnableDiagnostics"] = "0" },
    })!;
}

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public Outcome Expect(int exitCode, string words = "")
    {
        Assert.That(ExitCode, Is.EqualTo(exitCode), Output + Error);
        Assert.That(Output + Error, Does.Contain(words));
        return this;
    }
}
