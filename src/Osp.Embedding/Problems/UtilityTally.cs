using Osp.Model;

namespace OspCompiled;

/// <summary>Follows a set of utilities, so that one with which they could no longer be added exactly is refused when it is set.</summary>
internal sealed class UtilityTally
{
    private readonly int[] _countByDigits = new int[Scale.MaxDigits + 1];
    private decimal _magnitude;

    public bool IsZero => _magnitude == 0;

    /// <summary>The coarsest unit in which all are whole.</summary>
    public Scale Unit
    {
        get
        {
            int digits = Scale.MaxDigits;
            while (digits > 0 && _countByDigits[digits] == 0)
                digits--;
            return new Scale(digits);
        }
    }

    /// <summary>Both numbers must be <see cref="Amounts.Exact"/>; a utility that is new replaces 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">They would be too large to add up in their unit. Nothing has changed.</exception>
    public void Replace(decimal old, decimal utility)
    {
        _countByDigits[old.Scale]--;
        _countByDigits[utility.Scale]++;
        (Scale unit, decimal magnitude) = (Unit, _magnitude - Math.Abs(old) + Math.Abs(utility));
        if (unit.TryFloor(magnitude, out _))
        {
            _magnitude = magnitude;
            return;
        }

        _countByDigits[old.Scale]++;
        _countByDigits[utility.Scale]--;
        throw new ArgumentOutOfRangeException(nameof(utility), utility,
            $"With this utility they cannot be added exactly: together they pass {OspTask.MaxMagnitude} units of {unit.ToDecimal(1)}. Pass computed numbers as doubles, which are rounded.");
    }

    public void Clear()
    {
        _countByDigits.AsSpan().Clear();
        _magnitude = 0;
    }
}
