using Osp.Model;

namespace Osp.Search.Pdbs;

/// <summary>How much another variable matters for reaching a valued variable's good values.</summary>
internal readonly record struct Support(int Variable, double Weight);

/// <summary>A variable whose last value matters, with the utility at stake and the variables that getting there rests on.</summary>
internal sealed record ValuedVariable(int Variable, double Stake, Support[] Supports)
{
    public static double StakeOf(List<ValuedVariable> targets)
    {
        double stake = 0;
        foreach (ValuedVariable target in targets)
            stake += target.Stake;
        return stake;
    }
}
