using Osp.Search.Engine;
using Osp.Search.Tasks;

namespace Osp.Search.Patterns;

/// <summary>Builds one solve's pattern databases, and keeps what one set can pass on to the next. It only reads the context, so it may run beside the search.</summary>
internal sealed class PatternBuilder(SearchContext context)
{
    private const int WordsPerTransition = 100;

    private TaskIndex? _index;
    private List<Target>? _targets;

    /// <summary>Fills an empty heuristic with tables of about so many transitions in all.</summary>
    public IEnumerable<Pause> Build(PatternHeuristic heuristic, long size)
    {
        // The first tables must be quick, and many searches need no others.
        if (_index is { Pairs: null } && context.Options.Uses(Techniques.Patterns) && context.Options.Uses(Techniques.Mutexes) && CanAffordPairs(size))
        {
            var pairs = new H2Mutexes(context.Situation.ToTask(), new FactNumbering(context.Task.Variables));
            foreach (Pause pause in pairs.Compute())
                yield return pause;
            _index = new TaskIndex(context, pairs);
        }

        _index ??= new TaskIndex(context);
        if (_targets is null)
        {
            var finder = new TargetFinder(context, _index);
            List<Target> targets = [];
            for (int variable = 0; variable < context.Task.Variables.Length && context.Options.Uses(Techniques.Patterns); variable++)
            {
                if (finder.Find(variable) is not { } target)
                    continue;
                targets.Add(target);
                yield return Pause.Here;
            }

            _targets = targets;
        }

        foreach (Pause pause in heuristic.Build(_index, _targets, size))
            yield return pause;
    }

    /// <summary>A pass over the operators reads a row of the table of pairs for each of their facts.</summary>
    private bool CanAffordPairs(long size) =>
        context.Operators.Size * (context.Situation.Utilities.Length / 64) <= WordsPerTransition * size && H2Mutexes.Fits(new FactNumbering(context.Task.Variables));
}
