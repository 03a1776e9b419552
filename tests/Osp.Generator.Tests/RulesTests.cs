using Osp.Generator.Emit;
using Osp.Generator.Naming;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using Osp.Runtime;

namespace Osp.Generator.Tests;

/// <summary>Conditional effects, arithmetic and axioms: generated code and the interpreter, each against <see cref="GroundState"/>.</summary>
public class RulesTests
{
    [Test]
    public void Code_and_tables_step_as_the_reference_does_on_random_tasks()
    {
        OspTask[] tasks = [.. Enumerable.Range(0, 16).Select(seed => new RandomRules(seed).Create())];
        (int steps, int refusals, int penalties, int derivations) = (0, 0, 0, 0);
        foreach (var (seed, (task, code)) in tasks.Zip(Compile(tasks)).Index())
        {
            var (engines, random, state) = (new Engines(task, code), new Random(seed), GroundState.StartOf(task));
            for (int round = 0; round < 600; round++)
            {
                // Numbers stay small, since the engines need not agree with the reference on just where 64 bits run out.
                if (round % 12 == 0 || state.Fluents.Any(value => Math.Abs(value.Numerator) > 500 || value.Denominator > 60))
                    state = GroundState.StartOf(task);
                int action = random.Next(task.Operators.Length);
                if (!TaskStructure.Holds(task.Operators[action].Preconditions, state.Values))
                    continue;
                GroundState? next = engines.Step(state, action);
                (steps, refusals) = (steps + 1, refusals + (next is null ? 1 : 0));
                penalties += next is not null && next.Penalty != state.Penalty + task.Operators[action].Numeric.Penalty ? 1 : 0;
                derivations += next is not null && !next.Values[^5..].SequenceEqual(state.Values[^5..]) ? 1 : 0;
                state = next ?? state;
            }
        }

        Assert.That(new[] { steps / 50, refusals, penalties, derivations }, Is.All.GreaterThan(50));
    }

    [Test]
    public void What_is_too_large_for_one_method_runs_in_parts()
    {
        const int Count = TaskEmitter.MethodSize + 10;

        // Operator i sets switch i, and the last copies each switch to the next. Derived i follows switch i or derived i + 1, so a pass moves it by one.
        IEnumerable<int> all = Enumerable.Range(0, Count);
        var structure = new TaskStructure(
            [.. Enumerable.Range(0, 2 * Count).Select(index => new Variable([null, null], index < Count ? -1 : 0))],
            [
                .. all.Select(index => new GroundOperator(new GroundName("set"), [], [new Effect(new Fact(index, 1))], 1)),
                new GroundOperator(new GroundName("shift"), [], [.. all.Skip(1).Select(index => new Effect(new Fact(index, 1), new Fact(index - 1, 1)))], 1),
            ],
            [.. all.Select(index => new Axiom(Count + index, [new Fact(index, 1)])), .. all.Skip(1).Select(index => new Axiom(Count + index - 1, [new Fact(Count + index, 1)]))]);
        var task = new OspTask(structure, [.. new int[2 * Count]], [], 1, []);
        var (engines, state) = (new Engines(task, Compile(task).Single()), GroundState.StartOf(task));

        foreach (int action in (int[])[3, Count, 100, Count - 3, Count])
            state = engines.Step(state, action)!;

        Assert.That(state.Values[Count..], Is.EqualTo(all.Select(index => index < Count - 1 ? 1 : 0)));
    }

    [TestCase(1L)]
    [TestCase(0L)]
    public void A_number_past_64_bits_throws_on_both_engines(long denominator)
    {
        var square = new FluentUpdate(0, new BinaryExpression(Arithmetic.Multiply, new FluentExpression(0), new FluentExpression(0)), Adds: false, []);
        var structure = new TaskStructure([], [new GroundOperator(new GroundName("square"), [], [], 1) { Numeric = new NumericEffects { Updates = [square] } }], [])
        {
            Numerics = new NumericModel { Fluents = [new Fluent(new GroundName("x"), 1 << 16, denominator)] },
        };
        var task = new OspTask(structure, [], [], 1, []);
        var engines = new Engines(task, Compile(task).Single());

        GroundState once = engines.Step(GroundState.StartOf(task), 0)!;

        Assert.That((once.Fluents[0].Numerator, engines.Step(once, 0)), Is.EqualTo((1L << 32, (GroundState?)null)));
    }

    [Test]
    public void Rules_past_the_budget_are_left_to_the_interpreter_and_the_output_says_so()
    {
        ImmutableArray<Effect> effects = [.. Enumerable.Repeat(new Effect(new Fact(0, 1), new Fact(1, 1)), TaskEmitter.CodeBudget + 1)];
        var task = new OspTask(new TaskStructure([new Variable([null, null]), new Variable([null, null])], [new GroundOperator(new GroundName("wide"), [], effects, 1)], []), [0, 0], [], 1, []);

        Assert.That(GeneratedSource.OfSearch(task, NamesOf(0)).Text, Does.Contain("so they are interpreted").And.Not.Contain("ICompiledRules"));
    }

    internal static ProblemNames NamesOf(int index) => new($"App.Rules{index}", "Sample", $"App.Rules{index}", "Rules.Sample");

    private static IEnumerable<IPackedTask> Compile(params OspTask[] tasks)
    {
        var project = new Project();
        project.MoreCode.AddRange(tasks.Select((task, index) => GeneratedSource.OfSearch(task, NamesOf(index)).Text));
        Built built = project.Build();
        return tasks.Select((_, index) => (IPackedTask)Activator.CreateInstance(built.Assembly.GetType(NamesOf(index).TaskTypeName, throwOnError: true)!)!);
    }

    private sealed unsafe class Engines
    {
        private readonly OspTask _task;
        private readonly StateLayout _layout;
        private readonly (PackedRules Rules, IPackedTask Task)[] _engines;

        public Engines(OspTask task, IPackedTask code)
        {
            (_task, _layout) = (task, new StateLayout(task.Structure));
            var (interpreted, compiled, tables) = (new PackedRules(task.Structure, _layout), new PackedRules(task.Structure, _layout), new TableTask(task));
            interpreted.Use(tables);
            typeof(PackedRules).GetMethod(nameof(PackedRules.Use))!.MakeGenericMethod(code.GetType()).Invoke(compiled, [code]);
            Assert.That((interpreted.IsCompiled, compiled.IsCompiled), Is.EqualTo((false, true)));
            _engines = [(interpreted, tables), (compiled, code)];
        }

        /// <summary>The reference's next state, which each engine must give too; null where a number does not fit, and each must throw.</summary>
        public GroundState? Step(GroundState state, int action)
        {
            GroundState? next = null;
            string expected = Outcome(() =>
            {
                GroundState after = state.After(_task.Structure, _task.Operators[action])!;
                ulong[] packed = Pack(after);
                return (packed, (next = after).Penalty - state.Penalty - _task.Operators[action].Numeric.Penalty);
            });
            foreach (var (rules, task) in _engines)
                Assert.That(Outcome(() => Run(rules, task, Pack(state), action)), Is.EqualTo(expected), $"operator {action}, {(rules.IsCompiled ? "code" : "tables")}");
            return next;
        }

        private static string Outcome(Func<(ulong[] State, long Penalty)> step)
        {
            try
            {
                var (state, penalty) = step();
                return $"{string.Join(' ', state.Select(word => $"{word:X}"))}, penalty {penalty}";
            }
            catch (OverflowException)
            {
                return "overflow";
            }
        }

        private static (ulong[], long) Run(PackedRules rules, IPackedTask task, ulong[] state, int action)
        {
            ulong[] successor = new ulong[task.Words];
            fixed (ulong* from = state, to = successor, masks = task.EffectMasks)
            {
                PackedState.Apply(from, masks + (2 * task.Words * action), to, task.Words);
                if (!rules.IsPlain(action))
                    rules.Complete(action, from, to);
            }

            return (successor, rules.VariablePenalty(action, state));
        }

        private ulong[] Pack(GroundState state)
        {
            ulong[] words = new ulong[_layout.Words];
            _layout.Pack(state.Values, words);
            foreach (var (field, value) in _layout.Fluents.Zip(state.Fluents))
                field.Write(words, value);
            return words;
        }
    }
}
