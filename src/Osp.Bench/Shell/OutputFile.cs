namespace Osp.Bench.Shell;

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
            throw Refusal(name, "it is not the name of a file");
        _target = Resolve(name);
        if (!Directory.Exists(Path.GetDirectoryName(_target)))
            throw Refusal(name, "its folder does not exist");
        if (!IsDevice(_target))
            Guarded(name, () => Probe(inputs));
    }

    /// <summary>Makes a folder for output, with those above it, and gives its full path.</summary>
    public static string CreateFolder(string name)
    {
        Guarded(name, () => Directory.CreateDirectory(name));
        return Path.GetFullPath(name);
    }

    /// <summary>Reports a failure to write as that, and not as a mistake in the input.</summary>
    public static void Guarded(string name, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal(name, failure is UnauthorizedAccessException ? "permission is denied" : failure.Message.Split(" : '")[0].TrimEnd('.'));
        }
    }

    /// <summary>Whether two names that both open a file in one folder open the same. Where case is ignored, the folder lists only one spelling.</summary>
    public static bool IsOneEntry(string name, string other, IEnumerable<string> listing) =>
        name == other || (name.Normalize().Equals(other.Normalize(), StringComparison.OrdinalIgnoreCase) && listing.Count(entry => entry == name || entry == other) < 2);

    public void Write(string text) => WriteText(writer => writer.Write(text));

    public void WriteText(Action<TextWriter> write) => WriteBytes(stream =>
    {
        using StreamWriter text = new(stream, leaveOpen: true) { NewLine = "\n" };
        write(text);
    });

    public void WriteBytes(Action<Stream> write) => Guarded(_name, () =>
    {
        if (!TryStream(write))
            Replace(write);
    });

    private static BenchException Refusal(string name, string reason) => new($"Cannot write '{name}': {reason}.", BenchExit.Usage);

    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/dev/pts" || path.StartsWith("/proc/", StringComparison.Ordinal);

    private static string Resolve(string name)
    {
        var file = new FileInfo(name);
        return IsDevice(file.FullName) || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>A trial file shows that the folder can be written, and which inputs are in it, whatever links or spellings lead there.</summary>
    private void Probe(string[] inputs)
    {
        string trial = TemporaryName();
        using var handle = File.OpenHandle(trial, FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        bool IsTarget(string input) => File.Exists(Path.Join(Path.GetDirectoryName(input), Path.GetFileName(trial)))
            && IsOneEntry(Path.GetFileName(input), Path.GetFileName(_target), Directory.EnumerateFiles(Path.GetDirectoryName(_target)!).Select(path => Path.GetFileName(path)));
        if (File.Exists(_target) && Array.Exists(inputs, input => File.Exists(input) && IsTarget(Resolve(input))))
            throw Refusal(_name, "it is one of the input files");
    }

    /// <summary>A device or a named pipe is written to, never replaced.</summary>
    private bool TryStream(Action<Stream> write)
    {
        if (!IsDevice(_target) && new FileInfo(_target) is not { Exists: true, Length: 0 })
            return false;

        using var stream = new FileStream(_target, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !IsDevice(_target))
            return false;
        write(stream);
        return true;
    }

    private void Replace(Action<Stream> write)
    {
        string temporary = TemporaryName();
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16))
                write(stream);
            File.Move(temporary, _target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private string TemporaryName() => Path.Join(Path.GetDirectoryName(_target), $".osp-{Random.Shared.NextInt64():x}.tmp");
}
