namespace Osp.Search.Selection;

/// <summary>
/// Bounds what the open gates can add by putting a price on each row. Any prices give a true bound, and the best give that of the linear relaxation.
/// They are improved by the primal-dual hybrid gradient method with Halpern's anchoring, which also yields fractional values to branch and round by.
/// </summary>
internal sealed class LagrangianBound
{
    private readonly SelectionModel _model;
    private readonly PartialSelection _selection;

    /// <summary>Brings each row's weights to about 1.</summary>
    private readonly double[] _scales;

    // The open gates and the rows that bind, numbered afresh at each node.
    private readonly int[] _gates, _placeOf, _rows, _rowEnd, _termPlace;
    private readonly double[] _termWeight, _gains, _limits, _gateSteps, _rowSteps, _values, _prices, _firstValues, _firstPrices, _lastValues, _lastPrices, _profits, _reflected;
    private int _rowCount;
    private int _iterations;

    public LagrangianBound(SelectionModel model, PartialSelection selection)
    {
        (int gates, int rows, int terms) = (model.Gains.Length, model.Rows.Length, model.Rows.Sum(row => row.Length));
        (_model, _selection, Point) = (model, selection, new double[gates + rows]);
        _scales = [.. model.Rows.Select(row => row.Length == 0 ? 1 : 1 / row.Average(term => Math.Abs((double)term.Weight)))];
        (_gates, _placeOf, _rows, _rowEnd, _termPlace, _termWeight) = (new int[gates], new int[gates], new int[rows], new int[rows], new int[terms], new double[terms]);
        (_gains, _gateSteps, _values, _firstValues, _lastValues, _profits, _reflected) = (new double[gates], new double[gates], new double[gates], new double[gates], new double[gates], new double[gates], new double[gates]);
        (_limits, _rowSteps, _prices, _firstPrices, _lastPrices) = (new double[rows], new double[rows], new double[rows], new double[rows], new double[rows]);
        double[] sizes = [.. model.Gains.Skip(1).Where(gain => gain != 0).Select(gain => Math.Abs((double)gain)).OrderBy(size => size)];
        Balance = sizes.Length == 0 ? 1 : sizes[sizes.Length / 2];
    }

    /// <summary>The value of each gate and then the price of each row, from which <see cref="Load"/> starts.</summary>
    public double[] Point { get; }

    /// <summary>How far prices move for each unit that values do: the median gain, which one huge gain does not upset.</summary>
    public double Balance { get; }

    public int OpenCount { get; private set; }

    /// <summary>The numbers that an iteration reads.</summary>
    public int Size { get; private set; }

    public long Touched { get; private set; }

    /// <summary>An open gate, with its gain less the price of its rows at the last <see cref="Settle"/>.</summary>
    public (int Gate, double Profit) this[int place] => (_gates[place], _profits[place]);

    /// <summary>Takes up what is open now.</summary>
    public void Load()
    {
        (OpenCount, _rowCount, _iterations, int terms) = (0, 0, 0, 0);
        sbyte[] decided = _selection.Values;
        for (int gate = 0; gate < decided.Length; gate++)
        {
            if (decided[gate] != PartialSelection.Open)
                continue;
            int place = _placeOf[gate] = OpenCount++;
            (_gates[place], _gains[place], _gateSteps[place], _lastValues[place]) = (gate, _model.Gains[gate], 1e-9, Point[gate]);
        }

        for (int row = 0; row < _scales.Length; row++)
        {
            if (!_selection.Binds(row))
                continue;
            (long limit, double sum) = (_selection.Slack(row), 1e-9);
            foreach ((int gate, long weight) in _model.Rows[row])
            {
                if (decided[gate] != PartialSelection.Open)
                    continue;
                double scaled = weight * _scales[row];
                (_termPlace[terms], _termWeight[terms++], limit, sum) = (_placeOf[gate], scaled, limit + Math.Min(0, weight), sum + Math.Abs(scaled));
                _gateSteps[_placeOf[gate]] += Math.Abs(scaled);
            }

            int place = _rowCount++;
            (_rows[place], _rowEnd[place], _limits[place], _rowSteps[place], _lastPrices[place]) = (row, terms, limit * _scales[row], Balance / sum, Point[decided.Length + row]);
        }

        for (int place = 0; place < OpenCount; place++)
            _gateSteps[place] = 1 / (Balance * _gateSteps[place]);
        Size = (2 * terms) + (3 * (OpenCount + _rowCount));
        Touched += Point.Length + Size;
    }

    public void Iterate()
    {
        if (_iterations++ == 0)
            Anchor();
        double weight = _iterations / (_iterations + 1.0), pull = 1 - weight;
        Span<double> values = _values.AsSpan(0, OpenCount), reflected = _reflected, profits = _profits;
        for (int place = 0; place < values.Length; place++)
        {
            double moved = values[place] + (_gateSteps[place] * profits[place]), next = 0.5 * (Math.Abs(moved) - Math.Abs(moved - 1) + 1);
            (_lastValues[place], reflected[place], profits[place]) = (next, (2 * next) - values[place], _gains[place]);
            values[place] = (weight * reflected[place]) + (pull * _firstValues[place]);
        }

        (int[] places, double[] weights) = (_termPlace, _termWeight);
        for (int row = 0, first = 0; row < _rowCount; first = _rowEnd[row++])
        {
            (double excess, int end) = (-_limits[row], _rowEnd[row]);
            for (int term = first; term < end; term++)
                excess += weights[term] * reflected[places[term]];
            double moved = _prices[row] + (_rowSteps[row] * excess), next = _lastPrices[row] = 0.5 * (moved + Math.Abs(moved));
            double price = _prices[row] = (weight * ((2 * next) - _prices[row])) + (pull * _firstPrices[row]);
            for (int term = first; term < end; term++)
                profits[places[term]] -= weights[term] * price;
        }

        Touched += Size;
    }

    /// <summary>Ends a run of iterations, and returns at least what the open gates can add. The bound less a gate's profit is safe from rounding too.</summary>
    public double Settle()
    {
        (double bound, double magnitude) = Price();
        for (int place = 0; place < OpenCount; place++)
            (bound, magnitude, Point[_gates[place]]) = (bound + Math.Max(0, _profits[place]), magnitude + Math.Abs(_gains[place]), _lastValues[place]);
        for (int row = 0; row < _rowCount; row++)
            Point[_placeOf.Length + _rows[row]] = _lastPrices[row];
        _iterations = 0;
        return bound + (1e-15 * (OpenCount + _rowCount + 8) * magnitude);
    }

    private void Anchor()
    {
        Array.Copy(_lastValues, _values, OpenCount);
        Array.Copy(_lastValues, _firstValues, OpenCount);
        Array.Copy(_lastPrices, _prices, _rowCount);
        Array.Copy(_lastPrices, _firstPrices, _rowCount);
        Price();
    }

    /// <summary>Sets the profits at the last prices. Returns the price of the limits, and the size of all that was summed.</summary>
    private (double Limits, double Magnitude) Price()
    {
        Array.Copy(_gains, _profits, OpenCount);
        (double limits, double magnitude) = (0, 0);
        for (int row = 0, term = 0; row < _rowCount; row++)
        {
            double price = _lastPrices[row];
            (limits, magnitude) = (limits + (price * _limits[row]), magnitude + (price * (Math.Abs(_limits[row]) + (Balance / _rowSteps[row]))));
            for (; term < _rowEnd[row]; term++)
                _profits[_termPlace[term]] -= _termWeight[term] * price;
        }

        Touched += Size / 2;
        return (limits, magnitude);
    }

    /// <summary>How much is at stake in a gate: its gain and the prices of its rows.</summary>
    public double Stake(int gate)
    {
        double stake = Math.Abs(_model.Gains[gate]);
        foreach ((int row, long weight) in _model.Columns[gate])
            stake += _selection.Binds(row) ? Math.Abs(weight) * _scales[row] * Point[_placeOf.Length + row] : 0;
        return stake;
    }
}
