namespace Osp.Search.Contracts;

/// <summary>Tables that one search leaves to later ones. They hold while options are only taken away, and the start moves along a plan.</summary>
internal sealed class Legacy
{
    private IDisposable? _tables;

    /// <summary>The most that a plan from the present start may cost for the tables to hold.</summary>
    private long _reach;

    /// <summary>Whether later searches may come. Otherwise what is left is freed at once.</summary>
    public bool IsWanted { get; set; }

    /// <summary>What the steps to the present start cost, from the one that <see cref="_reach"/> counts from.</summary>
    public long Spent { get; set; }

    public void Leave(IDisposable? tables, long reach)
    {
        if (tables is null)
            return;
        Clear();
        (_tables, _reach) = (tables, reach + Spent);
        if (!IsWanted)
            Clear();
    }

    /// <summary>Hands the tables over if they hold up to a bound on cost, and says how far they do.</summary>
    public T? Take<T>(long bound, out long reach)
        where T : class
    {
        reach = _reach - Spent;
        if (_tables is not T tables || bound > reach)
            return null;
        _tables = null;
        return tables;
    }

    /// <summary>Counts from the present start from now on.</summary>
    public void Rebase() => (_reach, Spent) = (_reach - Spent, 0);

    public void Clear()
    {
        _tables?.Dispose();
        _tables = null;
    }
}
