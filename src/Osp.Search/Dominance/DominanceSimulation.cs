using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Tasks;

namespace Osp.Search.Dominance;

/// <summary>Which values of a variable are at least as good as others: a label-dominance simulation (Torralba and Hoffmann 2015) that keeps utilities.</summary>
/// <remarks>
/// A value covers another if it has at least its utility, meets the goal if that does, and has an answer to each of its operators:
/// no step, or an operator that is no dearer in any cost function, applies wherever that one does, and leaves every variable at a covering value.
/// By induction on a plan's length, changing one variable at a time, a state of covering values then matches each plan of the covered
/// state with one that is no longer, no dearer and of no less utility. That holds only once <see cref="Refine"/> is through.
/// The values of an entangled variable cover only themselves, and an entangled operator is answered only by itself.
/// </remarks>
internal sealed class DominanceSimulation
{
    /// <summary>The relation is quadratic in a variable's values. Those of a larger variable cover only themselves.</summary>
    private const int MaxValues = 128;

    private const int WorkAtOnce = 4096;

    /// <summary>A pair that takes longer to check is dropped, which is always sound, so that no step is long.</summary>
    private const int MaxWorkForAPair = 200_000;

    /// <summary>The answer that is no step at all.</summary>
    private const int Rest = -1;

    private static readonly GroundOperator NoStep = new(new GroundName("rest"), [], [], 0);

    private readonly TaskView _view;
    private readonly bool[]?[] _covers;

    /// <summary>For each fact the operators that need it, and for each variable those that set it whatever it was.</summary>
    private readonly List<int>?[] _users, _setters;

    public DominanceSimulation(TaskView view)
    {
        (_view, _covers) = (view, new bool[view.Variables.Length][]);
        (_users, _setters) = (new List<int>?[view.Facts.Count], new List<int>?[_covers.Length]);
    }

    /// <summary>The pairs of operators compared so far.</summary>
    public long Work { get; private set; }

    public bool HasPairs(int variable) => _covers[variable].AsSpan().Contains(true);

    public bool Covers(int variable, int better, int worse) =>
        better == worse || (_covers[variable] is { } covers && covers[(better * Size(variable)) + worse]);

    /// <summary>Starts from all that utilities and goal allow, and drops pairs until each that is left has its answers.</summary>
    public IEnumerable<Pause> Refine()
    {
        for (int variable = 0; variable < _covers.Length; variable++)
            _covers[variable] = Size(variable) <= MaxValues && !_view.Entanglement.HasVariable(variable) ? Assume(variable) : null;
        for (int action = 0; action < _view.Operators.Length; action++)
        {
            File(action);
            if (action % 1024 == 0)
                yield return Pause.Here;
        }

        for (bool changed = true; changed;)
        {
            changed = false;
            for (int variable = 0; variable < _covers.Length; variable++)
            {
                for (int pair = 0; pair < _covers[variable]?.Length; pair++)
                {
                    if (!_covers[variable]![pair])
                        continue;
                    long before = Work++;
                    changed |= !(_covers[variable]![pair] = Answers(variable, pair / Size(variable), pair % Size(variable)));
                    if (Work / WorkAtOnce != before / WorkAtOnce)
                        yield return Pause.Here;
                }
            }
        }
    }

    private static int After(GroundOperator action, int variable, int value)
    {
        foreach (Effect effect in action.Effects)
        {
            if (effect.Fact.Variable == variable)
                return effect.Fact.Value;
        }

        return value;
    }

    private static ResourceUse UseOf(int label, ReadOnlySpan<ResourceUse> uses)
    {
        foreach (ResourceUse use in uses)
        {
            if (use.Resource == label)
                return use;
        }

        return new ResourceUse(label, 0);
    }

    private int Size(int variable) => _view.Variables[variable].Size;

    private ReadOnlySpan<int> Users(int variable, int value) => CollectionsMarshal.AsSpan(_users[_view.Facts.First(variable) + value]);

    private bool[] Assume(int variable)
    {
        ReadOnlySpan<long> utilities = _view.UtilitiesOf(variable);
        int goal = -1, size = utilities.Length;
        foreach (Fact fact in _view.Goal)
            goal = fact.Variable == variable ? fact.Value : goal;
        bool[] covers = new bool[size * size];
        for (int pair = 0; pair < covers.Length; pair++)
            covers[pair] = pair / size != pair % size && pair % size != goal && utilities[pair / size] >= utilities[pair % size];
        return covers;
    }

    private void File(int action)
    {
        if (!_view.IsAllowed(action))
            return;
        GroundOperator whole = _view.Operators[action];
        foreach (Fact fact in whole.Preconditions)
            (_users[_view.Facts.Number(fact)] ??= []).Add(action);
        foreach (Effect effect in whole.Effects)
        {
            if (whole.PreconditionOn(effect.Fact.Variable) < 0)
                (_setters[effect.Fact.Variable] ??= []).Add(action);
        }
    }

    /// <summary>An operator that does not ask for the variable's value is its own answer.</summary>
    private bool Answers(int variable, int better, int worse)
    {
        long end = Work + MaxWorkForAPair;
        foreach (int move in Users(variable, worse))
        {
            if (Work > end || _view.Entanglement.HasOperator(move))
                return false;
            if (!Matches(Rest, move, variable, better, worse)
                && !AnyMatches(Users(variable, better), move, variable, better, worse)
                && !AnyMatches(CollectionsMarshal.AsSpan(_setters[variable]), move, variable, better, worse))
                return false;
        }

        return true;
    }

    private bool AnyMatches(ReadOnlySpan<int> answers, int move, int variable, int better, int worse)
    {
        foreach (int answer in answers)
        {
            if (!_view.Entanglement.HasOperator(answer) && Matches(answer, move, variable, better, worse))
                return true;
        }

        return false;
    }

    private bool Matches(int answerIndex, int moveIndex, int variable, int better, int worse)
    {
        Work++;
        if (answerIndex != Rest && _view.Costs[answerIndex] > _view.Costs[moveIndex])
            return false;
        (GroundOperator answer, GroundOperator move) = (answerIndex == Rest ? NoStep : _view.Operators[answerIndex], _view.Operators[moveIndex]);
        if (_view.Labels.Count > 0 && !SparesLabels(answerIndex == Rest ? [] : _view.Labels.UsesOf(answerIndex), _view.Labels.UsesOf(moveIndex)))
            return false;
        foreach (Fact fact in answer.Preconditions)
        {
            if (fact.Variable != variable && move.PreconditionOn(fact.Variable) != fact.Value)
                return false;
        }

        return Covers(variable, After(answer, variable, better), After(move, variable, worse))
            && KeepsUp(answer, move, answer.Effects, variable) && KeepsUp(answer, move, move.Effects, variable);
    }

    /// <summary>Whether the answer applies at every level at which the move does, and leaves as much. Where a higher level may need other steps, it must do the same.</summary>
    private bool SparesLabels(ReadOnlySpan<ResourceUse> answer, ReadOnlySpan<ResourceUse> move)
    {
        if (_view.Labels.IsTwoSided)
            return answer.SequenceEqual(move);
        for (int label = 0; label < _view.Labels.Count; label++)
        {
            (ResourceUse ours, ResourceUse theirs) = (UseOf(label, answer), UseOf(label, move));
            if (ours.Sets != theirs.Sets || ours.Change < theirs.Change || ours.AtLeast > theirs.AtLeast)
                return false;
        }

        return true;
    }

    /// <summary>Whether the answer does at least as well on the other variables among some effects, from every value at which the move applies.</summary>
    private bool KeepsUp(GroundOperator answer, GroundOperator move, ImmutableArray<Effect> effects, int except)
    {
        foreach (Effect effect in effects)
        {
            int variable = effect.Fact.Variable, needed = move.PreconditionOn(variable);
            (int byAnswer, int byMove) = (After(answer, variable, needed), After(move, variable, needed));
            for (int value = 0; variable != except && value < (byAnswer < 0 || byMove < 0 ? Size(variable) : 1); value++)
            {
                if (!Covers(variable, byAnswer < 0 ? value : byAnswer, byMove < 0 ? value : byMove))
                    return false;
            }
        }

        return true;
    }
}
