using Osp.Model;
using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;
using Osp.Testing;

namespace Osp.Pddl.Tests.Grounding;

public class SituationTests
{
    private const string Domain = """
        (:types site drone)
        (:predicates (at ?d - drone ?s - site) (link ?a ?b - site) (seen ?s - site) (tired ?d - drone))
        (:action fly :parameters (?d - drone ?a ?b - site) :precondition (and (at ?d ?a) (link ?a ?b)) :effect (and (not (at ?d ?a)) (at ?d ?b) (tired ?d)))
        (:action glide :parameters (?d - drone ?a ?b - site) :precondition (and (at ?d ?a) (link ?a ?b)) :effect (and (not (at ?d ?a)) (at ?d ?b) (tired ?d)))
        (:action look :parameters (?d - drone ?s - site) :precondition (at ?d ?s) :effect (seen ?s))
        """;

    private const string Links = "(link a b) (link b c) (link c a)";

    [Test]
    public void An_accepted_start_with_allowed_utilities_has_the_optimum_of_the_edited_file()
    {
        int accepted = 0, refused = 0;
        foreach (int seed in Ground.Seeds(600))
        {
            Random random = new(seed);
            PddlSample sample = Ground.Sample(seed + 2_000_000) with { Bound = 3 };
            ImmutableArray<string> Some(int percent) => [.. sample.Atoms.Select(group => group.Key).Where(_ => random.Next(100) < percent)];
            TranslateOptions options = new() { VaryingPredicates = Some(seed % 4 * 15), UtilityPredicates = Some(seed % 5 * 5), KeepIrrelevant = seed % 7 == 0 };
            Translation translation = Ground.Translate(Ground.Read(sample), options);
            for (int attempt = 0; attempt < 4; attempt++)
            {
                PddlSample edited = Edit(sample, translation, options, random);
                LiftedProblem problem = Ground.Read(edited);
                if (translation.MapState(problem.Init, out _) is not { } start)
                {
                    refused++;
                    continue;
                }

                AtomValue[] allowed = [.. problem.Utilities.Where(utility => Allows(translation.Describe(utility.Atom), utility.Value))];
                Assert.That(problem.Utilities.Except(allowed).Select(utility => translation.Describe(utility.Atom).Name.Symbol), Has.None.Matches<string>(
                    name => options.KeepIrrelevant || options.UtilityPredicates.Contains(name!)));
                if (LiftedBruteForce.Curve(problem with { Utilities = [.. allowed] }, Ground.MaxStates) is not { } expected)
                    continue;
                accepted += edited.Init.SetEquals(sample.Init) ? 0 : 1;
                decimal Utility(ImmutableArray<int> state) => allowed.Where(utility => Holds(translation.Describe(utility.Atom), state)).Sum(utility => utility.Value);
                Assert.That(
                    Ground.Curve(translation.Task, [.. start], Utility),
                    Is.EqualTo(expected),
                    () => $"Seed {seed}, varying {string.Join(' ', options.VaryingPredicates)}:\n{sample}\n{edited.Problem}");
            }
        }

        Assert.That(new[] { accepted, refused }, Is.All.GreaterThan(400));
    }

    [Test]
    public void A_varying_position_keeps_its_variable_and_refuses_two_places()
    {
        Translation translation = Translate("at");
        using (Assert.EnterMultipleScope())
        {
            Assert.That(translation.Task.Variables.Count(variable => variable.Values.Count(name => name?.Symbol == "at") == 3), Is.EqualTo(2));
            Assert.That(Refusal(translation, $"{Links} (at kite a) (at kite c)"), Is.EqualTo("At most one of (at kite a), (at kite c) can be true."));
            Assert.That(Refusal(translation, $"{Links} (at kite b) (at hawk b)"), Is.Null, "the problem places one drone only by accident");
            Assert.That(Refusal(translation, Links), Is.Null);
        }
    }

    [Test]
    public void A_varying_static_predicate_may_be_anything()
    {
        Assert.That(Refusal(Translate("link"), "(at kite a) (link a a) (link a b) (link a c) (link c b)"), Is.Null);
    }

    [TestCase($"{Links} (at kite b) (seen a) (tired kite)", null)]
    [TestCase($"{Links} (at kite a) (link a c)", "(link a c) is taken to be never true.")]
    [TestCase($"{Links} (at kite a) (at hawk a)", "(at hawk a) is taken to be never true.")]
    [TestCase("(link a b) (link c a) (at kite a)", "(link b c) is taken to be always true.")]
    [TestCase(Links, "One of (at kite a), (at kite b), (at kite c) must be true.")]
    public void With_nothing_declared_a_start_is_refused_by_name(string init, string? refusal)
    {
        Assert.That(Refusal(Translate(), init), Is.EqualTo(refusal));
    }

    [TestCase(false, new[] { "fly", "look" })]
    [TestCase(true, new[] { "fly", "glide", "look" })]
    public void Twins_stay_when_one_may_be_forbidden(bool mayForbid, string[] actions)
    {
        OspTask task = Ground.Translate(Read($"{Links} (at kite a)"), new TranslateOptions { MayForbidActions = mayForbid }).Task;
        Assert.That(task.Operators.Select(action => action.Name.Symbol).Distinct(), Is.EqualTo(actions));
    }

    private static LiftedProblem Read(string init) => Ground.Read(Domain, $"(:objects a b c - site kite hawk - drone) (:init {init}) (:utility (= (seen c) 4)) (:bound 5)");

    private static Translation Translate(params ImmutableArray<string> varying) => Ground.Translate(Read($"{Links} (at kite a)"), new TranslateOptions { VaryingPredicates = varying });

    private static string? Refusal(Translation translation, string init)
    {
        translation.MapState(Read(init).Init, out string? refusal);
        return refusal;
    }

    private static bool Allows(AtomUse use, decimal utility) => utility < 0 ? use.MayPenalise : use.MayReward;

    private static bool Holds(AtomUse use, ImmutableArray<int> state) => use.Fact is { } fact ? state[fact.Variable] == fact.Value : use.Role == AtomRole.AlwaysTrue;

    /// <summary>Takes a few steps, flips a few atoms, mostly varying ones, and draws new utilities.</summary>
    private static PddlSample Edit(PddlSample sample, Translation translation, TranslateOptions options, Random random)
    {
        LiftedInterpreter interpreter = new(translation.Problem);
        LiftedState state = interpreter.Initial;
        for (int steps = random.Next(3); steps > 0 && interpreter.Successors(state).ToList() is [_, ..] successors; steps--)
            state = successors[random.Next(successors.Count)].Next;
        HashSet<string> init = [.. state.Facts.Select(translation.Describe).Where(use => !use.IsDerived).Select(use => use.Name.ToString())];
        string[] atoms = [.. sample.Atoms.SelectMany(group => group)];
        string[] varying = [.. options.VaryingPredicates.SelectMany(name => sample.Atoms[name])];
        init.SymmetricExceptWith(random.GetItems(atoms, random.Next(3)));
        init.SymmetricExceptWith(varying.Length == 0 ? [] : random.GetItems(varying, random.Next(4)));
        return sample with
        {
            Init = init.ToImmutableSortedSet(StringComparer.Ordinal),
            Utilities = random.GetItems<string>([.. atoms, .. sample.DerivedAtoms], 14).Distinct()
                .ToImmutableSortedDictionary(atom => atom, _ => (decimal)random.Next(-4, 9), StringComparer.Ordinal),
        };
    }
}
