using Osp.Model.Numeric;

namespace Osp.Model.Packing;

/// <summary>Where a variable lives in a packed state. A field never straddles two words.</summary>
internal readonly record struct Field(int Word, int Shift, int Bits)
{
    /// <summary>The field's bits before they are shifted into place.</summary>
    public ulong Mask => (1UL << Bits) - 1;
}

/// <summary>The test that some bits of one word have a value.</summary>
internal readonly record struct WordTest(int Word, ulong Mask, ulong Value);

/// <summary>Packs variables and numeric fluents into 64-bit words. It depends on their ranges alone, so generator and runtime agree on it.</summary>
/// <remarks>The masks in built libraries rest on this placement, so it is part of the <see cref="DataFormat"/>.</remarks>
internal sealed class StateLayout
{
    public StateLayout(TaskStructure structure)
    {
        ImmutableArray<Variable> variables = structure.Variables;
        var fields = new Field[variables.Length];
        List<int> used = [0];
        int[] bits = new int[fields.Length];
        for (int variable = 0; variable < bits.Length; variable++)
        {
            do
                bits[variable]++;
            while (1L << bits[variable] < variables[variable].Size);
        }

        // First fit, widest first: the narrow fields then fill the gaps.
        for (int width = 31; width > 0; width--)
        {
            for (int variable = 0, word = 0; variable < fields.Length; variable++)
            {
                if (bits[variable] != width)
                    continue;
                while (used[word] + width > 64)
                {
                    if (++word == used.Count)
                        used.Add(0);
                }

                fields[variable] = new Field(word, used[word], width);
                used[word] += width;
            }
        }

        Fields = fields;
        Fluents = new FluentField[structure.Numerics.Fluents.Length];
        for (int fluent = 0; fluent < Fluents.Length; fluent++)
            Fluents[fluent] = Place(structure.Numerics.Fluents[fluent], used);
        Words = used.Count;
    }

    public Field[] Fields { get; }

    public FluentField[] Fluents { get; }

    public int Words { get; }

    public void Pack(ReadOnlySpan<int> values, Span<ulong> state)
    {
        state.Clear();
        for (int variable = 0; variable < Fields.Length; variable++)
            state[Fields[variable].Word] |= (ulong)values[variable] << Fields[variable].Shift;
    }

    public void Unpack(ReadOnlySpan<ulong> state, Span<int> values)
    {
        Field[] fields = Fields;
        for (int variable = 0; variable < fields.Length; variable++)
        {
            Field field = fields[variable];
            values[variable] = (int)((state[field.Word] >> field.Shift) & field.Mask);
        }
    }

    /// <summary>The variables in the order of their bits.</summary>
    public int[] ByPosition()
    {
        (int[] variables, int[] positions) = (new int[Fields.Length], new int[Fields.Length]);
        for (int variable = 0; variable < variables.Length; variable++)
            (variables[variable], positions[variable]) = (variable, (64 * Fields[variable].Word) + Fields[variable].Shift);
        Array.Sort(positions, variables);
        return variables;
    }

    public WordTest TestOf(Fact fact)
    {
        Field field = Fields[fact.Variable];
        return new WordTest(field.Word, field.Mask << field.Shift, (ulong)fact.Value << field.Shift);
    }

    /// <summary>Appends one test for each word that a conjunction of facts touches.</summary>
    public void AppendTests(ReadOnlySpan<Fact> facts, List<WordTest> tests)
    {
        int first = tests.Count;
        foreach (Fact fact in facts)
        {
            WordTest test = TestOf(fact);
            int index = first;
            while (index < tests.Count && tests[index].Word != test.Word)
                index++;
            if (index == tests.Count)
                tests.Add(test);
            else
                tests[index] = new WordTest(test.Word, tests[index].Mask | test.Mask, tests[index].Value | test.Value);
        }
    }

    private static FluentField Place(Fluent fluent, List<int> used)
    {
        if (fluent.Denominator == 0)
        {
            used.AddRange([64, 64]);
            return new FluentField(fluent, new Field(used.Count - 2, 0, 64));
        }

        int width = 1;
        while ((ulong)(fluent.Most - fluent.Least) >> width != 0)
            width++;
        int word = used.FindIndex(bits => bits + width <= 64);
        if (word < 0)
        {
            word = used.Count;
            used.Add(0);
        }

        used[word] += width;
        return new FluentField(fluent, new Field(word, used[word] - width, width));
    }
}
