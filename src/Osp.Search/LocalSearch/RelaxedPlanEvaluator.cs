using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.LocalSearch;

/// <summary>How a <see cref="RelaxedPlanEvaluator"/> judges. No one setting suits every task, so runs draw their own.</summary>
/// <param name="Caution">The real cost expected for each unit of relaxed cost.</param>
/// <param name="Trust">What utility that is only planned counts for.</param>
/// <param name="Noise">How far each fact's utility is distorted at random, as a share of it.</param>
internal readonly record struct EvaluatorSettings(float Caution, float Trust, float Noise);

/// <summary>
/// Guesses what a state can still earn. It fills the budget with a relaxed plan (Hoffmann and Nebel 2001), taking the
/// facts of most gain per cost first, and notes the operators with which that plan can start.
/// </summary>
internal sealed class RelaxedPlanEvaluator
{
    /// <summary>The facts beyond the budget that are passed over before the plan counts as full.</summary>
    private const int MaxMisses = 3;

    private readonly TaskView _view;
    private readonly Incumbent _incumbent;
    private readonly WeightedRelaxation _rules;
    private readonly AdditiveCosts _costs;
    private readonly SoftGoal[] _softGoals;
    private readonly long[] _queue;
    private readonly float[] _held;
    private readonly float[] _appeal;
    private readonly bool[] _isTaken;
    private readonly int[] _plan;
    private readonly int[] _helpful;
    private int _planLength;
    private int _helpfulCount;
    private float _price;
    private EvaluatorSettings _settings;

    public RelaxedPlanEvaluator(TaskView view, Incumbent incumbent, WeightedRelaxation rules, AdditiveCosts costs)
    {
        (_view, _incumbent, _rules, _costs) = (view, incumbent, rules, costs);
        List<SoftGoal> softGoals = [];
        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            ReadOnlySpan<long> utilities = view.UtilitiesOf(variable);
            long worst = view.RangeOf(variable).Worst;
            for (int value = 0; value < utilities.Length; value++)
            {
                if (utilities[value] > worst)
                    softGoals.Add(new SoftGoal(variable, view.Facts.First(variable) + value, utilities[value] - worst));
            }
        }

        _softGoals = [.. softGoals];
        (_queue, _appeal, _held) = (new long[_softGoals.Length], new float[_softGoals.Length], new float[view.Variables.Length]);
        (_isTaken, _plan, _helpful) = (new bool[rules.Rules.Length], new int[rules.Rules.Length], new int[rules.Rules.Length]);
    }

    /// <summary>The operators that start the last relaxed plan, those for the best facts first. With conditional effects one may come twice.</summary>
    public ReadOnlySpan<int> Helpful => _helpful.AsSpan(0, _helpfulCount);

    /// <summary>In the unit of <see cref="AdditiveCosts.Work"/>.</summary>
    public long Work { get; private set; }

    public void Adopt(EvaluatorSettings settings, Random random)
    {
        _settings = settings;
        float all = 0;
        for (int softGoal = 0; softGoal < _softGoals.Length; softGoal++)
            all += _appeal[softGoal] = _softGoals[softGoal].Utility * (1 + (settings.Noise * ((2 * random.NextSingle()) - 1)));
        _price = _view.Costs.IsBounded || _rules.PenaltyRate == 0 ? Math.Max(all, 1) / _rules.Budget(_view.Start, Math.Max(1, _incumbent.Bound)) : 0;
    }

    /// <summary>Higher is better, among the states of one run; negative infinity where the goal is out of reach.</summary>
    /// <param name="lane">The state's lane in the settled costs.</param>
    /// <param name="state">The state.</param>
    /// <param name="spent">The main cost of the path to it.</param>
    public float Judge(int lane, ReadOnlySpan<ulong> state, long spent)
    {
        foreach (int rule in _plan.AsSpan(0, _planLength))
            _isTaken[rule] = false;
        (_planLength, _helpfulCount) = (0, 0);
        float used = 0, most = _rules.Budget(state, _incumbent.Bound - spent), room = most / _settings.Caution, planned = 0;
        foreach (Fact goal in _view.Goal)
        {
            int fact = _view.Facts.Number(goal);
            if (_costs.Cost(fact, lane) != AdditiveCosts.Unreachable)
                used += Extend(fact, lane);
            else if (!_view.Variables[goal.Variable].IsDerived)
                return float.NegativeInfinity;
        }

        // The penalties to come are weighed above those paid, as in weighted A*, or a run would never make the first step of a long way.
        float rate = _rules.PenaltyRate * _settings.Caution;
        float earned = Survey(lane, out int waiting) + (_view.HasOneCost ? 0 : _view.Paths.Net(0, state, spent) - (rate * used));
        for (int misses = 0; waiting > 0 && used <= room && misses <= MaxMisses;)
        {
            int softGoal = TakeBest(waiting--);
            float gain = _appeal[softGoal] - _held[_softGoals[softGoal].Variable];
            if (gain <= 0)
                continue;
            (int length, int helpful) = (_planLength, _helpfulCount);
            float cost = Extend(_softGoals[softGoal].Fact, lane);
            if (used + cost > most || gain <= _rules.PenaltyRate * cost)
            {
                foreach (int rule in _plan.AsSpan(length.._planLength))
                    _isTaken[rule] = false;
                (_planLength, _helpfulCount, misses) = (length, helpful, misses + 1);
                continue;
            }

            _held[_softGoals[softGoal].Variable] = _appeal[softGoal];
            if (used + cost > room)
                return earned + (_settings.Trust * (planned + (gain * (room - used) / cost)));
            (used, planned) = (used + cost, planned + Math.Max(gain / 8, gain - (rate * cost)));
        }

        // Budget that is left over is worth something only if it was not the budget that ended the plan.
        return earned + (_settings.Trust * planned) + ((room - used) * _price * (waiting == 0 || used > room ? 1 : 0.1f));
    }

    /// <summary>Returns what the state has earned, and makes a heap of the soft goals that it could still win.</summary>
    private float Survey(int lane, out int waiting)
    {
        float earned = 0;
        foreach (SoftGoal softGoal in _softGoals)
            _held[softGoal.Variable] = 0;
        for (int softGoal = 0; softGoal < _softGoals.Length; softGoal++)
        {
            if (_costs.Cost(_softGoals[softGoal].Fact, lane) == 0)
                earned += _held[_softGoals[softGoal].Variable] = _appeal[softGoal];
        }

        int count = 0;
        for (int softGoal = 0; softGoal < _softGoals.Length; softGoal++)
        {
            int cost = _costs.Cost(_softGoals[softGoal].Fact, lane);
            float gain = _appeal[softGoal] - _held[_softGoals[softGoal].Variable];
            if (gain > 0 && cost != AdditiveCosts.Unreachable)
                _queue[count++] = ((long)BitConverter.SingleToInt32Bits(gain / cost) << 32) | (uint)softGoal;
        }

        for (int place = (count / 2) - 1; place >= 0; place--)
            Sink(place, _queue[place], count);
        Work += 40 + (12 * _softGoals.Length);
        waiting = count;
        return earned;
    }

    private int TakeBest(int count)
    {
        long best = _queue[0];
        Sink(0, _queue[count - 1], count - 1);
        Work += 30;
        return (int)best;
    }

    private void Sink(int place, long entry, int count)
    {
        long[] queue = _queue;
        for (int child; (child = (2 * place) + 1) < count; place = child)
        {
            child += child + 1 < count && queue[child + 1] > queue[child] ? 1 : 0;
            if (queue[child] <= entry)
                break;
            queue[place] = queue[child];
        }

        queue[place] = entry;
    }

    /// <summary>Adds the rules that a fact still needs to the relaxed plan, and returns their cost.</summary>
    private float Extend(int fact, int lane)
    {
        ReadOnlySpan<Rule> rules = _rules.Rules;
        ReadOnlySpan<int> facts = _rules.Facts;
        int next = _planLength;
        float cost = 0;
        Need(fact, lane);
        for (; next < _planLength; next++)
        {
            ref readonly Rule rule = ref rules[_plan[next]];
            bool applies = true;
            for (int place = rule.First; place < rule.FirstEffect; place++)
                applies &= Need(facts[place], lane);
            if (applies && rule.Operator >= 0)
                _helpful[_helpfulCount++] = rule.Operator;
            cost += _rules.Costs[_plan[next]];
            Work += 8 + (4 * (rule.FirstEffect - rule.First));
        }

        return cost;
    }

    /// <summary>Whether a fact holds. If not, its rule joins the plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Need(int fact, int lane)
    {
        if (_costs.Cost(fact, lane) == 0)
            return true;
        int rule = _costs.Supporter(fact, lane);
        if (!_isTaken[rule])
            (_isTaken[rule], _plan[_planLength++]) = (true, rule);
        return false;
    }

    /// <summary>A fact that is better than its variable's worst, by so much.</summary>
    private readonly record struct SoftGoal(int Variable, int Fact, float Utility);
}
