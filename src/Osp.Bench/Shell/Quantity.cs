using System.Globalization;

namespace Osp.Bench.Shell;

/// <summary>Limits as people type them. Null is text that is no such quantity.</summary>
internal static class Quantity
{
    public const string TimeExamples = "90, 2.5s, 30m or 1h30m", MemoryExamples = "512, 512M or 2G";

    private const decimal Largest = 1e15m;

    /// <summary>A bare number is seconds. <c>30:00</c> is refused, since it may be minutes or hours.</summary>
    public static decimal? Seconds(string text)
    {
        if (Bare(text) is { } seconds)
            return seconds;
        if (text.Split(':') is [var hours, { Length: 2 } minutes, { Length: 2 } last])
            return (Bare(hours) * 3600) + (Bare(minutes) * 60) + Bare(last);

        decimal? total = null;
        for (ReadOnlySpan<char> rest = text.AsSpan().Trim(); !rest.IsEmpty;)
        {
            (decimal? number, string unit) = Take(ref rest);
            total = (total ?? 0) + (number * unit switch
            {
                "ms" => 0.001m,
                "s" or "sec" or "secs" or "second" or "seconds" => 1,
                "m" or "min" or "mins" or "minute" or "minutes" => 60,
                "h" or "hr" or "hour" or "hours" => 3600,
                "d" or "day" or "days" => 86400,
                _ => (decimal?)null,
            });
            if (total is null)
                return null;
        }

        return total;
    }

    /// <summary>A bare number is whole megabytes. Units are powers of 1,024, as in Slurm and Fast Downward, and the result is rounded down.</summary>
    public static int? Megabytes(string text)
    {
        if (Bare(text) is { } bare)
            return decimal.IsInteger(bare) && bare is >= 1 and <= int.MaxValue ? (int)bare : null;
        ReadOnlySpan<char> rest = text.AsSpan().Trim();
        (decimal? number, string unit) = Take(ref rest);
        decimal? megabytes = number * unit switch
        {
            "k" or "kb" or "kib" => 1m / 1024,
            "m" or "mb" or "mib" => 1,
            "g" or "gb" or "gib" => 1 << 10,
            "t" or "tb" or "tib" => 1 << 20,
            _ => (decimal?)null,
        };
        return rest.IsEmpty && megabytes is >= 1 and <= int.MaxValue ? (int)megabytes : null;
    }

    private static decimal? Bare(ReadOnlySpan<char> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && value is >= 0 and <= Largest ? value : null;

    private static (decimal? Number, string Unit) Take(ref ReadOnlySpan<char> rest)
    {
        int digits = 0;
        while (digits < rest.Length && !char.IsAsciiLetter(rest[digits]))
            digits++;
        int end = digits;
        while (end < rest.Length && char.IsAsciiLetter(rest[end]))
            end++;
        (decimal?, string) taken = (Bare(rest[..digits]), rest[digits..end].ToString().ToLowerInvariant());
        rest = rest[end..];
        return taken;
    }
}
