using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

/// <summary>Tiny tasks whose one fluent has a guard from above, and a refill or a wait that is right or just wrong.</summary>
internal sealed class ResourceProofTests
{
    private const int HighestStart = 8;

    [Test]
    public void More_of_a_proven_resource_is_never_worse_in_the_lifted_task()
    {
        HashSet<(bool, FluentRole)> seen = [];
        foreach (int seed in Ground.Seeds(200))
        {
            bool hasWait = seed % 2 == 0;
            string domain = $"(:predicates (done) (open)) (:functions (f)) {(hasWait ? Window(new Random(seed)) : Tank(new Random(seed)))}";
            LiftedProblem problem = Ground.Read(domain, "(:init (= (f) 0)) (:utility (= (done) 2) (= (open) -1))");
            Translation translation = Ground.Translate(problem);
            FluentUse use = translation.Numbers.Fluents.Single();
            seen.Add((hasWait, use.Role));
            if (use.Resources.IsEmpty)
                continue;

            SortedList<long, Rational> byLevel = [];
            for (int start = 0; start <= HighestStart; start++)
            {
                Assert.That(MetricBruteForce.TrySolve(StartValues.With(problem, use.Term, start), 1000, out Rational? expected));
                long level = translation.Numbers.Levels[0].LevelOf(_ => start)!.Value;
                GroundState end = new LabelSearch(translation.Task).Run(GroundState.StartOf(translation.Task) with { Levels = [level] })!.State;
                Assert.That(new Rational(end.Utility(translation.Task)), Is.EqualTo(expected), $"From {start}: {domain}");
                byLevel.Add(level, expected!.Value);
            }

            Assert.That(byLevel.Values, Is.Ordered.Using<Rational>(Comparer<Rational>.Default), domain);
        }

        Assert.That(seen, Is.SupersetOf(new[] { (true, FluentRole.Resource), (true, FluentRole.Field), (false, FluentRole.Resource), (false, FluentRole.Field) }));
    }

    private static string Tank(Random random) => $"""
        (:action work :precondition (>= (f) {random.Next(3, 7)}) :effect (and (done) (decrease (f) 2)))
        (:action fill :precondition (< (f) {random.Next(2, 6)}) :effect {(random.Next(2) == 0 ? $"(assign (f) {random.Next(2, 7)})" : $"(increase (f) {random.Next(1, 4)})")})
        """;

    private static string Window(Random random)
    {
        int ceiling = random.Next(2, 6);
        int Slip() => random.Next(4) == 0 ? random.Next(-1, 3) : 0;
        string Rarely(string text) => random.Next(6) == 0 ? text : "";
        return $"""
            (:action work :precondition (and (<= (f) {ceiling}) (>= (f) {ceiling - random.Next(2)})) :effect (and (done) (decrease (f) 1)))
            (:action unlock :precondition (>= (f) {HighestStart}) :effect (and (open) (decrease (f) 1)))
            (:action wait :precondition (and (> (f) {ceiling + Slip()}) {Rarely("(open)")} {Rarely($"(< (f) {HighestStart - 1})")})
              :effect (and (assign (f) {ceiling + Slip()}) {Rarely("(open)")}))
            """;
    }
}
