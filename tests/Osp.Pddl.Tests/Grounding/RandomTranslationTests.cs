using Osp.Model;
using Osp.Model.Packing;
using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

public class RandomTranslationTests
{
    [Test]
    public void The_best_utility_at_every_budget_is_that_of_the_lifted_task()
    {
        List<OspTask> tasks = [];
        int improving = 0;
        foreach (int seed in Ground.Seeds(2000))
        {
            PddlSample sample = Ground.Sample(seed);
            LiftedProblem problem = Ground.Read(sample);
            OspTask task = Ground.Translate(problem).Task;
            if (LiftedBruteForce.Curve(problem, Ground.MaxStates) is not { } expected)
                continue;
            Assert.That(Ground.Curve(task), Is.EqualTo(expected), () => $"Seed {seed}:\n{sample}");
            improving += expected.Count > 1 ? 1 : 0;
            tasks.Add(task);
        }

        using (Assert.EnterMultipleScope())
        {
            Assert.That(tasks, Has.Count.GreaterThan(1700));
            Assert.That(improving, Is.GreaterThan(tasks.Count / 5), "tasks where acting pays");
            Assert.That(tasks.Count(task => task.Variables.Any(variable => variable.Size > 2)), Is.GreaterThan(tasks.Count / 5));
            Assert.That(tasks.Count(task => !task.Structure.Axioms.IsEmpty), Is.GreaterThan(tasks.Count / 20));
            Assert.That(tasks.Count(task => task.Operators.Any(action => action.Effects.Any(effect => !effect.Conditions.IsEmpty))), Is.GreaterThan(tasks.Count / 100));
        }
    }

    [Test]
    public void With_nothing_dropped_each_state_has_the_lifted_atoms_and_successors()
    {
        foreach (int seed in Ground.Seeds(1000))
        {
            PddlSample sample = Ground.Sample(seed + 1_000_000);
            LiftedProblem problem = Ground.Read(sample);
            Translation translation = Ground.Translate(problem, new TranslateOptions { KeepIrrelevant = true });
            LiftedInterpreter interpreter = new(problem);

            // A random walk goes deeper than the budget would.
            Random random = new(seed);
            LiftedState state = interpreter.Initial;
            for (int step = 0; step < 12; step++)
            {
                var successors = interpreter.Successors(state).ToList();
                string? fault = Compare(translation, interpreter, state, successors);
                Assert.That(fault, Is.Null, () => $"Seed {seed}, step {step}:\n{sample}");
                state = successors.Count == 0 ? state : successors[random.Next(successors.Count)].Next;
            }
        }
    }

    [Test]
    public void The_output_is_the_same_on_every_run_and_thread()
    {
        static string Serialise(LiftedProblem problem)
        {
            DataWriter writer = new();
            TaskCodec.Write(writer, Ground.Translate(problem).Task);
            return writer.ToString();
        }

        foreach (int seed in Ground.Seeds(60))
        {
            PddlSample sample = Ground.Sample(seed);
            LiftedProblem shared = Ground.Read(sample);
            string[] outputs = [.. Enumerable.Range(0, 4).AsParallel().Select(_ => Serialise(shared))];
            Assert.That(outputs, Is.All.EqualTo(Serialise(Ground.Read(sample))).And.All.Length.GreaterThan(10));
        }
    }

    private static string? Compare(Translation translation, LiftedInterpreter interpreter, LiftedState state, List<(GroundAction Step, LiftedState Next, decimal Cost)> successors)
    {
        OspTask task = translation.Task;
        int[] Map(LiftedState lifted) =>
            translation.MapState(lifted.Facts.Where(atom => !translation.Describe(atom).IsDerived), out string? refusal) ?? throw new AssertionException(refusal!);
        int[] values = Map(state);
        bool Holds(Fact fact) => values[fact.Variable] == fact.Value;
        if (!state.Facts.SetEquals(translation.Atoms.Where(use => use.Fact is not { } fact || Holds(fact)).Select(use => use.Atom)))
            return "The atoms differ.";
        if (interpreter.IsGoal(state) != task.Goal.All(Holds))
            return "The goals differ.";
        if (task.Traits.MutexGroups.Any(group => group.Count(Holds) > 1))
            return "A mutex group has two true facts.";

        static string Describe(GroundAction step, int[] next, decimal cost) => $"{step.Action} {string.Join(',', step.Arguments)} -> {string.Join(',', next)} for {cost:0.###}";
        HashSet<string> actual = [];
        foreach ((int index, GroundOperator action) in task.Operators.Index().Where(pair => pair.Item.Preconditions.All(Holds)))
        {
            int[] next = new int[values.Length];
            task.Structure.Apply(action, values, next);
            actual.Add(Describe(translation.ActionOf(index), next, task.CostScale.ToDecimal(action.Cost)));
        }

        actual.SymmetricExceptWith(successors.Select(successor => Describe(successor.Step, Map(successor.Next), successor.Cost)));
        return actual.Count == 0 ? null : $"Only one side has {string.Join("; ", actual)}.";
    }
}
