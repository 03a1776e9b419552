using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>An effect that can change its variable.</summary>
internal readonly record struct FactSetter(int Action, ImmutableArray<Fact> Conditions);

/// <summary>
/// How the variables change, in a task where no fact that is lost ever comes back. A variable is <em>staged</em> if each operator that changes it
/// names the value that it leaves, and those moves have no cycle. Any other must be a <em>flag</em>, which is only ever set to one value.
/// </summary>
internal sealed class OneWayChanges
{
    private readonly TaskView _view;
    private readonly List<FactSetter>?[] _setters;
    private readonly List<FactSetter>?[] _destroyers;
    private readonly int[] _flagValue;

    private OneWayChanges(TaskView view) =>
        (_view, _setters, _destroyers, _flagValue) = (view, new List<FactSetter>?[view.Facts.Count], new List<FactSetter>?[view.Facts.Count], new int[view.Variables.Length]);

    /// <summary>A quick first test, which fails within a few operators wherever something can move away and back.</summary>
    public static bool MayHold(TaskView view)
    {
        const int Back = 1, Away = 2;
        byte[] moves = new byte[view.Variables.Length];
        foreach (int action in view.AllowedOperators())
        {
            foreach (Effect effect in view.Operators[action].Effects)
            {
                (int variable, int value) = effect.Fact;
                if (view.Operators[action].PreconditionOn(variable) != value && (moves[variable] |= (byte)(value == view.StartValue(variable) ? Back : Away)) == (Back | Away))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Null if some variable is of neither kind. <see cref="MayHold"/> must be true.</summary>
    public static OneWayChanges? Read(TaskView view)
    {
        var changes = new OneWayChanges(view);
        foreach (int action in view.AllowedOperators())
        {
            foreach (Effect effect in view.Operators[action].Effects)
                changes.Add(action, effect);
        }

        return Enumerable.Range(0, view.Variables.Length).All(changes.TryClassify) ? changes : null;
    }

    public bool IsStaged(int variable) => _flagValue[variable] < 0 && !_view.Variables[variable].IsDerived;

    /// <summary>The value that a flag is set to.</summary>
    public int FlagValue(int variable) => _flagValue[variable];

    public List<FactSetter> SettersOf(Fact fact) => _setters[_view.Facts.Number(fact)] ?? [];

    /// <summary>The effects after which a fact can never hold again.</summary>
    public List<FactSetter> DestroyersOf(Fact fact) => _destroyers[_view.Facts.Number(fact)] ?? [];

    private void Add(int action, Effect effect)
    {
        (int variable, int value) = effect.Fact;
        int start = _view.StartValue(variable);
        if (value == start && _view.Operators[action].Effects.Count(other => other.Fact.Variable == variable) == 1)
            return;

        // Setting a two-valued variable only where it is not yet set is the same as setting it.
        ImmutableArray<Fact> conditions = _view.Variables[variable].Size == 2 ? effect.Conditions.Remove(new Fact(variable, 1 - value)) : effect.Conditions;
        if (_view.Operators[action].PreconditionOn(variable) != value || _view.Operators[action].Effects.Any(other => other.Fact.Variable == variable && other.Fact.Value != value))
            (_setters[_view.Facts.Number(effect.Fact)] ??= []).Add(new FactSetter(action, conditions));
    }

    private bool TryClassify(int variable)
    {
        int first = _view.Facts.First(variable), start = _view.StartValue(variable);
        List<(FactSetter Setter, int From, int To)> moves = [];
        for (int value = 0; value < _view.Variables[variable].Size; value++)
            moves.AddRange(SettersOf(new Fact(variable, value)).Select(setter => (setter, _view.Operators[setter.Action].PreconditionOn(variable), value)));
        bool isStaged = moves.TrueForAll(move => move.From >= 0 && move.Setter.Conditions.IsEmpty) && moves.Select(move => move.Setter.Action).Distinct().Count() == moves.Count;
        _flagValue[variable] = isStaged ? -1 : moves[0].To;
        foreach ((FactSetter setter, int from, _) in moves)
            (_destroyers[first + (isStaged ? from : start)] ??= []).Add(setter);
        return isStaged
            ? TopologicalOrder.Of(_view.Variables[variable].Size, [.. moves.Select(move => (move.From, move.To))]) is not null
            : moves.TrueForAll(move => move.To == moves[0].To && move.To != start);
    }
}
