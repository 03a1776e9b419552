using Osp.Model.Numeric;

namespace Osp.Pddl.Numerics;

/// <summary>The numbers from one to another, both included. A missing end is no limit, so the default holds every number.</summary>
internal readonly record struct Interval(Rational? Low, Rational? High)
{
    public bool IsEmpty => Low > High;

    public bool IsNeverNegative => Low is { Sign: >= 0 };

    public bool IsNeverPositive => High is { Sign: <= 0 };

    public static Interval Point(Rational value) => new(value, value);

    public Interval Plus(Interval other) => new(Low + other.Low, High + other.High);

    /// <summary>The factor is not zero.</summary>
    public Interval Times(Rational factor) => factor.Sign > 0 ? new(Low * factor, High * factor) : new(High * factor, Low * factor);

    public Interval Times(Interval other)
    {
        if (IsNeverNegative && other.IsNeverNegative)
            return new Interval(Low * other.Low, High * other.High);
        if (this is not { Low: { } low, High: { } high } || other is not { Low: { } otherLow, High: { } otherHigh })
            return default;
        Rational[] corners = [low * otherLow, low * otherHigh, high * otherLow, high * otherHigh];
        return new Interval(corners.Min(), corners.Max());
    }

    /// <summary>The values of one over a member.</summary>
    public Interval Inverse() => !IsEmpty && Low is { Sign: > 0 } low ? new Interval(High is { } high ? 1 / high : default(Rational), 1 / low) : default;

    /// <summary>The least interval that holds both.</summary>
    public Interval Hull(Interval other) => new(Low is null || Low < other.Low ? Low : other.Low, High is null || High > other.High ? High : other.High);

    public Interval Intersect(Interval other) => new(Low is null || Low < other.Low ? other.Low : Low, High is null || High > other.High ? other.High : High);
}
