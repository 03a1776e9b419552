using Osp.Model.Numeric;
using Osp.Pddl.Grounding;
using Osp.Pddl.Simplification;

namespace Osp.Pddl.Numerics;

/// <summary>
/// The clauses that <see cref="Relevance"/> needs for numbers. A term counts as one more atom, whose positive literal reads "is higher".
/// Leaving out the unwanted operators then leaves each term no worse in the wanted direction. No start value, and no size of a weight, is read.
/// </summary>
internal sealed class NumericRelevance(AtomTask task, NumericTask numbers, HornClauses wanted)
{
    public void AddClauses(int firstOperator)
    {
        foreach (KeyValuePair<int, AtomComparison> pair in numbers.Comparisons)
        {
            task.Meter.Poll();
            if (pair.Value.Signs == Signs.Zero)
                WantExactly(pair.Value.Form, Literals.Positive(pair.Key));
            else
                Relevance.AddCauses(wanted, Literals.Positive(pair.Key), Array.ConvertAll(pair.Value.Form.Summands, summand => Moves(summand.Term, summand.Factor)), guard: -1);
        }

        for (int term = 0; term < numbers.Terms.Count; term++)
        {
            foreach (LinearForm operand in numbers.Terms[term].Operands)
                WantExactly(operand, Moves(term, 1));
            if (numbers.Terms[term] is { Worth.Sign: not 0 } or { Kind: TermKind.Violations })
                wanted.Reach(Moves(term, numbers.Terms[term].Worth));
        }

        foreach (AtomWish wish in numbers.Wishes.Where(wish => !Circuit.IsGate(wish.Literal)))
            wanted.Reach((wish.Utility is { } utility ? utility.Value < 0 : numbers.Terms[wish.Counter].Worth.Sign > 0) ? Literals.Negate(wish.Literal) : wish.Literal);
        for (int index = 0; index < task.Operators.Count; index++)
        {
            task.Meter.Poll();
            foreach (AtomUpdate update in task.Operators[index].Numbers!.Updates)
                Add(update, firstOperator + index);
        }
    }

    private int Moves(int term, Rational direction) => direction.Sign > 0 ? Literals.Positive(task.Atoms.Length + term) : Literals.Negative(task.Atoms.Length + term);

    private void Add(AtomUpdate update, int action)
    {
        int[] condition = update.IsConditional ? [update.Condition] : [];
        foreach (int result in update is { Adds: true, Value.IsConstant: true } ? [Moves(update.Term, update.Value.Constant)] : new[] { Moves(update.Term, 1), Moves(update.Term, -1) })
        {
            wanted.Add(action, [], result);
            Relevance.AddCauses(wanted, result, condition, action);
        }

        WantExactly(update.Value, Moves(update.Term, 1), action);
    }

    /// <summary>Where a literal or its negation is wanted, the form must keep its value.</summary>
    private void WantExactly(LinearForm form, int literal, int guard = -1)
    {
        foreach (Summand summand in form.Summands)
            Relevance.AddCauses(wanted, literal, [Moves(summand.Term, 1), Moves(summand.Term, -1)], guard);
    }
}
