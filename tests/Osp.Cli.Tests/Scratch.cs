using Osp.Testing;

namespace Osp.Cli.Tests;

/// <summary>A temporary folder, with a space and an accent in its name.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("osp t\u00EAst ");

    public IEnumerable<string> Names => _folder.EnumerateFileSystemInfos().Select(entry => entry.Name);

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string[] Write(Bakery task) => [Write("domain.pddl", task.Domain), Write("problem.pddl", task.Problem)];

    public void Dispose() => _folder.Delete(recursive: true);
}
