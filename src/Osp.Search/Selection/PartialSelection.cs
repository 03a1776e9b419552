namespace Osp.Search.Selection;

/// <summary>The gates that are decided, with all that the rows then force. Decisions are undone last first.</summary>
internal sealed class PartialSelection
{
    public const sbyte Open = -1;

    private readonly SelectionModel _model;
    private readonly int[] _trail;
    private readonly long[] _heaviest;
    private readonly long[] _spans;

    /// <summary>For each row, its limit less the least that its sum can still be.</summary>
    private readonly long[] _slack;
    private int _propagated;
    private long _costLimit;

    public PartialSelection(SelectionModel model)
    {
        (_model, _trail, Values, _costLimit) = (model, new int[model.Gains.Length], new sbyte[model.Gains.Length], model.Limits[SelectionModel.CostRow]);
        Values.AsSpan().Fill(Open);
        _heaviest = [.. model.Rows.Select(terms => terms.Length == 0 ? 0 : terms.Max(term => Math.Abs(term.Weight)))];
        _spans = [.. model.Rows.Select(terms => terms.Sum(term => Math.Abs(term.Weight)))];
        _slack = [.. model.Rows.Select((terms, row) => model.Limits[row] - terms.Sum(term => Math.Min(0, term.Weight)))];
        Utility = model.Constant;
    }

    public sbyte[] Values { get; }

    /// <summary>The number of decided gates.</summary>
    public int Count { get; private set; }

    public bool IsComplete => Count == Values.Length;

    /// <summary>That of the gates that are decided to hold.</summary>
    public long Utility { get; private set; }

    public long Touched { get; private set; }

    public long Slack(int row) => _slack[row];

    /// <summary>Whether the open gates can still break a row.</summary>
    public bool Binds(int row) => _spans[row] > _slack[row];

    /// <summary>Lowers the limit on the main cost for good.</summary>
    public void LimitCost(long limit)
    {
        _slack[SelectionModel.CostRow] -= Math.Max(0, _costLimit - limit);
        _costLimit = Math.Min(_costLimit, limit);
    }

    /// <summary>Draws the consequences of the first so many rows as they stand; false if one is broken.</summary>
    public bool TryEnforce(int rows) => Enumerable.Range(0, rows).All(TryForce) && TryPropagate();

    /// <summary>Decides an open gate; false if that breaks a row, and it must then be undone.</summary>
    public bool TryDecide(int gate, bool holds)
    {
        Set(gate, holds);
        return TryPropagate();
    }

    /// <summary>Decides the gates for which one value is as good as the other whatever else is chosen, such as a gain that costs nothing more.</summary>
    /// <param name="savesCost">Whether a lower main cost is better even within its limit.</param>
    public void TakeFreeGains(bool savesCost)
    {
        for (int before = -1, pass = 0; before != Count && pass < 4; pass++)
        {
            before = Count;
            for (int gate = 0; gate < Values.Length; gate++)
            {
                if (Values[gate] != Open)
                    continue;
                (bool mayLeave, bool mayTake) = (_model.Gains[gate] <= 0, _model.Gains[gate] >= 0);
                foreach ((int row, long weight) in _model.Columns[gate])
                {
                    if (Binds(row) || (savesCost && row == SelectionModel.CostRow))
                        (mayLeave, mayTake) = (mayLeave && weight > 0, mayTake && weight < 0);
                }

                Touched += _model.Columns[gate].Length;
                if (mayLeave || mayTake)
                    Set(gate, !mayLeave);
            }
        }

        // Only rows that cannot break have lost slack.
        _propagated = Count;
    }

    /// <summary>Goes back to an earlier <see cref="Count"/>.</summary>
    public void Undo(int count)
    {
        while (Count > count)
        {
            int gate = _trail[--Count];
            Account(gate, -1);
            Values[gate] = Open;
        }

        _propagated = count;
    }

    private void Set(int gate, bool holds)
    {
        (Values[gate], _trail[Count++]) = (holds ? (sbyte)1 : (sbyte)0, gate);
        Account(gate, 1);
    }

    private void Account(int gate, int sign)
    {
        bool holds = Values[gate] == 1;
        Utility += holds ? sign * _model.Gains[gate] : 0;
        foreach ((int row, long weight) in _model.Columns[gate])
        {
            long size = sign * Math.Abs(weight);
            _spans[row] -= size;
            _slack[row] -= (weight > 0) == holds ? size : 0;
        }

        Touched += 4 + (2 * _model.Columns[gate].Length);
    }

    private bool TryPropagate()
    {
        while (_propagated < Count)
        {
            int gate = _trail[_propagated++];
            foreach ((int row, long weight) in _model.Columns[gate])
            {
                if ((weight > 0) == (Values[gate] == 1) && !TryForce(row))
                    return false;
            }
        }

        return true;
    }

    private bool TryForce(int row)
    {
        long slack = _slack[row];
        if (slack < 0 || slack >= _heaviest[row] || !Binds(row))
            return slack >= 0;
        foreach ((int gate, long weight) in _model.Rows[row])
        {
            if (Values[gate] == Open && Math.Abs(weight) > slack)
                Set(gate, weight < 0);
        }

        Touched += _model.Rows[row].Length;
        return true;
    }
}
