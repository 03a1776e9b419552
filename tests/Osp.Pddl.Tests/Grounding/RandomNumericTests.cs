using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Validation;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

internal sealed class RandomNumericTests
{
    private const int MaxStates = 300;

    [Test]
    public void The_ground_task_has_the_lifted_optimum_when_labels_dominate()
    {
        HashSet<string> seen = [];
        ForEachSample(500, (seed, problem, translation) =>
        {
            if (!MetricBruteForce.TrySolve(problem, MaxStates, out Rational? expected))
                return;
            LabelSearch search = new(translation.Task);
            LabelSearch.Label? best = search.Run();
            Assert.That(ValueOf(translation, best?.State), Is.EqualTo(expected));
            if (best is null)
                return;
            PlanVerdict verdict = new PlanValidator(problem).Validate(best.Plan.Select(action => action.ToString()));
            Assert.That(verdict.Failure, Is.Null);
            Assert.That(IsUtility(problem) ? Fractions.Of(verdict.Utility) : verdict.Metric, Is.EqualTo(expected));
            if (!translation.Numbers.HasComputedCosts)
                Assert.That(verdict.Cost, Is.EqualTo(translation.Task.CostScale.ToDecimal(best.State.Cost)));
            seen.UnionWith(Features(translation, search, best));
        });

        string[] all = [.. Enum.GetNames<FluentRole>(), "dominated", "wait", "ceiling", "at end", "variable penalty", "single gain", "computed cost", "two sides"];
        Assert.That(seen, Is.EquivalentTo(all));
    }

    [Test]
    public void A_start_value_that_may_change_needs_no_new_grounding()
    {
        HashSet<FluentRole> changed = [];
        ForEachSample(200, (seed, problem, translation) =>
        {
            Random random = new(seed);
            if (translation.Numbers.Fluents.Where(use => use is { MayChangeStart: true, Term.Symbol: >= 0 }).ToArray() is not [_, ..] uses)
                return;
            FluentUse use = uses[random.Next(uses.Length)];
            decimal value = random.Next(16) / 2m;
            LiftedProblem edited = StartValues.With(problem, use.Term, value);
            if (StartWith(translation, edited, use) is not { } start || !MetricBruteForce.TrySolve(edited, MaxStates, out Rational? expected))
                return;
            Rational gain = use.Worth * (Fractions.Of(value) - Fractions.Of(new FluentReader(problem).StartOf(use.Term)!.Value));
            Assert.That(ValueOf(translation, new LabelSearch(translation.Task).Run(start)?.State) + (problem.Metric is { Maximizes: true } ? gain : -gain), Is.EqualTo(expected), $"{use.Name} {value}");
            changed.Add(use.Role);
        });

        Assert.That(changed, Is.EquivalentTo(Enum.GetValues<FluentRole>()));
    }

    [Test]
    public void The_map_of_preferences_counts_the_violations_of_any_plan()
    {
        int steps = 0;
        ForEachSample(150, (seed, problem, translation) =>
        {
            (OspTask task, Random random) = (translation.Task, new(seed));
            GroundState state = GroundState.StartOf(task);
            List<int> plan = [];
            while (plan.Count < 3 && Enumerable.Range(0, task.Operators.Length).Where(index => state.After(task.Structure, task.Operators[index]) is not null).ToArray() is [_, ..] choices)
            {
                plan.Add(choices[random.Next(choices.Length)]);
                state = state.After(task.Structure, task.Operators[plan[^1]])!;
            }

            PlanVerdict verdict = new PlanValidator(problem with { Bound = null }).Validate(plan.Select(index => task.Operators[index].ToString()));
            foreach (PreferenceUse use in translation.Numbers.Preferences.Where(use => !use.HasVariablePenalties))
            {
                int atEnd = use.Rewards.Where(part => task.Rewards[part.Reward] is var reward && (reward.Fact is { } fact ? state.Values[fact.Variable] == fact.Value : reward.IsAlwaysTrue)).Sum(part => part.Violations);
                int onTheWay = use.Steps.Sum(step => step.Violations * plan.Count(index => index == step.Operator));
                Assert.That(use.BaseViolations + atEnd + onTheWay, Is.EqualTo(verdict.Violations[use.Name]), use.Name);
                steps += onTheWay;
            }
        });

        Assert.That(steps, Is.Positive);
    }

    [Test]
    public void Generated_data_and_the_printer_carry_the_numbers()
    {
        ForEachSample(60, (_, problem, _) =>
        {
            DataWriter data = new();
            new LiftedWriter(data).Write(problem.Domain);
            new LiftedWriter(data).Write(problem);
            data.Write(42);
            DataReader reader = new(System.Text.Encoding.ASCII.GetBytes(data.ToString()));
            LiftedProblem copy = LiftedReader.ReadProblem(reader, LiftedReader.ReadDomain(reader));
            Assert.That(Reading.Read.Describe(copy), Is.EqualTo(Reading.Read.Describe(problem)));
            Assert.That(reader.ReadInt(), Is.EqualTo(42));
        });
    }

    private static bool IsUtility(LiftedProblem problem) => problem.Metric is null;

    private static Rational? ValueOf(Translation translation, GroundState? end) =>
        end is null ? null
        : IsUtility(translation.Problem) ? Fractions.Of(translation.Task.UtilityScale.ToDecimal(end.Utility(translation.Task)))
        : translation.Numbers.Metric!.ValueOf(end.Utility(translation.Task), end.Cost);

    private static GroundState? StartWith(Translation translation, LiftedProblem edited, FluentUse use)
    {
        LiftedInterpreter interpreter = new(edited);
        GroundState start = GroundState.StartOf(translation.Task);
        foreach (int resource in use.Resources)
        {
            if (translation.Numbers.Levels[resource].LevelOf(term => interpreter.ValueOf(term, interpreter.Initial)) is not { } level)
                return null;
            start.Levels[resource] = level;
        }

        if (use.Field < 0)
            return start;
        Fluent field = translation.Task.Structure.Numerics.Fluents[use.Field];
        start.Fluents[use.Field] = interpreter.ValueOf(use.Term, interpreter.Initial)!.Value;
        translation.Task.Structure.Derive(start.Values, start.Fluents);
        return field.Denominator > 0 && start.Fluents[use.Field] * field.Denominator is { IsWhole: true, Numerator: var units } && units >= field.Least && units <= field.Most ? start : null;
    }

    private static IEnumerable<string> Features(Translation translation, LabelSearch search, LabelSearch.Label best)
    {
        (string Name, bool Occurs)[] features =
        [
            ("dominated", search.Dominated > 0),
            ("wait", best.Plan.Any(action => action.Effects.Any(effect => effect.Fact.Value > 0 && translation.Task.Variables[effect.Fact.Variable].Values[effect.Fact.Value] is null))),
            ("ceiling", best.Plan.Any(action => action.Numeric.Uses.Any(use => use is { Sets: true, AtMost: < long.MaxValue }))),
            ("at end", translation.Task.Structure.Numerics.Resources.Any(resource => resource.AtEnd > long.MinValue)),
            ("variable penalty", best.Plan.Any(action => !action.Numeric.VariablePenalties.IsEmpty)),
            ("single gain", !translation.Numbers.Gains.IsEmpty),
            ("computed cost", translation.Numbers.HasComputedCosts),
            ("two sides", translation.Numbers.Fluents.Any(use => use.Explanation.Contains("neither more nor less", StringComparison.Ordinal))),
        ];
        return features.Where(feature => feature.Occurs).Select(feature => feature.Name).Concat(translation.Numbers.Fluents.Select(use => use.Role.ToString()));
    }

    private static void ForEachSample(int count, Action<int, LiftedProblem, Translation> check)
    {
        foreach (int seed in Ground.Seeds(count))
        {
            (string domain, string text) = RandomNumericPddl.Create(seed);
            try
            {
                LiftedProblem problem = LiftedBruteForce.Read(domain, text);
                TranslateOptions options = new() { KeepIrrelevant = seed % 11 == 0, MayForbidActions = seed % 13 == 0 };
                DiagnosticBag diagnostics = new();
                if (Translator.Translate(problem, options, diagnostics) is not null || diagnostics.Items[^1].Kind != Catalogue.UndefinedMetric)
                    check(seed, problem, Ground.Translate(problem, options));
            }
            catch (Exception failure)
            {
                throw new AssertionException($"Seed {seed}: {failure.Message}\n{domain}\n{text}\n{failure.StackTrace}");
            }
        }
    }
}
