namespace Osp.Model.Numeric;

/// <summary>Keeps running totals within <see cref="OspTask.MaxMagnitude"/>, so that any two can be added.</summary>
internal static class Magnitudes
{
    /// <exception cref="OverflowException">The total is out of range.</exception>
    public static long Checked(long total) => total is >= -OspTask.MaxMagnitude and <= OspTask.MaxMagnitude ? total : Overflow();

    private static long Overflow() => throw new OverflowException("A fluent or the metric passes 2^62 units, and cannot be held exactly. Give it a limit, or use smaller numbers.");
}
