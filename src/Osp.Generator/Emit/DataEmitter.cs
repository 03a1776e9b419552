using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit;

/// <summary>Writes static data as a UTF-8 literal, which costs the compiler next to nothing and is read straight from the assembly.</summary>
internal static class DataEmitter
{
    private const int LineLength = 120;

    /// <summary>Writes a private static property of type <c>ReadOnlySpan&lt;byte&gt;</c> that <see cref="DataReader"/> can read.</summary>
    /// <remarks>
    /// Hot reload would run new code over data that was decoded before the edit. It cannot change a constant, so the hash makes it restart.
    /// </remarks>
    public static void Emit(CodeWriter code, string name, string summary, DataWriter data)
    {
        string text = data.ToString();
        ulong hash = 14695981039346656037;
        foreach (char character in text)
            hash = unchecked((hash ^ character) * 1099511628211);
        code.Summary("It changes with the data, so that hot reload restarts the program.");
        code.Line(Invariant($"private const ulong {name}Hash = 0x{hash:X16};"));
        code.Line();
        code.Summary(Invariant($"{summary} Format {DataFormat.Current}."));
        code.Line($"private static global::System.ReadOnlySpan<byte> {name} => \"\"\"");
        using (code.Indent())
        {
            for (int start = 0; start == 0 || start < text.Length; start += LineLength)
                code.Line(text.Substring(start, Math.Min(LineLength, text.Length - start)));
            code.Line("\"\"\"u8;");
        }
    }
}
