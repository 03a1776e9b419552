using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>How much utility is at stake in each variable, for sizing patterns and choosing prices and units. It never affects what is admissible.</summary>
/// <remarks>
/// A utility or penalty that outweighs all the others is a priority: the best plans agree on it, and differ in the rest.
/// Going by its size would leave no room in a lane, and no pattern, for the utilities that decide. So it counts as a few ordinary ones.
/// </remarks>
internal sealed class Stakes
{
    /// <summary>A priority is worth more than so many times all ordinary gains together.</summary>
    private const double Outweighs = 2;

    /// <summary>At most one in so many gains is a priority. Otherwise the small ones are the exception.</summary>
    private const int Minority = 3;

    /// <summary>A priority counts as so many of the largest ordinary gain.</summary>
    private const double PriorityStake = 2;

    private readonly long[] _spreads;

    /// <summary>What each variable could add to the start's utility, from the most down.</summary>
    private readonly long[] _gains;
    private readonly int _priorityGains;
    private readonly double _limit = double.PositiveInfinity;

    public Stakes(TaskView view)
    {
        (_spreads, _gains) = (new long[view.Variables.Length], new long[view.Variables.Length]);
        (double all, int count) = (0, 0);
        for (int variable = 0; variable < _gains.Length; variable++)
        {
            UtilityRange range = view.RangeOf(variable);
            (_spreads[variable], _gains[variable]) = (range.Spread, range.Best - view.UtilitiesOf(variable)[view.StartValue(variable)]);
            (all, count) = (all + _gains[variable], count + (_gains[variable] > 0 ? 1 : 0));
        }

        Array.Sort(_gains);
        Array.Reverse(_gains);
        double rest = all, ordinary = all;
        for (int index = 0; index < count / Minority; index++)
        {
            if (_gains[index] > Outweighs * (rest -= _gains[index]))
                (_priorityGains, ordinary) = (index + 1, rest);
        }

        if (count > 0)
            _limit = Outweighs * ordinary;
        for (int variable = 0; variable < _spreads.Length; variable++)
        {
            HasPriorities |= IsPriority(variable);
            (Total, Greatest) = (Total + Of(variable), IsPriority(variable) ? Greatest : Math.Max(Greatest, _spreads[variable]));
        }
    }

    public bool HasPriorities { get; }

    public double Total { get; }

    /// <summary>The largest stake that is no priority, and at least 1.</summary>
    public double Greatest { get; } = 1;

    public bool IsPriority(int variable) => _spreads[variable] > _limit;

    public double Of(int variable) => IsPriority(variable) ? PriorityStake * _gains[_priorityGains] : _spreads[variable];

    /// <summary>What a plan has earned over the start, less the priorities that are among it.</summary>
    public double Ordinary(double earned)
    {
        for (int index = 0; index < _priorityGains; index++)
            earned -= earned >= _gains[index] ? _gains[index] : 0;
        return earned;
    }
}
