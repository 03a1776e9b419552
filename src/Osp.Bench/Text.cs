using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Osp.Bench;

internal static class Text
{
    public static string Word<T>(this T value) where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>Every digit that counts, whatever the user's culture.</summary>
    public static string Plain(this decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);

    public static string Plain(this double value) => value.ToString(CultureInfo.InvariantCulture);

    public static decimal? Number(string? text) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) ? value : null;

    /// <summary>One line without control characters, which a terminal would obey and XML forbids.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c));

    public static string Count(int count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A name that is safe in any file system, and differs for different texts.</summary>
    public static string FileName(string text)
    {
        string safe = string.Concat(text.Take(80).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-'));
        return safe == text ? safe : $"{safe}-{Hash(text)[..8]}";
    }

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static string HashFile(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
