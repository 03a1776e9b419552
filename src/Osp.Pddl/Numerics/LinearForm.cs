using Osp.Model.Numeric;
using Osp.Pddl.Collections;

namespace Osp.Pddl.Numerics;

/// <summary>A multiple of an entry of the <see cref="TermTable"/>.</summary>
internal readonly record struct Summand(int Term, Rational Factor);

/// <summary>A ground numeric expression: a constant plus multiples of terms. What is not linear is a term of its own. Compares by value.</summary>
/// <param name="Constant">The part that is a plain number.</param>
/// <param name="Summands">By rising term, none with the factor zero.</param>
internal sealed record LinearForm(Rational Constant, Summand[] Summands)
{
    public bool IsConstant => Summands.Length == 0;

    public static LinearForm Number(Rational value) => new(value, []);

    public static LinearForm Of(int term) => new(default, [new Summand(term, 1)]);

    public static LinearForm Sum(params IEnumerable<LinearForm> parts)
    {
        Rational constant = default;
        List<Summand> all = [];
        foreach (LinearForm part in parts)
        {
            constant += part.Constant;
            all.AddRange(part.Summands);
        }

        all.Sort(static (first, second) => first.Term - second.Term);
        List<Summand> merged = [];
        foreach (Summand next in all)
        {
            if (merged.Count > 0 && merged[^1].Term == next.Term)
                merged[^1] = next with { Factor = merged[^1].Factor + next.Factor };
            else
                merged.Add(next);
        }

        merged.RemoveAll(static summand => summand.Factor.Sign == 0);
        return new LinearForm(constant, [.. merged]);
    }

    public LinearForm Times(Rational factor) =>
        new(Constant * factor, factor.Sign == 0 ? [] : Array.ConvertAll(Summands, summand => summand with { Factor = summand.Factor * factor }));

    public LinearForm Minus(LinearForm other) => Sum(this, other.Times(-1));

    public bool Equals(LinearForm? other) => other is not null && Constant == other.Constant && Summands.AsSpan().SequenceEqual(other.Summands);

    public override int GetHashCode()
    {
        ulong hash = TupleSet.Mix(1, Constant.GetHashCode());
        foreach (Summand summand in Summands)
            hash = TupleSet.Mix(hash, summand.GetHashCode());
        return unchecked((int)(hash >> 32));
    }
}
