using System.Text;

namespace Osp.Cli.Shell;

/// <summary>A file that a command writes. It appears whole or not at all.</summary>
internal sealed class OutputFile
{
    private readonly string _name;
    private readonly string _target;

    /// <summary>Checks the name at once, so that a mistake in it does not cost a long search.</summary>
    /// <param name="name">As the user gave it.</param>
    /// <param name="inputs">The files that must not be overwritten.</param>
    public OutputFile(string name, params string[] inputs)
    {
        _name = name;
        if (name.Length == 0 || Directory.Exists(name) || Path.EndsInDirectorySeparator(name))
            throw Refusal("it is not the name of a file");
        _target = Resolve(name);
        if (Array.Exists(inputs, input => input.Length > 0 && Resolve(input) == _target))
            throw Refusal("it is one of the input files");
        if (!Directory.Exists(Path.GetDirectoryName(_target)))
            throw Refusal("its folder does not exist");
        if (!IsDevice(_target))
            Guarded(() => File.OpenHandle(TemporaryName(), FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose).Dispose());
    }

    public void Write(string text) => Guarded(() =>
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        if (!TryStream(bytes))
            Replace(bytes);
    });

    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/dev/pts" || path.StartsWith("/proc/", StringComparison.Ordinal);

    private static string Resolve(string name)
    {
        var file = new FileInfo(name);
        return IsDevice(file.FullName) || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>A device or a named pipe is written to, never replaced.</summary>
    private bool TryStream(byte[] bytes)
    {
        if (!IsDevice(_target) && new FileInfo(_target) is not { Exists: true, Length: 0 })
            return false;

        using var stream = new FileStream(_target, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !IsDevice(_target))
            return false;
        stream.Write(bytes);
        return true;
    }

    private void Replace(byte[] bytes)
    {
        string temporary = TemporaryName();
        try
        {
            File.WriteAllBytes(temporary, bytes);
            File.Move(temporary, _target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private string TemporaryName() => Path.Join(Path.GetDirectoryName(_target), $".osp-{Random.Shared.NextInt64():x}.tmp");

    private void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal(failure is UnauthorizedAccessException ? "permission is denied" : failure.Message.TrimEnd('.'));
        }
    }

    private CommandException Refusal(string reason) => new(ExitCode.Usage, $"Cannot write '{_name}': {reason}.");
}
