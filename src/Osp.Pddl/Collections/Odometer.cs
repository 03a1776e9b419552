namespace Osp.Pddl.Collections;

/// <summary>Counts through every choice of one digit below each size. With no sizes there is one choice.</summary>
internal sealed class Odometer(int[] sizes)
{
    private readonly int[] _digits = new int[sizes.Length];
    private bool _hasStarted;

    public int this[int place] => _digits[place];

    public bool MoveNext()
    {
        if (!_hasStarted)
        {
            _hasStarted = true;
            return Array.IndexOf(sizes, 0) < 0;
        }

        for (int place = sizes.Length - 1; place >= 0; place--)
        {
            if (++_digits[place] < sizes[place])
                return true;
            _digits[place] = 0;
        }

        return false;
    }
}
