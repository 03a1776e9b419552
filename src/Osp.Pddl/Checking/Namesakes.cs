using Osp.Pddl.Lifted;

namespace Osp.Pddl.Checking;

/// <summary>A plan step means the first action of its name that applies, so a later one may only apply where the earlier ones do not.</summary>
internal sealed class Namesakes(int arity, int offset)
{
    /// <summary>The later action, barred wherever the earlier one takes the same arguments and applies.</summary>
    public static LiftedAction GiveWay(LiftedAction later, LiftedAction earlier)
    {
        if (later.Parameters.Length != earlier.Parameters.Length)
            return later;
        Namesakes copier = new(later.Parameters.Length, later.SlotCount);
        IEnumerable<Formula> typesFit = earlier.Parameters.Where(parameter => !parameter.Types.SequenceEqual(later.Parameters[parameter.Slot].Types)).Select(copier.HasType);
        Formula barred = new Formula.Not(new Formula.And([.. typesFit, copier.Copy(earlier.Precondition)]));
        ImmutableArray<Formula> own = later.Precondition is Formula.And and ? and.Parts : [later.Precondition];
        return later with { Precondition = new Formula.And(own.Add(barred)), SlotCount = later.SlotCount + earlier.SlotCount };
    }

    private Formula HasType(Parameter parameter) =>
        new Formula.Exists(Copy([parameter]), new Formula.Equal(new Term(parameter.Slot, IsVariable: true), new Term(parameter.Slot + offset, IsVariable: true)));

    private ImmutableArray<Parameter> Copy(ImmutableArray<Parameter> variables) =>
        [.. variables.Select(variable => variable with { Name = $"{variable.Name}-{variable.Slot + offset}", Slot = variable.Slot + offset })];

    private Term Copy(Term term) => term.IsVariable && term.Index >= arity ? term with { Index = term.Index + offset } : term;

    private Formula Copy(Formula formula) => formula switch
    {
        Formula.Atom atom => atom with { Arguments = [.. atom.Arguments.Select(Copy)] },
        Formula.Equal equal => new Formula.Equal(Copy(equal.Left), Copy(equal.Right)),
        Formula.Compare compare => compare with { Left = Copy(compare.Left), Right = Copy(compare.Right) },
        Formula.Not not => new Formula.Not(Copy(not.Body)),
        Formula.And and => new Formula.And([.. and.Parts.Select(Copy)]),
        Formula.Or or => new Formula.Or([.. or.Parts.Select(Copy)]),
        Formula.ForAll all => new Formula.ForAll(Copy(all.Variables), Copy(all.Body)),
        Formula.Exists exists => new Formula.Exists(Copy(exists.Variables), Copy(exists.Body)),
        _ => throw new ArgumentOutOfRangeException(nameof(formula)),
    };

    private Quantity Copy(Quantity quantity) => quantity switch
    {
        Quantity.Call call => call with { Arguments = [.. call.Arguments.Select(Copy)] },
        Quantity.Operation operation => operation with { Operands = [.. operation.Operands.Select(Copy)] },
        _ => quantity,
    };
}
