using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Search.Engine;

namespace Osp.Search.Improvement;

/// <summary>How an <see cref="Outlook"/> judges. No one setting suits every task, so runs draw their own.</summary>
/// <param name="Caution">The real cost expected for each unit of relaxed cost.</param>
/// <param name="Trust">What utility that is only planned counts for.</param>
/// <param name="Noise">How far each fact's utility is distorted at random, as a share of it.</param>
internal readonly record struct Temper(float Caution, float Trust, float Noise);

/// <summary>
/// Guesses what a state can still earn. It fills the budget with a relaxed plan (Hoffmann and Nebel 2001), taking the
/// facts of most gain per cost first, and notes the operators with which that plan can start.
/// </summary>
internal sealed unsafe class Outlook
{
    /// <summary>The facts beyond the budget that are passed over before the plan counts as full.</summary>
    private const int MaxMisses = 3;

    private readonly SearchContext _context;
    private readonly RelaxedRules _rules;
    private readonly RelaxedCosts _costs;
    private readonly Prize[] _prizes;
    private readonly long[] _queue;
    private readonly float[] _held;
    private readonly float[] _appeal;
    private readonly bool[] _isTaken;
    private readonly int[] _plan;
    private readonly int[] _helpful;
    private int _planLength;
    private int _helpfulCount;
    private float _price;
    private Temper _temper;

    public Outlook(SearchContext context, RelaxedRules rules, RelaxedCosts costs)
    {
        (_context, _rules, _costs) = (context, rules, costs);
        List<Prize> prizes = [];
        for (int variable = 0; variable < context.Task.Variables.Length; variable++)
        {
            ReadOnlySpan<long> utilities = context.Situation.UtilitiesOf(variable);
            long worst = context.Situation.RangeOf(variable).Worst;
            for (int value = 0; value < utilities.Length; value++)
            {
                if (utilities[value] > worst)
                    prizes.Add(new Prize(variable, context.Situation.FirstFact[variable] + value, utilities[value] - worst));
            }
        }

        _prizes = [.. prizes];
        (_queue, _appeal, _held) = (new long[_prizes.Length], new float[_prizes.Length], new float[context.Task.Variables.Length]);
        (_isTaken, _plan, _helpful) = (new bool[rules.Rules.Length], new int[rules.Rules.Length], new int[rules.Rules.Length]);
    }

    /// <summary>The operators that start the last relaxed plan, those for the best facts first. With conditional effects one may come twice.</summary>
    public ReadOnlySpan<int> Helpful => _helpful.AsSpan(0, _helpfulCount);

    /// <summary>In the unit of <see cref="RelaxedCosts.Work"/>.</summary>
    public long Work { get; private set; }

    public void Adopt(Temper temper, Random random)
    {
        _temper = temper;
        float all = 0;
        for (int prize = 0; prize < _prizes.Length; prize++)
            all += _appeal[prize] = _prizes[prize].Utility * (1 + (temper.Noise * ((2 * random.NextSingle()) - 1)));
        _price = Math.Max(all, 1) / Budget(Math.Max(1, _context.Incumbent.Bound));
    }

    /// <summary>Higher is better, among the states of one run; negative infinity where the goal is out of reach.</summary>
    /// <param name="lane">The state's lane in the settled costs.</param>
    /// <param name="budget">What it has left to spend.</param>
    public float Judge(int lane, long budget)
    {
        foreach (int rule in _plan.AsSpan(0, _planLength))
            _isTaken[rule] = false;
        (_planLength, _helpfulCount) = (0, 0);
        float used = 0, most = Budget(budget), room = most / _temper.Caution, planned = 0;
        foreach (Fact goal in _context.Situation.Goal)
        {
            int fact = _context.Situation.Number(goal);
            if (_costs.Cost(fact, lane) != RelaxedCosts.Unreachable)
                used += Extend(fact, lane);
            else if (!_context.Task.Variables[goal.Variable].IsDerived)
                return float.NegativeInfinity;
        }

        float earned = Survey(lane, out int waiting);
        for (int misses = 0; waiting > 0 && used <= room && misses <= MaxMisses;)
        {
            int prize = TakeBest(waiting--);
            float gain = _appeal[prize] - _held[_prizes[prize].Variable];
            if (gain <= 0)
                continue;
            (int length, int helpful) = (_planLength, _helpfulCount);
            float cost = Extend(_prizes[prize].Fact, lane);
            if (used + cost > most)
            {
                foreach (int rule in _plan.AsSpan(length.._planLength))
                    _isTaken[rule] = false;
                (_planLength, _helpfulCount, misses) = (length, helpful, misses + 1);
                continue;
            }

            _held[_prizes[prize].Variable] = _appeal[prize];
            if (used + cost > room)
                return earned + (_temper.Trust * (planned + (gain * (room - used) / cost)));
            (used, planned) = (used + cost, planned + gain);
        }

        // Budget that is left over is worth something only if it was not the budget that ended the plan.
        return earned + (_temper.Trust * planned) + ((room - used) * _price * (waiting == 0 || used > room ? 1 : 0.1f));
    }

    /// <summary>Half a step more, for the free operators' small costs; and a cap, under which one step still shows in a float.</summary>
    private float Budget(long budget) => (float)Math.Min(budget / _rules.TypicalCost, 100_000) + 0.5f;

    /// <summary>Returns what the state has earned, and makes a heap of the prizes that it could still win.</summary>
    private float Survey(int lane, out int waiting)
    {
        float earned = 0;
        foreach (Prize prize in _prizes)
            _held[prize.Variable] = 0;
        for (int prize = 0; prize < _prizes.Length; prize++)
        {
            if (_costs.Cost(_prizes[prize].Fact, lane) == 0)
                earned += _held[_prizes[prize].Variable] = _appeal[prize];
        }

        int count = 0;
        for (int prize = 0; prize < _prizes.Length; prize++)
        {
            int cost = _costs.Cost(_prizes[prize].Fact, lane);
            float gain = _appeal[prize] - _held[_prizes[prize].Variable];
            if (gain > 0 && cost != RelaxedCosts.Unreachable)
                _queue[count++] = ((long)BitConverter.SingleToInt32Bits(gain / cost) << 32) | (uint)prize;
        }

        for (int place = (count / 2) - 1; place >= 0; place--)
            Sink(place, _queue[place], count);
        Work += 40 + (12 * _prizes.Length);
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
            cost += rule.Cost;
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
    private readonly record struct Prize(int Variable, int Fact, float Utility);
}
