using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model.Packing;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.LocalSearch;

/// <summary>The additive cost h^add of every fact (Bonet and Geffner 2001), and the rule that gives it, from sixteen states at once: a vector lane each.</summary>
/// <remarks>Lanes cannot share a priority queue, so a rule is simply evaluated again whenever a precondition has fallen in any lane.</remarks>
[SkipLocalsInit]
internal sealed unsafe class AdditiveCosts(TaskView view, MemoryAccount account, WeightedRelaxation rules) : IDisposable
{
    public const int States = 16;
    public const ushort Unreachable = ushort.MaxValue;

    /// <summary>What a typical operator adds to a lane.</summary>
    public const float Unit = 8;

    private const int RulesAtOnce = 8192;

    private readonly int _factCount = view.Facts.Count;
    private readonly RuleUsers _users = new(rules, view.Facts.Count);
    private NativeArray<Lanes> _costs = new(account);
    private NativeArray<Vector256<int>> _supporters = new(account);
    private NativeArray<ushort> _weights = new(account);
    private NativeArray<ulong> _stale = new(account);

    /// <summary>For each fact, all bits set while no lane has reached it.</summary>
    private NativeArray<ulong> _blocks = new(account);
    private int _word;
    private int _quietWords;

    /// <summary>The facts read and written so far.</summary>
    public long Work { get; private set; }

    public void Initialize()
    {
        ReadOnlySpan<Rule> all = rules.Rules;
        _costs.Resize(_factCount);
        _supporters.Resize(2L * _factCount);
        _weights.Resize(all.Length);
        _stale.Resize((all.Length + 63) / 64);
        _blocks.Resize(_factCount);
        for (int rule = 0; rule < all.Length; rule++)
            _weights[rule] = (ushort)Math.Clamp(rules.Costs[rule] * Unit, 1, 64 * Unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cost(int fact, int lane) => ((ushort*)(_costs.Pointer + fact))[lane];

    /// <summary>The cheapest rule for a fact that can be reached and does not hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Supporter(int fact, int lane) => ((int*)(_supporters.Pointer + (2 * fact)))[lane];

    /// <summary>Starts over, with no state in any lane.</summary>
    public void Begin()
    {
        NativeMemory.Fill(_costs.Pointer, (nuint)_factCount * (nuint)sizeof(Lanes), byte.MaxValue);
        NativeMemory.Fill(_blocks.Pointer, (nuint)_factCount * sizeof(ulong), byte.MaxValue);
        NativeMemory.Fill(_stale.Pointer, (nuint)_stale.Length * sizeof(ulong), byte.MaxValue);
        if (rules.Rules.Length % 64 != 0)
            _stale[_stale.Length - 1] = (1UL << rules.Rules.Length) - 1;
        (_word, _quietWords) = (0, 0);
        Work += _factCount;
    }

    /// <summary>Puts a state in a lane, before the costs are settled.</summary>
    public void Add(int lane, ReadOnlySpan<ulong> state)
    {
        Debug.Assert((uint)lane < States, "There is no such lane.");
        Field[] fields = view.Layout.Fields;
        for (int variable = 0; variable < fields.Length; variable++)
        {
            int fact = new FactReader(fields[variable], view.Facts.First(variable)).Read(state);
            ((ushort*)(_costs.Pointer + fact))[lane] = 0;
            _blocks[fact] = 0;
        }

        Work += fields.Length;
    }

    /// <summary>Evaluates some more rules; true when the costs are final.</summary>
    public bool TrySettle()
    {
        fixed (Rule* all = rules.Rules)
        fixed (int* facts = rules.Facts)
        {
            for (int evaluated = 0; _quietWords < _stale.Length; _word = _word + 1 == _stale.Length ? 0 : _word + 1)
            {
                if (evaluated > RulesAtOnce)
                    return false;
                _quietWords = _stale[_word] == 0 ? _quietWords + 1 : 0;
                for (ulong stale; (stale = _stale[_word]) != 0; evaluated += BitOperations.PopCount(stale))
                    Evaluate(stale, all, facts);
            }
        }

        return true;
    }

    public void Dispose()
    {
        _costs.Free();
        _supporters.Free();
        _weights.Free();
        _stale.Free();
        _blocks.Free();
    }

    private void Evaluate(ulong stale, Rule* all, int* facts)
    {
        Lanes* costs = _costs.Pointer;
        _stale[_word] = 0;
        long work = 4;
        if (_users.InWord(_word) is var needs && needs.Length < 5 * BitOperations.PopCount(stale))
        {
            // Most rules are stale for one precondition while another is still out of reach, and this finds them all at once.
            foreach (ref readonly Need need in needs)
                stale &= ~(need.Rules & _blocks.Pointer[need.Fact]);
            work += needs.Length;
        }

        for (; stale != 0; stale &= stale - 1)
        {
            int number = (_word * 64) + BitOperations.TrailingZeroCount(stale);
            Rule* rule = all + number;
            Lanes sum = Vector256.Create(_weights[number]);
            int* fact = facts + rule->First;
            for (int* end = facts + rule->FirstEffect; fact < end; fact++)
                sum = Vector256.AddSaturate(sum, costs[*fact]);
            for (int* end = facts + rule->End; fact < end; fact++)
            {
                Lanes known = costs[*fact], least = Vector256.Min(sum, known);
                if (least == known)
                    continue;
                costs[*fact] = least;
                _blocks.Pointer[*fact] = 0;
                Vector256<short> kept = Vector256.Equals(least, known).AsInt16();
                Vector256<int>* supporters = _supporters.Pointer + (2 * *fact);
                supporters[0] = Vector256.ConditionalSelect(Vector256.WidenLower(kept), supporters[0], Vector256.Create(number));
                supporters[1] = Vector256.ConditionalSelect(Vector256.WidenUpper(kept), supporters[1], Vector256.Create(number));
                ReadOnlySpan<Need> users = _users.Of(*fact);
                foreach (ref readonly Need user in users)
                    _stale.Pointer[user.Word] |= user.Rules;
                work += 8 + users.Length;
            }

            work += 2 + rule->End - rule->First;
        }

        Work += work;
    }
}
