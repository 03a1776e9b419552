using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Storage;
using Osp.Search.Tasks;
using Osp.Testing;

namespace Osp.Search.Tests.Engine;

[Parallelizable(ParallelScope.All)]
public sealed class BitSlicingTests
{
    [Test]
    public unsafe void Any_number_of_states_get_the_operators_and_the_worth_that_each_has_alone([Values(1, 63, 64, 65, 200, 256)] int count)
    {
        int steps = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            OspTask task = Crowded(random);
            using var rig = new Rig(task);
            (TaskView view, var trie, var list) = (rig.View, new PreconditionTrie(rig.View), new StepList(rig.Scope.Memory));
            Rig.Finish(trie.Build());
            view.Table.BuildWindows();
            (ulong[] packed, var origins, List<ulong> expected) = (new ulong[count * view.Words], new Origin[count], []);
            fixed (ulong* words = packed)
            {
                for (int index = 0; index < count; index++)
                {
                    int[] state = [.. task.Variables.Select(variable => ValueOf(variable, random))];
                    view.Layout.Pack(state, packed.AsSpan(index * view.Words, view.Words));
                    origins[index].State = words + (index * view.Words);
                    expected.AddRange(Enumerable.Range(0, task.Operators.Length)
                        .Where(action => task.Operators[action].Preconditions.All(fact => state[fact.Variable] == fact.Value)).Select(action => StepList.Of(action, index)));
                    Assert.That(view.Table.WorthOf(origins[index].State).Utility, Is.EqualTo(task.UtilityOf(state)), $"seed {seed}");
                }

                new BitSlicer(view, rig.Scope.Memory).List(trie, origins, list);
            }

            Assert.That(new Span<ulong>(list.First, list.Count).ToArray().Order().SequenceEqual(expected.Order()), $"seed {seed}");
            steps += list.Count;
        }

        Assert.That(steps, Is.GreaterThan(100 * count));
    }

    [Test]
    public void A_search_on_slices_finds_the_optimum_with_any_costs()
    {
        long sliced = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            OspTask task = RandomTasks.Mixed(seed, maxVariables: 5);
            using var rig = new Rig(TaskVariants.Vary(task, seed) is var varied && seed % 2 == 0 ? varied : RandomCosts.Mixed(task, seed));
            var search = new BranchAndBound(rig.Scope);
            search.Aids.FirstInvestment = 0;
            search.Begin(new SearchPolicy(UsesStepBound: seed % 3 == 0));
            rig.CheckSearch(search, seed);
            sliced += rig.Scope.Control.Spared.Sliced;
        }

        Assert.That(sliced, Is.GreaterThan(1000));
    }

    /// <summary>Mostly 0, so that operators with many preconditions apply too.</summary>
    private static int ValueOf(Variable variable, Random random) => random.Next(8) == 0 ? random.Next(variable.Size) : 0;

    /// <summary>Several words, variables of up to nine bits, and preconditions that are long and shared.</summary>
    private static OspTask Crowded(Random random)
    {
        var name = new GroundName("x");
        Variable[] variables = [.. Enumerable.Range(0, random.Next(1, 90)).Select(_ => new Variable([.. Enumerable.Repeat<GroundName?>(name, random.Next(2, random.Next(9) == 0 ? 400 : 6))]))];
        ImmutableArray<Fact> Facts(int common) =>
            [.. Enumerable.Range(0, variables.Length).Where(variable => variable < common || random.Next(variables.Length) < 3).Select(variable => new Fact(variable, ValueOf(variables[variable], random)))];
        GroundOperator[] operators = [.. Enumerable.Range(0, random.Next(1, 500)).Select(_ => new GroundOperator(name, Facts(random.Next(3) * random.Next(30)), [new Effect(new Fact(0, 1))], 1))];
        Reward[] rewards = [.. Facts(0).Concat(Facts(5)).Distinct().Select(fact => new Reward(name, random.Next(-9, 10), fact))];
        return new OspTask(new TaskStructure([.. variables], [.. operators], []), [.. variables.Select(_ => 0)], [.. rewards], 5, []);
    }
}
