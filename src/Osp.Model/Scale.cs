namespace Osp.Model;

/// <summary>A decimal unit, 10 to the power of minus <paramref name="Digits"/>, in which the user's numbers are whole.</summary>
/// <param name="Digits">The digits after the decimal point, 0 to 18.</param>
public readonly record struct Scale(int Digits)
{
    internal const int MaxDigits = 18;

    private decimal UnitsPerOne
    {
        get
        {
            long units = 1;
            for (int digit = 0; digit < Digits; digit++)
                units *= 10;
            return units;
        }
    }

    /// <summary>The user's number for a count of units.</summary>
    public decimal ToDecimal(long units) => Digits == 0 ? units : units / UnitsPerOne;

    /// <summary>The units in a number; false when it is no whole count of them or exceeds <see cref="OspTask.MaxMagnitude"/>.</summary>
    public bool TryToUnits(decimal value, out long units) => TryFloor(value, out units) && ToDecimal(units) == value;

    /// <summary>The whole units in a number, rounded down; false when they exceed <see cref="OspTask.MaxMagnitude"/>.</summary>
    internal bool TryFloor(decimal value, out long units)
    {
        bool fits = Math.Abs(value) <= ToDecimal(OspTask.MaxMagnitude);
        units = fits ? (long)decimal.Floor(Digits == 0 ? value : value * UnitsPerOne) : 0;
        return fits;
    }
}
