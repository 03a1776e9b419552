using Osp.Pddl.Diagnostics;
using Osp.Pddl.FiniteDomain;
using Osp.Pddl.Grounding;
using Osp.Pddl.Invariants;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Simplification;

namespace Osp.Pddl;

/// <summary>Grounds a lifted problem into a task over finite-domain variables. docs/translation.md gives the method.</summary>
internal static class Translator
{
    // Dropping operators can make atoms constant, and that can make more operators irrelevant. Later rounds find next to nothing.
    private const int MaxRelevanceRounds = 3;

    /// <summary>The translation; null when it is refused, with the reason among the diagnostics.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Translation? Translate(LiftedProblem problem, TranslateOptions options, DiagnosticBag diagnostics, CancellationToken cancellation = default) =>
        options.Limits.WithStack(() => Run(problem, options, diagnostics, cancellation));

    private static Translation? Run(LiftedProblem problem, TranslateOptions options, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        Subject whole = new("problem", problem.Name, problem.Span);
        Meter meter = new(options.Limits, whole, cancellation);
        try
        {
            meter.Poll();
            bool[] isVarying = Select(problem, options.VaryingPredicates, mayBeDerived: false);
            bool[] mayGetUtility = Select(problem, options.UtilityPredicates, mayBeDerived: true);
            AtomTask task = Grounder.Ground(problem, isVarying, meter, diagnostics, cancellation);
            ConstantFolding.Run(task);
            MutexGroups groups = InvariantFinder.Find(task);
            if (MutexPruning.Run(task, groups))
                ConstantFolding.Run(task);
            Warnings.Report(task, diagnostics);
            for (int round = 0; round < MaxRelevanceRounds && !options.KeepIrrelevant; round++)
            {
                if (!Relevance.Run(task, mayGetUtility) || !ConstantFolding.Run(task))
                    break;
            }

            if (task.Numbers is not { } numbers)
                return TaskEncoder.Encode(task, groups, null, options);
            meter.Subject = whole;
            return TaskEncoder.Encode(task, groups, FluentClassifier.Run(task, numbers, options), options);
        }
        catch (RefusalException refusal)
        {
            diagnostics.Report(refusal.Kind, refusal.Span, refusal.Message);
        }
        catch (OverflowException)
        {
            diagnostics.Report(Catalogue.NumbersOutOfRange, meter.Subject.Span, $"The numbers of {meter.Subject} cannot be held exactly in 62 bits. Use smaller numbers, or fewer digits after the point.");
        }
        catch (InsufficientExecutionStackException)
        {
            diagnostics.Report(Catalogue.GroundingTooLarge, meter.Subject.Span, $"The conditions of {meter.Subject} nest too deeply to ground. Name some of their parts as derived predicates.");
        }

        return null;
    }

    private static bool[] Select(LiftedProblem problem, ImmutableArray<string> names, bool mayBeDerived)
    {
        ImmutableArray<LiftedPredicate> predicates = problem.Domain.Predicates;
        bool[] isSelected = new bool[predicates.Length];
        foreach (string name in names)
        {
            int index = 0;
            while (index < predicates.Length && !string.Equals(predicates[index].Name, name, StringComparison.OrdinalIgnoreCase))
                index++;
            if (index == predicates.Length)
                throw new RefusalException(Catalogue.CannotVary, problem.Span, $"'{name}' is declared to vary, but domain '{problem.Domain.Name}' has no such predicate.");
            if (!mayBeDerived && predicates[index].Stratum >= 0)
                throw new RefusalException(Catalogue.CannotVary, predicates[index].Span, $"'{name}' is derived, so a start state cannot set it. Let the predicates in its rules vary instead.");
            isSelected[index] = true;
        }

        return isSelected;
    }
}
