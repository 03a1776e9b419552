using Osp.Model.Numeric;

namespace Osp.Model.Packing;

/// <summary>Where a numeric fluent lives in a packed state: a field that counts up from its least value, or two whole words for a fraction.</summary>
internal readonly record struct FluentField(Fluent Fluent, Field Field)
{
    public bool IsFraction => Fluent.Denominator == 0;

    public Rational Read(ReadOnlySpan<ulong> state) => IsFraction
        ? new Rational((long)state[Field.Word], (long)state[Field.Word + 1])
        : new Rational((long)((state[Field.Word] >> Field.Shift) & Field.Mask) + Fluent.Least, Fluent.Denominator);

    /// <exception cref="OverflowException">The field cannot hold the value.</exception>
    public void Write(Span<ulong> state, Rational value)
    {
        if (IsFraction)
        {
            (state[Field.Word], state[Field.Word + 1]) = ((ulong)value.Numerator, (ulong)value.Denominator);
            return;
        }

        Rational units = value * Fluent.Denominator;
        if (!units.IsWhole || units.Numerator < Fluent.Least || units.Numerator > Fluent.Most)
            throw new OverflowException($"{Fluent.Name} reaches {value}, which its field cannot hold exactly.");
        state[Field.Word] = (state[Field.Word] & ~(Field.Mask << Field.Shift)) | ((ulong)(units.Numerator - Fluent.Least) << Field.Shift);
    }
}
