using Osp.Model;
using Osp.Model.Numeric;
using Osp.Search.Tasks;

namespace Osp.Search.Symmetry;

/// <summary>Colour refinement: gives each fact a hash of its part in the task, so that facts of different colours cannot be symmetric.</summary>
internal sealed class ColourRefinement(TaskView view)
{
    private const int OperatorsAtOnce = 2048;

    private readonly ulong[] _next = new ulong[view.Facts.Count];

    /// <summary>The operators looked at so far.</summary>
    public long Work { get; private set; }

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 31)) * 0x9E3779B97F4A7C15;
        return (value ^ (value >> 29)) * 0xD6E8FEB86659FD93;
    }

    /// <summary>A hash of what an operator costs. An entangled one is like no other.</summary>
    public static ulong ColourOf(TaskView view, int action)
    {
        ulong colour = Mix((ulong)view.Costs[action]) + (view.Entanglement.HasOperator(action) ? Mix(~(ulong)action) : 0);
        foreach (ResourceUse use in view.Labels.UsesOf(action))
            colour = Mix(Mix(Mix(colour + (ulong)use.Resource + 1) + (ulong)use.Change) + (ulong)use.AtLeast + (3 * (ulong)use.AtMost) + (use.Sets ? 1UL : 0));
        return colour;
    }

    /// <summary>Colours by utility, start and goal. The facts of an entangled variable are like no others.</summary>
    public ulong[] Begin()
    {
        ulong[] colours = new ulong[_next.Length];
        for (int fact = 0; fact < colours.Length; fact++)
            colours[fact] = Mix((ulong)view.Utilities[fact] + 1);
        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            colours[view.Facts.First(variable) + view.StartValue(variable)] += 1;
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable) && view.Entanglement.HasVariable(variable); fact++)
                colours[fact] = Mix(~(ulong)fact);
        }

        foreach (Fact goal in view.Goal)
            colours[view.Facts.Number(goal)] += 2;
        return colours;
    }

    /// <summary>Mixes the neighbours into each colour until that splits no more classes.</summary>
    public IEnumerable<Pause> Refine(ulong[] colours)
    {
        for (int before = 0, classes = CountClasses(colours); classes > before && classes < colours.Length; (before, classes) = (classes, CountClasses(colours)))
        {
            MixVariables(colours);
            for (int first = 0; first < view.Operators.Length; first += OperatorsAtOnce)
            {
                MixOperators(colours, first);
                yield return Pause.Here;
            }

            _next.CopyTo(colours, 0);
            Work += view.Operators.Length + colours.Length;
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
        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            ulong whole = 0;
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable); fact++)
                whole += Mix(colours[fact]);
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable); fact++)
                _next[fact] = Mix(Mix(whole) + colours[fact]);
        }
    }

    private void MixOperators(ulong[] colours, int first)
    {
        for (int index = first; index < Math.Min(first + OperatorsAtOnce, view.Operators.Length); index++)
        {
            if (!view.IsAllowed(index))
                continue;
            GroundOperator action = view.Operators[index];
            ulong whole = ColourOf(view, index);
            foreach (Fact fact in action.Preconditions)
                whole += Mix(colours[view.Facts.Number(fact)] + 1);
            foreach (Effect effect in action.Effects)
                whole += Mix(colours[view.Facts.Number(effect.Fact)] + 2);
            (ulong needed, ulong set) = (Mix(whole + 1), Mix(whole + 2));
            foreach (Fact fact in action.Preconditions)
                _next[view.Facts.Number(fact)] += needed;
            foreach (Effect effect in action.Effects)
                _next[view.Facts.Number(effect.Fact)] += set;
        }
    }
}
