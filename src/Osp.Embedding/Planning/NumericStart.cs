using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using Osp.Search.Tasks;

namespace OspCompiled;

/// <summary>Gives the search the levels and fields of a start state's fluents.</summary>
internal sealed class NumericStart
{
    private readonly ProblemFacts _facts;
    private readonly FluentValues _values;
    private readonly NumericModel _model;
    private readonly Dictionary<int, FluentUse> _uses;
    private readonly Func<GroundAtom, Rational?> _valueOf;

    public NumericStart(ProblemFacts facts, FluentValues values, OspTask task)
    {
        (_facts, _values, _model) = (facts, values, task.Structure.Numerics);
        _uses = facts.Numbers.Fluents.ToDictionary(fluent => facts.Terms.Find(ProblemScope.KeyOf(fluent.Term)));
        Dictionary<GroundAtom, int> numbers = facts.Numbers.Levels.SelectMany(level => level.Terms).Select(part => part.Term).Distinct().ToDictionary(term => term, term => values.Intern(ProblemScope.KeyOf(term)));
        _valueOf = term => values[numbers[term]];
    }

    /// <summary>How much better than the problem's own start the last one that was written makes the metric.</summary>
    public Rational Advantage { get; private set; }

    /// <exception cref="AssumptionException">The ground task does not stand for the problem that starts there.</exception>
    public void WriteTo(Situation situation)
    {
        for (int resource = 0; resource < _model.Resources.Length; resource++)
            situation.Levels[resource] = _model.Resources[resource].Start;
        for (int field = 0; field < _model.Fluents.Length; field++)
            situation.Fluents[field] = _model.Fluents[field].Start;
        Advantage = default;
        foreach (var (term, value) in _values)
        {
            try
            {
                Write(term, value, situation);
            }
            catch (OverflowException)
            {
                throw Refusal(term, "it is too large to be held exactly");
            }
        }
    }

    private void Write(int term, Rational? given, Situation situation)
    {
        if (!_uses.TryGetValue(term, out FluentUse? use))
        {
            // Nothing but the metric can read such a total-cost, and that from the state itself.
            if (term == _facts.CostTerm && _facts.Numbers.Metric is not { PerUtility.Sign: not 0 })
                return;
            throw Refusal(term, "the problem was grounded taking it to be a constant");
        }

        if (!use.MayChangeStart || given is not { } value || _values.StartOf(term) is not { } original)
            throw Refusal(term, "it must have a value both here and in the problem");
        Advantage += use.Worth * (value - original);
        if (use.Field >= 0)
        {
            (_, _, long denominator, long least, long most) = _model.Fluents[use.Field];
            if (denominator != 0 && !(value * denominator is { IsWhole: true, Numerator: long units } && units >= least && units <= most))
                throw Refusal(term, $"the state holds it in steps of {new Rational(1, denominator)}, within the range that actions can reach from the problem's start");
            situation.Fluents[use.Field] = value;
        }

        foreach (int resource in use.Resources)
            situation.Levels[resource] = _facts.Numbers.Levels[resource].LevelOf(_valueOf) ?? throw Refusal(term, "it is finer than the problem's own numbers, and a strict comparison or an upper limit would tell");
    }

    private AssumptionException Refusal(int term, string why) => AssumptionException.Number(_facts.Scope.TermOf(_values.KeyOf(term)), why);
}
