using System.Text;
using Osp.Cli.Shell;
using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Checking;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Validation;
using Osp.Search.MergeAndShrink;

namespace Osp.Cli.Paper;

/// <summary>The paper's way from a classical task to four oversubscription tasks. docs/cli.md gives the rules.</summary>
internal sealed class BenchmarkRecipe
{
    private const int GoalUtility = 10;
    private const int MaxSideUtility = 5;
    private const int FactsForEachSideUtility = 20;

    private readonly LiftedProblem _problem;
    private readonly PddlPrinter _printer;
    private readonly ConditionEvaluator _conditions;
    private readonly OrderedDictionary<string, int> _utilities = [];
    private readonly Scale _costScale;

    /// <param name="translation">Of the classical task, with nothing dropped as irrelevant.</param>
    /// <param name="seed">Decides the side utilities.</param>
    /// <param name="cancellation">Ends the expansion of the goal.</param>
    public BenchmarkRecipe(Translation translation, ulong seed, CancellationToken cancellation)
    {
        _problem = translation.Problem;
        _printer = new PddlPrinter(_problem);
        _conditions = new ConditionEvaluator(_problem, cancellation);
        _costScale = translation.Task.CostScale;
        AddGoals(_problem.Goal!.Condition, ConditionEvaluator.NewBinding(_problem.Goal.SlotCount, []), GoalUtility);

        // By name, and with a generator of our own, so that the draw depends neither on the encoding nor on the runtime.
        string[] facts = [.. translation.Atoms.Where(use => use is { Role: AtomRole.Fact, IsDerived: false }).Select(use => use.Name.ToString()).Order(StringComparer.Ordinal)];
        string[] pool = Array.FindAll(facts, fact => !_utilities.ContainsKey(fact));
        int Below(int limit) => (int)(LabelSet.Mix(seed += 0x9E3779B97F4A7C15) % (ulong)limit);
        for (int drawn = 0; drawn < Math.Min(pool.Length, (facts.Length + (FactsForEachSideUtility / 2)) / FactsForEachSideUtility); drawn++)
        {
            int pick = drawn + Below(pool.Length - drawn);
            (pool[drawn], pool[pick]) = (pool[pick], pool[drawn]);
            _utilities[pool[drawn]] = 1 + Below(MaxSideUtility);
        }
    }

    public static ImmutableArray<int> Percentages { get; } = [25, 50, 75, 100];

    /// <summary>Rounded down to the unit of the costs, which admits the same plans.</summary>
    public decimal BoundAt(int percentage, decimal bestCost) => decimal.Round(bestCost * percentage / 100, _costScale.Digits, MidpointRounding.ToZero);

    /// <summary>The problem as it was written, with utilities and a bound in place of its goal and metric.</summary>
    public string Write(Definition definition, decimal bound)
    {
        var text = new StringBuilder($"(define (problem {_problem.Name})\n");
        foreach (Node section in definition.Sections)
        {
            if (section.Head is not (":goal" or ":metric" or ":bound" or ":use-cost-metric"))
                text.Append("  ").Append(section.Span.File!.Text, section.Span.Start, section.Span.Length).Append('\n');
        }

        text.Append("  (:utility");
        foreach ((string fact, int utility) in _utilities)
            text.Append("\n    (= ").Append(fact).Append(' ').Append(Numbers.Format(utility)).Append(')');
        return text.Append(")\n  (:bound ").Append(Numbers.Format(bound)).Append(_problem.UsesCosts ? ")\n  (:use-cost-metric))\n" : "))\n").ToString();
    }

    /// <summary>A goal that an atom be false becomes a penalty on the atom, which ranks plans the same.</summary>
    private void AddGoals(Formula goal, int[] binding, int utility)
    {
        switch (goal)
        {
            case Formula.Atom atom:
                _utilities.TryAdd(_printer.Fact(ConditionEvaluator.Ground(atom.Predicate, atom.Arguments, binding)), utility);
                break;
            case Formula.Not { Body: Formula.Atom atom }:
                AddGoals(atom, binding, -utility);
                break;
            case Formula.And and:
                foreach (Formula part in and.Parts)
                    AddGoals(part, binding, utility);
                break;
            case Formula.ForAll all:
                foreach (int[] inner in _conditions.Assignments(all.Variables, Formula.True, true, [], binding))
                    AddGoals(all.Body, inner, utility);
                break;
            default:
                var place = _problem.Goal!.Span;
                throw new CommandException(
                    ExitCode.Unsupported,
                    $"{place.File?.Path}:{place.Position.Line}:{place.Position.Column}: the recipe needs a goal made of atoms, negated atoms, 'and' and 'forall', but this one has {_printer.Condition(goal, binding)}. Name that part as a derived predicate.");
        }
    }
}
