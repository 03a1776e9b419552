using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;

namespace Osp.Pddl.FiniteDomain;

/// <summary>What one operator does to each mutex group.</summary>
internal sealed class GroupChanges
{
    private readonly AtomTask _task;
    private readonly MutexGroups _groups;
    private readonly int[] _sizes;
    private readonly Marks _mayAdd;
    private readonly Marks _surelyAdds;
    private readonly Marks _deletesSome;
    private readonly int[] _deleteCounts;

    public GroupChanges(AtomTask task, MutexGroups groups)
    {
        _task = task;
        _groups = groups;
        _mayAdd = new Marks(groups.Count);
        _surelyAdds = new Marks(groups.Count);
        _deletesSome = new Marks(groups.Count);
        _deleteCounts = new int[groups.Count];
        _sizes = new int[groups.Count];
        for (int group = 0; group < groups.Count; group++)
        {
            foreach (int atom in groups[group])
                _sizes[group] += task.Atoms[atom].IsBasicFact ? 1 : 0;
        }
    }

    public void Read(AtomOperator action)
    {
        _mayAdd.Clear();
        _surelyAdds.Clear();
        _deletesSome.Clear();
        foreach (AtomEffect effect in action.Effects)
        {
            foreach (int group in _groups.Of(effect.Atom))
            {
                if (!effect.IsDelete)
                    _mayAdd.Add(group);
                if (effect.IsConditional)
                    continue;
                if (!effect.IsDelete)
                    _surelyAdds.Add(group);
                else if (_task.Atoms[effect.Atom].IsBasicFact)
                    _deleteCounts[group] = _deletesSome.Add(group) ? 1 : _deleteCounts[group] + 1;
            }
        }
    }

    public bool MayAdd(int group) => _mayAdd[group];

    /// <summary>Whether the only members that can hold afterwards are those that the operator adds.</summary>
    public bool Clears(int group) => _surelyAdds[group] || (_deletesSome[group] && _deleteCounts[group] == _sizes[group]);
}
