using Osp.Model.Packing;

namespace Osp.Generator.Emit;

/// <summary>Writes static data as a UTF-8 literal, which costs the compiler next to nothing and is read straight from the assembly.</summary>
internal static class DataEmitter
{
    private const int LineLength = 120;

    /// <summary>Writes a private static property of type <c>ReadOnlySpan&lt;byte&gt;</c> that <see cref="DataReader"/> can read.</summary>
    public static void Emit(CodeWriter code, string name, DataWriter data)
    {
        string text = data.ToString();
        code.Line($"private static global::System.ReadOnlySpan<byte> {name} => \"\"\"");
        using (code.Indent())
        {
            for (int start = 0; start == 0 || start < text.Length; start += LineLength)
                code.Line(text.Substring(start, Math.Min(LineLength, text.Length - start)));
            code.Line("\"\"\"u8;");
        }
    }
}
