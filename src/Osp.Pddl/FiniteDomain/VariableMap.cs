using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Pddl.Collections;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.FiniteDomain;

/// <summary>The chosen variables, and the fact that stands for each atom. Where a variable has a value for "none", that is value 0.</summary>
internal sealed class VariableMap
{
    private readonly AtomTask _task;
    private readonly int[] _variables;
    private readonly int[] _places;
    private readonly bool[] _hasNone;
    private readonly Marks _isSurelySet;
    private readonly Dictionary<int, List<AtomEffect>> _conditionalAdds = [];

    public VariableMap(AtomTask task, List<AtomSet> sets)
    {
        _task = task;
        Sets = sets;
        _variables = new int[task.Atoms.Length];
        _variables.AsSpan().Fill(-1);
        _places = new int[task.Atoms.Length];
        _hasNone = new bool[sets.Count];
        _isSurelySet = new Marks(sets.Count);
        for (int variable = 0; variable < sets.Count; variable++)
        {
            int[] atoms = sets[variable].Atoms;
            bool hasInitial = false;
            for (int place = 0; place < atoms.Length; place++)
            {
                _variables[atoms[place]] = variable;
                _places[atoms[place]] = place;
                hasInitial |= task.Atoms[atoms[place]].IsInitial;
                _hasNone[variable] |= task.Atoms[atoms[place]].IsVarying;
            }

            _hasNone[variable] |= !hasInitial || atoms.Length == 1;
        }

        foreach (AtomOperator action in task.Operators)
        {
            task.Meter.Poll();
            Read(action);
            foreach (AtomEffect effect in action.Effects)
            {
                if (effect.IsDelete && VariableOf(effect.Atom) is var variable and >= 0 && !_hasNone[variable])
                    _hasNone[variable] = !IsReplaced(effect);
            }
        }
    }

    public List<AtomSet> Sets { get; }

    /// <summary>An atom's variable, or -1.</summary>
    public int VariableOf(int atom) => _variables[atom];

    public Fact FactOf(int atom) => new(_variables[atom], _places[atom] + (_hasNone[_variables[atom]] ? 1 : 0));

    public bool HasNone(int variable) => _hasNone[variable];

    public int SizeOf(int variable) => Sets[variable].Atoms.Length + (_hasNone[variable] ? 1 : 0);

    /// <summary>Takes the operator that <see cref="IsReplaced"/> speaks of.</summary>
    public void Read(AtomOperator action)
    {
        _isSurelySet.Clear();
        _conditionalAdds.Clear();
        foreach (AtomEffect effect in action.Effects)
        {
            if (effect.IsDelete || VariableOf(effect.Atom) is not (>= 0 and var variable))
                continue;
            if (!effect.IsConditional)
                _isSurelySet.Add(variable);
            else if (_conditionalAdds.TryGetValue(variable, out List<AtomEffect>? adds))
                adds.Add(effect);
            else
                _conditionalAdds[variable] = [effect];
        }
    }

    /// <summary>Whether the variable gets a new atom whenever the delete takes away its present one.</summary>
    public bool IsReplaced(AtomEffect delete)
    {
        int variable = VariableOf(delete.Atom);
        if (_isSurelySet[variable])
            return true;
        if (!_conditionalAdds.TryGetValue(variable, out List<AtomEffect>? adds))
            return false;
        _task.Meter.Step(adds.Count / 4);
        foreach (AtomEffect add in adds)
        {
            if (Literals.Follow(add.Conditions, delete.Conditions, [], Literals.Positive(delete.Atom)))
                return true;
        }

        return false;
    }

    public ImmutableArray<GroundName?> ValuesOf(int variable)
    {
        var values = new GroundName?[SizeOf(variable)];
        foreach (int atom in Sets[variable].Atoms)
            values[FactOf(atom).Value] = atom < _task.Table.Count ? _task.Table.NameOf(atom) : null;
        return ImmutableCollectionsMarshal.AsImmutableArray(values);
    }
}
