namespace Osp.Testing;

/// <summary>
/// Seeded tasks with fluents, preferences and a metric. Each fluent follows a pattern that people write, such as a battery or a clock,
/// and some actions then spoil a pattern, so that a fluent looks like a budget and is none.
/// </summary>
public sealed class RandomNumericPddl
{
    private static readonly string[] Facts = ["(p)", "(q)", "(r)", "(has a)", "(has b)", "(at a)", "(at b)"];

    private readonly Random _random;
    private readonly List<(List<string> Conditions, List<string> Effects)> _actions = [];
    private readonly List<string> _init = ["(at a)"], _goal = [], _metric = [], _fluents = [];
    private readonly bool _hasBound;

    private RandomNumericPddl(int seed)
    {
        _random = new Random(seed);
        _hasBound = Chance(65);
        _actions.Add((["(at a)"], ["(not (at a))", "(at b)"]));
        _actions.Add((["(at b)"], ["(not (at b))", "(at a)"]));
        foreach (string fact in Facts[..5].Where(_ => Chance(75)))
            _actions.Add(([Chance(50) ? $"(not {fact})" : "", Chance(50) ? Pick(Facts) : ""], [fact, Chance(15) ? $"(not {Pick(Facts[..5])})" : ""]));
    }

    /// <summary>The fluents are (x), (y) and (z), and their static limits (x-max) and so on.</summary>
    public static (string Domain, string Problem) Create(int seed) => new RandomNumericPddl(seed).Write();

    private bool Chance(int percent) => _random.Next(100) < percent;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string Amount() => Pick("1", "1", "2", "2", "3", "0.5", "(/ 2 3)", "(size a)");

    private string Comparison() => $"({Pick("<", "<=", "=", ">=", ">")} {Value()} {_random.Next(5)})";

    private string Value() => _random.Next(12) switch
    {
        0 => $"(+ {Pick([.. _fluents])} {Pick([.. _fluents])})",
        1 => $"(* {Pick([.. _fluents])} {Pick([.. _fluents])})",
        2 => $"(/ 2 {Pick([.. _fluents])})",
        3 when Chance(30) => "(size b)",
        _ => Pick([.. _fluents]),
    };

    private string Condition() => _random.Next(12) switch
    {
        0 => $"(or {Condition()} {Condition()})",
        1 => $"(and {Condition()} {Condition()})",
        2 or 3 => $"(not {Condition()})",
        4 => Comparison(),
        5 => Pick("(ready)", "(exists (?o) (and (has ?o) (> (size ?o) 0)))"),
        _ => Pick(Facts),
    };

    private void ForSome(Func<string, (string Condition, string Effect)> write)
    {
        foreach (var action in _actions.Where(_ => Chance(60)))
        {
            (string condition, string effect) = write(Amount());
            action.Conditions.Add(condition);
            action.Effects.Add(effect);
        }
    }

    private void AddFluent(string name)
    {
        string fluent = $"({name})", limit = $"({name}-max)";
        int start = _random.Next(7);
        _fluents.Add(fluent);
        _init.Add($"(= {limit} {_random.Next(2, 7)})");
        switch (_random.Next(_hasBound ? 9 : 6))
        {
            case 0:
                ForSome(amount => (Pick($"(>= {fluent} {amount})", $"(> {fluent} {amount})", $"(> {fluent} 0)"), $"(decrease {fluent} {amount})"));
                break;
            case 1:
                start = 0;
                ForSome(amount => ($"({Pick("<", "<=")} (+ {fluent} {amount}) {limit})", $"(increase {fluent} {amount})"));
                break;
            case 2 or 3:
                ForSome(amount => ($"(>= {fluent} {amount})", $"(decrease {fluent} {amount})"));
                _actions.Add((
                    [Pick(Facts), Pick($"(< {fluent} {limit})", $"(< {fluent} {limit})", $"(< {fluent} 2)", _hasBound ? "" : $"(<= {fluent} 3)")],
                    [Pick($"(assign {fluent} {limit})", $"(increase {fluent} {Amount()})"), Chance(20) ? Pick(Facts[..5]) : ""]));
                break;
            case 4 or 5:
                start = 0;
                AddClock(fluent);
                break;
            case 6:
                start = 0;
                ForSome(amount => ("", $"(increase {fluent} {amount})"));
                _goal.Add($"({Pick("<=", "<=", "<", ">=")} {fluent} {limit})");
                break;
            case 7:
                ForSome(amount => ("", $"(increase {fluent} {amount})"));
                _metric.Add($"(* {Pick("1", "-1", "-2")} {fluent})");
                break;
            default:
                ForSome(_ => (Chance(40) ? Comparison() : "", Update(fluent)));
                break;
        }

        if (Chance(95))
            _init.Add($"(= {fluent} {start})");
        if (Chance(15))
            _metric.Add($"(* {Pick("1", "-1", "0.5")} {fluent})");
    }

    private void AddClock(string clock)
    {
        ForSome(amount => ($"(<= (+ {clock} {amount}) 8)", $"(increase {clock} {amount})"));
        foreach (var action in _actions.Skip(2).Where(_ => Chance(45)).ToList())
        {
            int opens = _random.Next(1, 6);
            action.Conditions.Add($"(>= {clock} {opens}) (<= {clock} {opens + _random.Next(3)})");
            _actions.Add((
                [Chance(10) ? Pick(Facts) : action.Conditions[1], $"(< {clock} {opens - (Chance(10) ? 1 : 0)})"],
                [$"(assign {clock} {opens + (Chance(10) ? 1 : 0)})"]));
        }
    }

    private string Update(string fluent) => _random.Next(8) switch
    {
        0 => $"(assign {fluent} {Value()})",
        1 => $"({Pick("scale-up", "scale-down")} {fluent} {Pick("2", "-1")})",
        2 => $"(increase {fluent} {Pick([.. _fluents])})",
        3 => $"(assign {fluent} {Amount()})",
        4 => $"(forall (?o) (when (has ?o) (decrease {fluent} 1)))",
        5 => $"(and {string.Concat(Facts[..5].Select(fact => $"(when {fact} (increase {fluent} {Amount()}))"))})",
        _ => $"({Pick("increase", "decrease")} {fluent} {Amount()})",
    };

    private void Spoil(List<string> conditions, List<string> effects)
    {
        if (Chance(5))
            conditions.Add(Chance(50) ? Comparison() : Condition());
        if (Chance(4))
            effects.Add($"(when {Condition()} {(_hasBound && Chance(60) ? Update(Pick([.. _fluents])) : Pick(Facts[..5]))})");
        if (Chance(8))
            conditions.Add(Chance(80) ? $"(preference careful {Condition()})" : "(forall (?o) (preference careful (has ?o)))");
    }

    private (string Domain, string Problem) Write()
    {
        foreach (string name in new[] { "x", "y", "z" }.Take(Pick(1, 1, 2, 2, 3)))
            AddFluent(name);
        bool hasCosts = _hasBound && Chance(40), hasUtilities = Chance(25);
        foreach ((List<string> conditions, List<string> effects) in _actions)
        {
            Spoil(conditions, effects);
            if (hasCosts)
                effects.Add($"(increase (total-cost) {(Chance(92) ? Pick("1", "1", "2", "1.5") : Pick("(/ 4 3)", "(+ 1 (* (x) (x)))"))}) {(Chance(10) ? $"(when {Condition()} (increase (total-cost) 1))" : "")}");
        }

        string domain = $"""
            (define (domain numbers) (:constants a b)
              (:predicates (p) (q) (r) (has ?o) (at ?o) (ready))
              (:functions (x) (y) (z) (x-max) (y-max) (z-max) (size ?o))
              (:derived (ready) (and (p) {(Chance(50) ? Comparison() : "(not (q))")}))
              {string.Join("\n  ", _actions.Select((action, index) =>
                  $"(:action act{(Chance(4) ? 0 : index)} :precondition (and {string.Join(' ', action.Conditions)}) :effect (and {string.Join(' ', action.Effects)}))"))})
            """;
        if (Chance(20))
            _goal.Add(Condition());
        string objective = hasUtilities ? Utilities() : Chance(8) && hasCosts ? "(:metric minimize (total-cost))" : Metric(hasCosts, domain.Contains("careful", StringComparison.Ordinal));
        return (domain, $"""
            (define (problem sample) (:domain numbers)
              (:init (= (size a) 1) {string.Join(' ', _init)})
              (:goal (and {string.Join(' ', _goal)}))
              {objective} {(hasCosts ? "(:use-cost-metric)" : "")} {(_hasBound ? $"(:bound {_random.Next(2, 6)})" : "")})
            """);
    }

    private string Utilities() => $"(:utility {string.Join(' ', Facts[..5].Select(fact => $"(= {(Chance(20) ? Condition() : fact)} {_random.Next(-1, 6)})"))})";

    private string Metric(bool hasCosts, bool isCareful)
    {
        for (int index = 0; index < 5; index++)
        {
            _goal.Add(Chance(5) ? $"(forall (?o) (preference wish{index} (has ?o)))" : $"(preference wish{index} {(Chance(20) ? Condition() : Facts[index])})");
            _metric.Add($"(* (is-violated wish{index}) {Pick("-1", "-2", "-3", "-5", "-7", "-2.5", "0", "1")})");
        }

        if (isCareful && _hasBound)
            _metric.Add($"(* {Pick("-1", "-3", "1")} (is-violated careful))");
        if (hasCosts && Chance(50))
            _metric.Add("(- (total-cost))");
        if (_hasBound && Chance(15))
            _metric.Add($"(/ (total-time) {Pick("-3", "-1", "2")})");
        return Chance(50) ? $"(:metric maximize (+ 10 {string.Join(' ', _metric)}))" : $"(:metric minimize (- 3 (+ {string.Join(' ', _metric)})))";
    }
}
