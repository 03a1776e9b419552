using System.Text.Json;

namespace Osp.Bench.Results;

/// <summary>Appends to one results file, of which it is the only writer. A run is on the disk when it has been appended.</summary>
internal sealed class ResultsWriter : IDisposable
{
    private readonly FileStream _lock;
    private readonly FileStream _file;

    public ResultsWriter(string path)
    {
        Path = path;
        string folder = System.IO.Path.GetDirectoryName(path)!;
        Directory.CreateDirectory(folder);

        // A file of its own holds the lock, so that reports can read the results meanwhile. The lock ends with the process.
        string lockPath = System.IO.Path.Combine(folder, $".{System.IO.Path.GetFileName(path)}.lock");
        try
        {
            _lock = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(lockPath))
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

    public void Append(params IEnumerable<RunRecord> records)
    {
        lock (_file)
        {
            foreach (RunRecord record in records)
                _file.Write([.. JsonSerializer.SerializeToUtf8Bytes(record, BenchJson.Default.RunRecord), (byte)'\n']);
            _file.Flush(flushToDisk: true);
        }
    }

    public void Dispose()
    {
        _file.Dispose();
        _lock.Dispose();
    }
}
