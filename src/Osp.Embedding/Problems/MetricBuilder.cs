using Osp.Model.Numeric;
using Osp.Pddl.Lifted;

namespace OspCompiled;

/// <summary>The preferences of a problem that is being built, and its metric: a weighted sum to minimise.</summary>
internal sealed class MetricBuilder
{
    private readonly OrderedDictionary<string, decimal> _violations = [];
    private readonly OrderedDictionary<GroundAtom, decimal> _fluents = [];

    public List<LiftedPreference> Preferences { get; } = [];

    public static Quantity.Call Call(GroundAtom term) => new(term.Symbol, ImmutableArray.CreateRange(term.Arguments, item => new Term(item, IsVariable: false)));

    public void Weigh(string preference, decimal weight) => _violations[preference] = Amounts.Exact(weight);

    public void Weigh(GroundAtom term, decimal weight) => _fluents[term] = Amounts.Exact(weight);

    /// <summary>Null if nothing has a weight.</summary>
    /// <exception cref="InvalidOperationException">A weight is for a preference that does not exist.</exception>
    public LiftedMetric? Build(LiftedDomain domain)
    {
        HashSet<string> names = [.. Preferences.Concat(domain.Actions.SelectMany(action => action.Preferences)).Select(preference => preference.Name)];
        if (_violations.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unknown)
            throw new InvalidOperationException($"The preference '{unknown}' has a weight, but neither the goal nor an action has it.");
        ImmutableArray<Quantity> parts = [.. _violations.Select(pair => Times(pair.Value, new Quantity.Violations(pair.Key))), .. _fluents.Select(pair => Times(pair.Value, Call(pair.Key)))];
        return parts.IsEmpty ? null : new LiftedMetric(Maximizes: false, new Quantity.Operation(Arithmetic.Add, parts), default);
    }

    private static Quantity.Operation Times(decimal weight, Quantity quantity) => new(Arithmetic.Multiply, [new Quantity.Number(weight), quantity]);
}
