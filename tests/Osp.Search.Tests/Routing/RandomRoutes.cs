using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Testing;

namespace Osp.Search.Tests.Routing;

public enum RouteFamily
{
    /// <summary>Sparse one-way roads, gains on arrival, and an end that is open, fixed or rewarded.</summary>
    Patrol,

    /// <summary>No place twice, some places required, and a last action after which nothing moves.</summary>
    Rally,

    /// <summary>Gains on the roads themselves.</summary>
    Plough,

    /// <summary>Pick-up before delivery, with room counted in objects.</summary>
    Courier,

    /// <summary>Two vans with their own fuel, and weights.</summary>
    Freight,

    /// <summary>One set-up for all jobs, landing before each, perhaps a start on the ground, and views that cover several targets.</summary>
    Photographer,

    /// <summary>Time windows.</summary>
    Nurse,

    /// <summary>Net benefit, with a reward for a pair.</summary>
    Pedlar,

    /// <summary>A tank that is refilled, beside a bound.</summary>
    Tanker,
}

/// <summary>Seeded routing tasks, written in PDDL so that they have the shapes that the translation gives.</summary>
internal sealed class RandomRoutes
{
    private readonly Random _random;
    private readonly int _places;
    private readonly int _reach;
    private readonly (int X, int Y)[] _spots;

    private RandomRoutes(int places, int seed)
    {
        (_random, _places) = (new Random(seed), places);
        _spots = [.. Enumerable.Range(0, places).Select(_ => (_random.Next(12), _random.Next(12))).Select(spot => places > 12 ? (_random.Next(60), _random.Next(60)) : spot)];
        _reach = (int)((places > 12 ? 30 : 9) * Math.Sqrt(places)) + _random.Next(6);
    }

    public static OspTask Create(RouteFamily family, int places, int seed)
    {
        (string actions, string init, string rest) = new RandomRoutes(places, seed).Write(family);
        string domain = $"""
            (define (domain routes) (:requirements :adl :numeric-fluents :action-costs :preferences)
              (:types place van count) (:constants {string.Concat(Enumerable.Range(0, places).Select(place => $"p{place} "))} - place v0 v1 - van c0 c1 c2 - count)
              (:predicates (at ?p - place) (in ?v - van ?p - place) (road ?a ?b - place) (link ?a ?b - place) (done ?p - place) (waits ?p - place) (held ?p - place)
                (carries ?v - van ?p - place) (room ?c - count) (above ?c ?d - count) (ready) (down))
              (:functions (way ?a ?b - place) (size ?p - place) (opens ?p - place) (fuel ?v - van) (free ?v - van) (clock) (total-cost))
              {actions})
            """;
        return Translator.Translate(LiftedBruteForce.Read(domain, $"(define (problem some) (:domain routes) (:init (at p0) (= (total-cost) 0) {init}) {rest})"), new TranslateOptions(), new DiagnosticBag())!.Task;
    }

    private static string Go(string needs = "", string effects = "") =>
        $"(:action go :parameters (?a ?b - place) :precondition (and (at ?a) (road ?a ?b) {needs}) :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (way ?a ?b)) {effects}))";

    private static string Act(string name, string parameters, string needs, string effects) => $"(:action {name} :parameters ({parameters}) :precondition (and {needs}) :effect (and {effects}))";

    private string Each(Func<int, string> text, int step = 1) => string.Join(' ', Enumerable.Range(1, _places - 1).Where(place => place % step == 0).Select(text));

    private string Prizes(int step = 1, string more = "") => $"(:utility {Each(place => $"(= (done p{place}) {_random.Next(1, 30)})", step)} {more}) (:bound {_reach}) (:use-cost-metric)";

    private string Wishes(int step = 1, string goal = "", string cost = "", int most = 30) =>
        $"(:goal (and {goal} {Each(place => $"(preference w{place} (done p{place}))", step)})) (:metric minimize (+ 0 {cost} {Each(place => $"(* {_random.Next(1, most)} (is-violated w{place}))", step)}))";

    /// <summary>A ring through all places, and other roads with some chance. Each direction has its own length.</summary>
    private string Roads(double density) => string.Join(' ',
        from one in Enumerable.Range(0, _places)
        from other in Enumerable.Range(0, _places)
        where one != other && (other == (one + 1) % _places || _random.NextDouble() < density)
        select $"(road p{one} p{other}) (= (way p{one} p{other}) {1 + _random.Next(3) + (int)double.Hypot(_spots[one].X - _spots[other].X, _spots[one].Y - _spots[other].Y)})");

    private string Parcels() => Each(place => $"(waits p{place}) (link p{place} p{(place + 1 + _random.Next(_places - 1)) % _places}) (= (size p{place}) {_random.Next(1, 4)})", 2);

    private (string Actions, string Init, string Sections) Write(RouteFamily family) => family switch
    {
        RouteFamily.Patrol => (Go(effects: "(done ?b)"), Roads(0.4), _random.Next(3) switch
        {
            0 => Prizes(more: "(= (done p0) 9)"),
            1 => Prizes(more: "(= (at p1) 12)"),
            _ => "(:goal (at p0))" + Prizes(more: "(= (done p0) 9)"),
        }),
        RouteFamily.Rally => (Go("(not (done ?b)) (not (down))", "(done ?b)") + Act("finish", "", "(at p2)", "(down)"), Roads(1), "(:goal (and (down) (done p1)))" + Prizes()),
        RouteFamily.Plough => (
            Go(effects: "(forall (?p - place) (when (and (= ?p ?a) (link ?a ?b)) (done ?p)))"), Roads(0.5) + Each(place => $"(link p{place} p{(place + 1) % _places})"), Prizes()),
        RouteFamily.Courier => (
            Go() + Act("take", "?p - place ?c ?d - count", "(at ?p) (waits ?p) (room ?c) (above ?c ?d)", "(not (waits ?p)) (held ?p) (not (room ?c)) (room ?d)")
                + Act("give", "?p ?q - place ?c ?d - count", "(at ?q) (link ?p ?q) (held ?p) (room ?d) (above ?c ?d)", "(not (held ?p)) (done ?p) (not (room ?d)) (room ?c)"),
            Roads(0.8) + Parcels() + $"(room c{_random.Next(1, 3)}) (above c2 c1) (above c1 c0)",
            Prizes(2)),
        RouteFamily.Freight => (
            Act("drive", "?v - van ?a ?b - place", "(in ?v ?a) (road ?a ?b) (>= (fuel ?v) (way ?a ?b))", "(not (in ?v ?a)) (in ?v ?b) (decrease (fuel ?v) (way ?a ?b))")
                + Act("take", "?v - van ?p - place", "(in ?v ?p) (waits ?p) (>= (free ?v) (size ?p))", "(not (waits ?p)) (carries ?v ?p) (decrease (free ?v) (size ?p))")
                + Act("give", "?v - van ?p ?q - place", "(in ?v ?q) (link ?p ?q) (carries ?v ?p)", "(not (carries ?v ?p)) (done ?p) (increase (free ?v) (size ?p))"),
            Roads(0.8) + Parcels() + $"(in v0 p0) (in v1 p1) (= (fuel v0) {_reach * 2 / 3}) (= (fuel v1) {_reach * 2 / 3}) (= (free v0) 3) (= (free v1) 4)",
            Wishes(2)),
        RouteFamily.Photographer => (
            Go("(not (down))") + Act("focus", "", "(at p1)", "(ready) (increase (total-cost) 2)") + Act("land", "", "(not (down))", "(down) (increase (total-cost) 1)") + Act("rise", "", "(down)", "(not (down))")
                + Act("shoot", "?p - place", "(at ?p) (down) (ready)", "(forall (?q - place) (when (link ?p ?q) (done ?q))) (increase (total-cost) 1)"),
            Roads(0.8) + (_random.Next(2) == 0 ? "(down)" : "") + Each(place => $"(link p{place} p{place}) (link p{_random.Next(_places)} p{place})"),
            Prizes()),
        RouteFamily.Nurse => (
            Act("walk", "?a ?b - place", $"(at ?a) (road ?a ?b) (<= (+ (clock) (way ?a ?b)) {2 * _reach})", "(not (at ?a)) (at ?b) (increase (clock) (way ?a ?b))")
                + Act("rest", "?p - place", "(at ?p) (< (clock) (opens ?p))", "(assign (clock) (opens ?p))")
                + Act("treat", "?p - place", "(at ?p) (not (done ?p)) (>= (clock) (opens ?p)) (<= (clock) (+ (opens ?p) 12))", "(done ?p) (increase (clock) 2)"),
            Roads(0.8) + "(= (clock) 0) (= (opens p0) 0)" + Each(place => $"(= (opens p{place}) {_random.Next(3 * _reach / 2)})"),
            Wishes()),
        RouteFamily.Pedlar => (
            Go() + Act("sell", "?p - place", "(at ?p)", "(done ?p) (increase (total-cost) 2)"),
            Roads(0.8),
            Wishes(goal: "(at p0) (preference pair (and (done p1) (done p2)))", cost: "(total-cost) (* 9 (is-violated pair))", most: 18)),
        _ => (
            Go("(>= (fuel v0) (way ?a ?b))", "(done ?b) (decrease (fuel v0) (way ?a ?b))") + Act("fill", "?p - place", "(at ?p) (waits ?p)", $"(assign (fuel v0) {_reach / 2}) (increase (total-cost) 1)"),
            Roads(0.8) + $"(= (fuel v0) {_reach / 2})" + Each(place => $"(waits p{place})", 3),
            Prizes()),
    };
}
