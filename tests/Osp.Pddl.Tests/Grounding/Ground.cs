using Osp.Model;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

internal static class Ground
{
    /// <summary>The few samples with more states than this would take most of the oracle's time.</summary>
    public const int MaxStates = 100;

    /// <summary>The seeds of a random test. OSP_SEEDS multiplies their number, for a longer run.</summary>
    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count * (int.TryParse(Environment.GetEnvironmentVariable("OSP_SEEDS"), out int factor) ? factor : 1));

    public static PddlSample Sample(int seed) => seed % 3 == 0 ? RandomPddl.Strips(seed) : RandomPddl.Adl(seed);

    public static LiftedProblem Read(PddlSample sample) => LiftedBruteForce.Read(sample.Domain, sample.Problem);

    /// <summary>Reads the sections of a domain and of a problem.</summary>
    public static LiftedProblem Read(string domain, string problem) =>
        LiftedBruteForce.Read($"(define (domain d) {domain})", $"(define (problem p) (:domain d) {problem})");

    public static Translation Translate(LiftedProblem problem, TranslateOptions? options = null)
    {
        DiagnosticBag diagnostics = new();
        Translation translation = Translator.Translate(problem, options ?? TranslateOptions.Default, diagnostics)
            ?? throw new AssertionException(diagnostics.Items[^1].Message);
        Assert.That(FindFault(translation.Task), Is.Null);
        return translation;
    }

    public static OspTask Task(string domain, string problem) => Translate(Read(domain, problem)).Task;

    public static IReadOnlyList<PddlDiagnostic> Diagnose(string domain, string problem, TranslateOptions? options = null)
    {
        DiagnosticBag diagnostics = new();
        Translation? translation = Translator.Translate(Read(domain, problem), options ?? TranslateOptions.Default, diagnostics);
        Assert.That(translation is null, Is.EqualTo(diagnostics.HasErrors));
        return diagnostics.Items;
    }

    public static Worth? Best(OspTask task) => Curve(task) is [.., var best] ? best : null;

    public static List<Worth> Curve(OspTask task) => Curve(task, task.InitialState, state => task.UtilityScale.ToDecimal(task.UtilityOf(state.AsSpan())));

    public static List<Worth> Curve(OspTask task, ImmutableArray<int> start, Func<ImmutableArray<int>, decimal> utility) => LiftedBruteForce.Curve(
        from reached in BruteForce.Reachable(task.Structure, start, task.Bound)
        where TaskStructure.Holds(task.Goal, reached.State.AsSpan())
        select new Worth(utility(reached.State), task.CostScale.ToDecimal(reached.Cost)));

    public static string Each(int count, Func<int, string> write) => string.Join(' ', Enumerable.Range(0, count).Select(write));

    /// <summary>Checks what the model's types promise to the search.</summary>
    private static string? FindFault(OspTask task)
    {
        IEnumerable<ImmutableArray<Fact>> conjunctions =
        [
            task.Goal,
            .. task.Structure.Axioms.Select(axiom => axiom.Conditions),
            .. task.Operators.SelectMany(action => action.Effects.Select(effect => effect.Conditions).Append(action.Preconditions)),
        ];
        if (conjunctions.Any(facts => facts.DistinctBy(fact => fact.Variable).Count() < facts.Length || facts.Any(fact => fact.Value >= task.Variables[fact.Variable].Size)))
            return "A conjunction repeats a variable or names no value.";
        if (task.Operators.SelectMany(action => action.Effects).Any(effect => task.Variables[effect.Fact.Variable].IsDerived))
            return "An effect sets a derived variable.";
        bool IsStratified(Axiom axiom) =>
            axiom.Conditions.All(fact => task.Variables[fact.Variable].Stratum < task.Variables[axiom.Head].Stratum + (fact.Value == 1 ? 1 : 0));
        return task.Structure.Axioms.All(IsStratified) ? null : "An axiom reads too high a stratum.";
    }
}
