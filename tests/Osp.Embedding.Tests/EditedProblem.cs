using Osp.Pddl.Lifted;
using Osp.Pddl.Validation;
using Osp.Search;
using Osp.Testing;
using OspCompiled;

namespace Osp.Embedding.Tests;

/// <summary>Makes the same random edits to a planner and to its PDDL, and judges the planner by brute force on the edited PDDL.</summary>
internal sealed class EditedProblem(PddlSample original, Replanner planner, GroundingOptions declared, int seed)
{
    private readonly Random _random = new(seed);
    private readonly HashSet<PlanStep> _forbiddenSteps = [];
    private readonly HashSet<string> _forbiddenActions = [];
    private readonly PddlSample _original = original;
    private readonly HashSet<PlanStep> _filtered = [];
    private readonly SortedDictionary<string, bool> _required = [];
    private readonly Dictionary<PlanStep, decimal> _costs = [];
    private PddlSample _sample = original;

    public int Answered { get; private set; }

    public int Refused { get; private set; }

    /// <summary>The kinds of edit that were in force in some answer.</summary>
    public HashSet<string> Seen { get; } = [];

    /// <summary>A random choice of what may vary.</summary>
    public static GroundingOptions Declare(PddlSample sample, int seed)
    {
        var random = new Random(seed);
        string[] Some() => random.Next(4) switch { 0 => [], 1 => ["*"], _ => [.. sample.Atoms.Select(group => group.Key).Where(_ => random.Next(3) == 0)] };
        return new GroundingOptions { VaryStart = Some(), VaryUtilities = Some() };
    }

    public static Atom AtomOf(PlanningProblem problem, string text) => text.Trim('(', ')').Split(' ') is var words ? problem.GetAtom(words[0], words.AsSpan(1)) : default;

    public void Run(int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            PddlSample before = _sample;
            for (int edits = round == 0 ? 0 : _random.Next(1, 4); edits > 0; edits--)
                Edit();
            try
            {
                planner.Solve();
            }
            catch (AssumptionException refusal)
            {
                Assert.That(refusal.Message, Does.Contain(refusal.Atoms[0].ToString()));
                if (refusal.Message.Contains("taking it to be", StringComparison.Ordinal))
                    Assert.That(declared.VaryStart, Has.None.AnyOf("*", refusal.Atoms[0].Predicate), refusal.Message);
                Refused++;
                MoveTo(_random.Next(2) == 0 ? _original.Init : before.Init);
                continue;
            }

            Judge();
        }
    }

    private void Edit()
    {
        string[] atoms = [.. _sample.Atoms.SelectMany(group => group)];
        PlanStep[] steps = [.. planner.Plan, .. planner.Start.GetApplicableSteps()];
        switch (_random.Next(17))
        {
            case < 2:
                MoveTo(_sample.Init.SymmetricExcept([Pick(atoms)]));
                break;
            case < 4 when planner.Start.GetApplicableSteps() is [_, ..] applicable:
                planner.Start.Apply(Pick([.. applicable]));
                _sample = _sample with { Init = [.. planner.Start.GetTrueAtoms().Select(atom => atom.ToString()).Except(_sample.DerivedAtoms)] };
                break;
            case < 8:
                SetUtility(Pick([.. atoms, .. _sample.DerivedAtoms, .. _sample.Utilities?.Keys ?? []]), Pick(0, 1, 7, -3, 0.125m, -0.001m, 2.50m, 12.3456789m));
                break;
            case 8:
                _sample = _sample with { Bound = planner.Budget = Pick(0, 1, 2.5m, 2.999m, 4, 5.0001m) };
                break;
            case 9 when steps.Length > 0 && Pick(steps) is var step:
                Toggle(_forbiddenSteps, step, planner.Forbid, planner.Allow);
                break;
            case 10 when steps.Length > 0:
                Toggle(_forbiddenActions, Pick(steps).Action, planner.Forbid, planner.Allow);
                break;
            case 11 when _random.Next(3) == 0:
                planner.Reset();
                _sample = _original;
                _forbiddenSteps.Clear();
                _forbiddenActions.Clear();
                _filtered.Clear();
                _required.Clear();
                _costs.Clear();
                break;
            case 12 when steps.Length > 0:
                // The filter is set once, and then changes its answers unseen.
                planner.StepFilter ??= step => !_filtered.Contains(step);
                Toggle(_filtered, Pick(steps), _ => { }, _ => { });
                break;
            case 13 or 14:
                EditGoal(Pick([.. atoms, .. _sample.DerivedAtoms, .. _sample.Utilities?.Keys ?? [], .. _required.Keys]));
                break;
            case 15 or 16 when steps.Length > 0 && Pick(steps) is var step:
                if (_random.Next(2) == 0 && _costs.Remove(step))
                    planner.ResetCost(step);
                else
                    planner.SetCost(step, _costs[step] = Pick(0, 1, 3, 0.125m, 2.50m, 1.000000001m));
                break;
        }
    }

    private static void Toggle<T>(HashSet<T> forbidden, T item, Action<T> forbid, Action<T> allow) => (forbidden.Add(item) || !forbidden.Remove(item) ? forbid : allow)(item);

    private void SetUtility(string text, decimal value)
    {
        Atom atom = AtomOf(planner.Problem, text);
        try
        {
            planner.SetUtility(atom, value);
            _sample = _sample with { Utilities = (_sample.Utilities ?? ImmutableSortedDictionary<string, decimal>.Empty).SetItem(text, value) };
        }
        catch (AssumptionException refusal)
        {
            Assert.That(refusal.Message, Does.Contain(text));
            Assert.That(declared.VaryUtilities, Has.None.AnyOf("*", atom.Predicate), refusal.Message);
            Refused++;
        }
    }

    private void EditGoal(string text)
    {
        Atom atom = AtomOf(planner.Problem, text);
        try
        {
            if (_random.Next(4) == 0)
            {
                planner.ClearGoal();
                _required.Clear();
                _sample = _sample with { Goal = null, Utilities = _sample.Utilities ?? ImmutableSortedDictionary<string, decimal>.Empty };
            }
            else if (_required.Remove(text))
            {
                planner.Release(atom);
            }
            else
            {
                bool value = _random.Next(3) > 0;
                planner.Require(atom, value);
                _required[text] = value;
            }
        }
        catch (AssumptionException refusal)
        {
            if (refusal.Message.Contains("only serve", StringComparison.Ordinal))
                Assert.That(declared.VaryUtilities, Has.None.AnyOf("*", atom.Predicate), refusal.Message);
            Refused++;
        }
    }

    private void MoveTo(ImmutableSortedSet<string> init)
    {
        foreach (string text in _sample.Init.SymmetricExcept(init))
            planner.Start[AtomOf(planner.Problem, text)] = init.Contains(text);
        _sample = _sample with { Init = init };
    }

    private void Judge()
    {
        PddlSample sample = _required.Count == 0 ? _sample : _sample with
        {
            Goal = $"(and {_sample.Goal} {string.Join(' ', _required.Select(literal => literal.Value ? literal.Key : $"(not {literal.Key})"))})",
        };
        LiftedProblem edited = EditedActions.Reprice(
            EditedActions.Forbid(LiftedBruteForce.Read(sample.Domain, sample.Problem), _forbiddenSteps.Union(_filtered), _forbiddenActions), _costs);
        if (LiftedBruteForce.Curve(edited, maxStates: 400) is not { } curve)
            return;

        Answered++;
        string context = $"seed {seed}, forbidden {string.Join(' ', [.. _forbiddenSteps, .. _forbiddenActions, .. _filtered])}, costs {string.Join(' ', _costs)}\n{sample}";
        (string Kind, bool IsInForce)[] kinds =
            [("cost", _costs.Count > 0), ("filter", _filtered.Count > 0), ("cleared", _sample.Goal != _original.Goal), (curve.Count > 0 ? "goal" : "impossible goal", _required.Count > 0)];
        Seen.UnionWith(kinds.Where(kind => kind.IsInForce).Select(kind => kind.Kind));
        Assert.That(planner.Status, Is.EqualTo(curve.Count > 0 ? SolveStatus.Optimal : SolveStatus.Unsolvable), context);
        if (curve is not [.., var best])
            return;

        PlanVerdict verdict = new PlanValidator(edited).Validate(planner.Plan.ToArray().Select(step => step.ToString()));
        PlanCheck check = planner.Check(planner.Plan);
        Assert.That((planner.Utility, planner.UpperBound), Is.EqualTo((best.Utility, best.Utility)), context);
        Assert.That((verdict.Failure?.Message, verdict.Utility, verdict.Cost), Is.EqualTo(((string?)null, planner.Utility, planner.Cost)), context);
        Assert.That((check.Fault, check.Utility, check.Cost), Is.EqualTo((PlanFault.None, planner.Utility, planner.Cost)), context);
        if (edited.IsClassical || planner.Options.Cheapest)
            Assert.That(planner.Cost, Is.EqualTo(best.Cost), context);
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
