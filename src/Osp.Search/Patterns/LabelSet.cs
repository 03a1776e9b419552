using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Packing;
using Osp.Search.Engine;

namespace Osp.Search.Patterns;

/// <summary>What operators look like from inside a pattern, as masks on its keys.</summary>
internal readonly record struct Label(uint Tested, uint Required, uint Changed, uint Set);

/// <summary>The operators that change a pattern, merged where they look alike, and filed under one of their preconditions.</summary>
internal sealed class LabelSet
{
    public LabelSet(SearchContext context, TaskIndex index, PatternKey key, MutexFilter mutexes)
    {
        int[] place = new int[context.Task.Variables.Length];
        for (int position = 0; position < key.Variables.Length; position++)
            place[key.Variables[position]] = position + 1;
        Dictionary<Label, int> numbers = [];
        List<Label> labels = [];
        bool[] seen = new bool[context.Task.Operators.Length];
        foreach (int variable in key.Variables)
        {
            for (int fact = index.FirstFact[variable]; fact < index.FirstFact[variable + 1]; fact++)
            {
                foreach (int action in CollectionsMarshal.AsSpan(index.Achievers[fact]))
                {
                    if (seen[action])
                        continue;
                    seen[action] = true;
                    GroundOperator whole = context.Task.Operators[action];
                    Label label = Project(whole, place, key.Fields);
                    if (!numbers.TryGetValue(label, out int number))
                    {
                        numbers.Add(label, number = labels.Count);
                        labels.Add(label);
                        Costs.Add(whole.Cost);
                    }

                    Costs[number] = Math.Min(Costs[number], whole.Cost);
                    Cheapest = Math.Min(Cheapest, whole.Cost);
                    Operators.Add(action);
                    LabelOf.Add(number);
                }
            }
        }

        Labels = [.. labels];
        Excluded = Exclusions(context, mutexes);
        (FirstFiled, Filed, FirstValue) = File(Labels, key.Fields);
    }

    public Label[] Labels { get; }

    /// <summary>For each label, the facts of the <see cref="MutexFilter"/> with which none of its operators applies.</summary>
    public Vector256<ulong>[] Excluded { get; }

    /// <summary>For each label, the least real cost of its operators.</summary>
    public List<long> Costs { get; } = [];

    public long Cheapest { get; } = long.MaxValue;

    public List<int> Operators { get; } = [];

    /// <summary>For each of <see cref="Operators"/>, its label.</summary>
    public List<int> LabelOf { get; } = [];

    /// <summary>The labels, drawer by drawer. Drawer 0 holds those without a precondition; the others stand for the pattern's facts.</summary>
    public int[] Filed { get; }

    public int[] FirstFiled { get; }

    /// <summary>For each of the pattern's variables, the drawer of its value 0.</summary>
    public int[] FirstValue { get; }

    private static Label Project(GroundOperator action, int[] place, Field[] fields)
    {
        (uint tested, uint required, uint changed, uint set) = (0, 0, 0, 0);
        foreach (Fact fact in action.Preconditions)
            Write(fact, place, fields, ref tested, ref required);
        foreach (Effect effect in action.Effects)
            Write(effect.Fact, place, fields, ref changed, ref set);
        return new Label(tested, required, changed, set);
    }

    private static void Write(Fact fact, int[] place, Field[] fields, ref uint mask, ref uint bits)
    {
        if (place[fact.Variable] == 0)
            return;
        Field field = fields[place[fact.Variable] - 1];
        mask |= (uint)field.Mask << field.Shift;
        bits = (bits & ~((uint)field.Mask << field.Shift)) | ((uint)fact.Value << field.Shift);
    }

    private Vector256<ulong>[] Exclusions(SearchContext context, MutexFilter mutexes)
    {
        var excluded = new Vector256<ulong>[Labels.Length];
        for (int label = 0; label < excluded.Length; label++)
            excluded[label] = Vector256<ulong>.AllBitsSet;
        for (int place = 0; place < Operators.Count; place++)
        {
            if (excluded[LabelOf[place]] == default)
                continue;
            Vector256<ulong> byThis = default;
            foreach (Fact precondition in context.Task.Operators[Operators[place]].Preconditions)
                byThis |= mutexes.ExcludedBy(precondition);
            excluded[LabelOf[place]] &= byThis;
        }

        return excluded;
    }

    private static (int[] FirstFiled, int[] Filed, int[] FirstValue) File(Label[] labels, Field[] fields)
    {
        int[] firstValue = new int[fields.Length];
        int drawers = 1;
        for (int position = 0; position < fields.Length; position++)
            (firstValue[position], drawers) = (drawers, drawers + (1 << fields[position].Bits));
        int[] drawerOf = new int[labels.Length], first = new int[drawers + 2], filed = new int[labels.Length];
        for (int label = 0; label < labels.Length; label++)
        {
            // The widest field is the one that holds least often.
            for (int position = 0, widest = 0; position < fields.Length; position++)
            {
                Field field = fields[position];
                if (((labels[label].Tested >> field.Shift) & 1) != 0 && field.Bits > widest)
                    (widest, drawerOf[label]) = (field.Bits, firstValue[position] + (int)((labels[label].Required >> field.Shift) & field.Mask));
            }

            first[drawerOf[label] + 2]++;
        }

        for (int drawer = 2; drawer < first.Length; drawer++)
            first[drawer] += first[drawer - 1];
        for (int label = 0; label < labels.Length; label++)
            filed[first[drawerOf[label] + 1]++] = label;
        return (first, filed, firstValue);
    }
}
