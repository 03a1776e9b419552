namespace Osp.Search.Tasks;

/// <summary>The utility of a fact or a state, and its potential (see <see cref="StepBound"/>).</summary>
internal struct Worth(long utility, long potential)
{
    public long Utility = utility;
    public long Potential = potential;
}
