using Osp.Pddl.Diagnostics;

namespace Osp.Pddl.Text;

/// <summary>Reads a file from disk, or from a pipe, never past the size limit.</summary>
internal static class SourceLoader
{
    /// <summary>The decoded file, or null after reporting why there is none.</summary>
    public static SourceFile? Load(string path, Limits limits, DiagnosticBag diagnostics)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1);
            if (ReadAtMost(stream, limits.MaxFileBytes) is { } content)
                return SourceDecoder.Decode(path, content.Array!, content.Count);
            ReportTooLarge(path, limits, diagnostics);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            string reason = Directory.Exists(path) ? "it is a folder"
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                : error.Message.TrimEnd('.');
            diagnostics.Report(Catalogue.UnreadableFile, SourceSpan.WholeFile(path), $"Cannot read '{path}': {reason}.");
        }

        return null;
    }

    public static void ReportTooLarge(string path, Limits limits, DiagnosticBag diagnostics) => diagnostics.Report(
        Catalogue.FileTooLarge,
        SourceSpan.WholeFile(path),
        $"The file is larger than the file size limit of {limits.MaxFileBytes / (double)(1 << 20):0.###} MB. {Limits.RaiseFileSize}");

    private static ArraySegment<byte>? ReadAtMost(Stream stream, int limit)
    {
        long expected = stream.CanSeek ? stream.Length : 0;
        if (expected > limit)
            return null;

        byte[] buffer = new byte[Math.Max(expected + 1, 4096)];
        int length = 0;
        while (stream.Read(buffer, length, buffer.Length - length) is > 0 and int read)
        {
            length += read;
            if (length > limit)
                return null;
            if (length == buffer.Length)
                Array.Resize(ref buffer, (int)Math.Min(2L * length, limit + 1L));
        }

        return new ArraySegment<byte>(buffer, 0, length);
    }
}
