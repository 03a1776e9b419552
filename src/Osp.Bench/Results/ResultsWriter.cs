using System.Text.Json;
using Osp.Bench.Shell;

namespace Osp.Bench.Results;

/// <summary>Appends to one results file, of which it is the only writer. A run is on the disk when it has been appended.</summary>
internal sealed class ResultsWriter : IDisposable
{
    private readonly FileStream _lock;
    private readonly FileStream _file;

    private ResultsWriter(string path)
    {
        Path = path;
        string folder = OutputFile.CreateFolder(System.IO.Path.GetDirectoryName(path)!);

        // A file of its own holds the lock, so that reports can read the results meanwhile. The lock ends with the process.
        string lockPath = System.IO.Path.Combine(folder, $".{System.IO.Path.GetFileName(path)}.lock");
        try
        {
            _lock = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (IsLocked(error))
        {
            throw new BenchException($"{path}: another 'osp bench run' is writing to it.");
        }

        _file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        byte[] content = ResultsReader.ReadShared(path);
        int whole = ResultsReader.WholeLength(content);
        _file.SetLength(whole);
        _file.Position = whole;
        if (whole > 0 && content[whole - 1] != '\n')
            _file.WriteByte((byte)'\n');
    }

    public string Path { get; }

    public static ResultsWriter Open(string path)
    {
        ResultsWriter? writer = null;
        OutputFile.Guarded(path, () => writer = new ResultsWriter(path));
        return writer!;
    }

    public void Append(params IEnumerable<RunRecord> records) => OutputFile.Guarded(Path, () =>
    {
        lock (_file)
        {
            foreach (RunRecord record in records)
                _file.Write([.. JsonSerializer.SerializeToUtf8Bytes(record, BenchJson.Default.RunRecord), (byte)'\n']);
            _file.Flush(flushToDisk: true);
        }
    });

    public void Dispose()
    {
        _file.Dispose();
        _lock.Dispose();
    }

    /// <summary>A sharing violation on Windows, and EWOULDBLOCK elsewhere. A read-only file system fails with another code.</summary>
    private static bool IsLocked(IOException error) => error.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
