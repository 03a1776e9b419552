using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>What operators look like from inside a pattern, as masks on its keys.</summary>
internal readonly record struct AbstractOperator(uint Tested, uint Required, uint Changed, uint Set);

/// <summary>The operators that change a pattern, merged where they look alike, and listed under one of their preconditions.</summary>
internal sealed class AbstractOperators
{
    public AbstractOperators(TaskView view, AchieverIndex index, PatternKey key, PatternMutexes mutexes)
    {
        int[] place = new int[view.Variables.Length];
        for (int position = 0; position < key.Variables.Length; position++)
            place[key.Variables[position]] = position + 1;

        Dictionary<AbstractOperator, int> numbers = [];
        List<AbstractOperator> all = [];
        bool[] seen = new bool[view.Operators.Length];
        foreach (int variable in key.Variables)
        {
            for (int fact = view.Facts.First(variable); fact < view.Facts.End(variable); fact++)
            {
                foreach (int action in CollectionsMarshal.AsSpan(index.Achievers[fact]))
                {
                    if (seen[action])
                        continue;
                    seen[action] = true;
                    (AbstractOperator projected, long cost) = (Project(view.Operators[action], place, key.Fields), view.Costs[action]);
                    if (!numbers.TryGetValue(projected, out int number))
                    {
                        numbers.Add(projected, number = all.Count);
                        all.Add(projected);
                        Costs.Add(cost);
                    }

                    Costs[number] = Math.Min(Costs[number], cost);
                    Cheapest = Math.Min(Cheapest, cost);
                    Concrete.Add(action);
                    AbstractOf.Add(number);
                }
            }
        }

        All = [.. all];
        Excluded = Exclusions(view, mutexes);
        (ListStarts, Listed, FirstList) = List(All, key.Fields);
    }

    public AbstractOperator[] All { get; }

    /// <summary>For each abstract operator, the facts of the <see cref="PatternMutexes"/> with which none of its concrete ones applies.</summary>
    public Vector256<ulong>[] Excluded { get; }

    /// <summary>For each abstract operator, the least main cost of its concrete ones.</summary>
    public List<long> Costs { get; } = [];

    public long Cheapest { get; } = long.MaxValue;

    /// <summary>The task's operators that change the pattern.</summary>
    public List<int> Concrete { get; } = [];

    /// <summary>For each of <see cref="Concrete"/>, its abstract operator.</summary>
    public List<int> AbstractOf { get; } = [];

    /// <summary>The abstract operators, list by list. List 0 holds those without a precondition; each other list stands for a fact of the pattern.</summary>
    public int[] Listed { get; }

    public int[] ListStarts { get; }

    /// <summary>For each of the pattern's variables, the list of its value 0.</summary>
    public int[] FirstList { get; }

    private static AbstractOperator Project(GroundOperator action, int[] place, Field[] fields)
    {
        (uint tested, uint required, uint changed, uint set) = (0, 0, 0, 0);
        foreach (Fact fact in action.Preconditions)
            Write(fact, place, fields, ref tested, ref required);
        foreach (Effect effect in action.Effects)
            Write(effect.Fact, place, fields, ref changed, ref set);
        return new AbstractOperator(tested, required, changed, set);
    }

    private static void Write(Fact fact, int[] place, Field[] fields, ref uint mask, ref uint bits)
    {
        if (place[fact.Variable] == 0)
            return;
        Field field = fields[place[fact.Variable] - 1];
        mask |= (uint)field.Mask << field.Shift;
        bits = (bits & ~((uint)field.Mask << field.Shift)) | ((uint)fact.Value << field.Shift);
    }

    private static (int[] Starts, int[] Listed, int[] FirstList) List(AbstractOperator[] all, Field[] fields)
    {
        int[] firstList = new int[fields.Length];
        int lists = 1;
        for (int position = 0; position < fields.Length; position++)
            (firstList[position], lists) = (lists, lists + (1 << fields[position].Bits));

        int[] listOf = new int[all.Length], starts = new int[lists + 2], listed = new int[all.Length];
        for (int action = 0; action < all.Length; action++)
        {
            // The widest field is the one that holds least often.
            for (int position = 0, widest = 0; position < fields.Length; position++)
            {
                Field field = fields[position];
                if (((all[action].Tested >> field.Shift) & 1) != 0 && field.Bits > widest)
                    (widest, listOf[action]) = (field.Bits, firstList[position] + (int)((all[action].Required >> field.Shift) & field.Mask));
            }

            starts[listOf[action] + 2]++;
        }

        for (int list = 2; list < starts.Length; list++)
            starts[list] += starts[list - 1];
        for (int action = 0; action < all.Length; action++)
            listed[starts[listOf[action] + 1]++] = action;
        return (starts, listed, firstList);
    }

    private Vector256<ulong>[] Exclusions(TaskView view, PatternMutexes mutexes)
    {
        var excluded = new Vector256<ulong>[All.Length];
        for (int action = 0; action < excluded.Length; action++)
            excluded[action] = Vector256<ulong>.AllBitsSet;
        for (int place = 0; place < Concrete.Count; place++)
        {
            if (excluded[AbstractOf[place]] == default)
                continue;
            Vector256<ulong> byThis = default;
            foreach (Fact precondition in view.Operators[Concrete[place]].Preconditions)
                byThis |= mutexes.ExcludedBy(precondition);
            excluded[AbstractOf[place]] &= byThis;
        }

        return excluded;
    }
}
