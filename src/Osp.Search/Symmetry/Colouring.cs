using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Tasks;

namespace Osp.Search.Symmetry;

/// <summary>Colour refinement: gives each fact a hash of its part in the task, so that facts of different colours cannot be symmetric.</summary>
internal sealed class Colouring(SearchContext context)
{
    private const int OperatorsAtOnce = 2048;

    private readonly int[] _firstFact = context.Situation.FirstFact;
    private readonly ulong[] _next = new ulong[context.Situation.Utilities.Length];

    /// <summary>The operators looked at so far.</summary>
    public long Work { get; private set; }

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 31)) * 0x9E3779B97F4A7C15;
        return (value ^ (value >> 29)) * 0xD6E8FEB86659FD93;
    }

    /// <summary>Colours by utility, start and goal.</summary>
    public ulong[] Begin()
    {
        ulong[] colours = new ulong[_next.Length];
        for (int fact = 0; fact < colours.Length; fact++)
            colours[fact] = Mix((ulong)context.Situation.Utilities[fact] + 1);
        for (int variable = 0; variable < context.Task.Variables.Length; variable++)
            colours[_firstFact[variable] + context.Situation.Start[variable]] += 1;
        foreach (Fact goal in context.Situation.Goal)
            colours[context.Situation.Number(goal)] += 2;
        return colours;
    }

    /// <summary>Mixes the neighbours into each colour until that splits no more classes.</summary>
    public IEnumerable<Pause> Refine(ulong[] colours)
    {
        for (int before = 0, classes = CountClasses(colours); classes > before && classes < colours.Length; (before, classes) = (classes, CountClasses(colours)))
        {
            MixVariables(colours);
            for (int first = 0; first < context.Task.Operators.Length; first += OperatorsAtOnce)
            {
                MixOperators(colours, first);
                yield return Pause.Here;
            }

            _next.CopyTo(colours, 0);
            Work += context.Task.Operators.Length + colours.Length;
        }
    }

    private int CountClasses(ulong[] colours)
    {
        colours.CopyTo(_next, 0);
        Array.Sort(_next);
        int classes = 0;
        for (int place = 0; place < _next.Length; place++)
            classes += place == 0 || _next[place] != _next[place - 1] ? 1 : 0;
        return classes;
    }

    private void MixVariables(ulong[] colours)
    {
        for (int variable = 0; variable < context.Task.Variables.Length; variable++)
        {
            ulong whole = 0;
            for (int fact = _firstFact[variable]; fact < _firstFact[variable + 1]; fact++)
                whole += Mix(colours[fact]);
            for (int fact = _firstFact[variable]; fact < _firstFact[variable + 1]; fact++)
                _next[fact] = Mix(Mix(whole) + colours[fact]);
        }
    }

    private void MixOperators(ulong[] colours, int first)
    {
        for (int index = first; index < Math.Min(first + OperatorsAtOnce, context.Task.Operators.Length); index++)
        {
            if (context.Situation.IsForbidden(index))
                continue;
            GroundOperator action = context.Task.Operators[index];
            ulong whole = Mix((ulong)action.Cost);
            foreach (Fact fact in action.Preconditions)
                whole += Mix(colours[context.Situation.Number(fact)] + 1);
            foreach (Effect effect in action.Effects)
                whole += Mix(colours[context.Situation.Number(effect.Fact)] + 2);
            (ulong needed, ulong set) = (Mix(whole + 1), Mix(whole + 2));
            foreach (Fact fact in action.Preconditions)
                _next[context.Situation.Number(fact)] += needed;
            foreach (Effect effect in action.Effects)
                _next[context.Situation.Number(effect.Fact)] += set;
        }
    }
}
