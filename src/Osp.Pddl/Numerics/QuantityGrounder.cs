using System.Runtime.CompilerServices;
using Osp.Model.Numeric;
using Osp.Pddl.Collections;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Grounding;
using Osp.Pddl.Grounding.Joins;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;

namespace Osp.Pddl.Numerics;

/// <summary>Turns numeric expressions, under the database's binding, into linear forms, and comparisons into auxiliary atoms.</summary>
internal sealed class QuantityGrounder(Database database, Circuit circuit, List<AtomInfo> atoms, DiagnosticBag diagnostics)
{
    private const Signs AllSigns = Signs.Negative | Signs.Zero | Signs.Positive;

    private readonly Dictionary<GroundAtom, decimal> _values = database.Problem.FunctionValues.ToDictionary(value => value.Atom, value => value.Value);
    private readonly Dictionary<GroundAtom, bool> _isAssigned = new() { [LiftedFunction.TotalCostTerm] = false };
    private readonly Dictionary<GroundAtom, int> _terms = [];
    private readonly Dictionary<(LinearForm, Signs), int> _comparisons = [];
    private readonly Dictionary<string, int> _counters = [];
    private readonly HashSet<int> _warnedFunctions = [];
    private readonly HashSet<SourceSpan> _warnedDivisions = [];
    private readonly IntList _needs = new();
    private SourceSpan _place;

    public NumericTask Task { get; } = new(new TermTable(database.Problem));

    /// <summary>The term for the number of steps, once the metric has read it; otherwise -1.</summary>
    public int Steps { get; private set; } = -1;

    private TermTable Terms => Task.Terms;

    public GroundAtom Bind(Quantity.Call call) => new(call.Function, [.. call.Arguments.Select(term => term.IsVariable ? database.Binding[term.Index] : term.Index)]);

    /// <summary>Says that some action changes a term. All such terms must be known before any expression is ground.</summary>
    public void NoteChange(GroundAtom term, bool assigns) => _isAssigned[term] = assigns || (_isAssigned.TryGetValue(term, out bool known) && known);

    /// <summary>The term that counts a preference's violations; -1 unless the metric has read it.</summary>
    public int CounterOf(string preference) => _counters.TryGetValue(preference, out int term) ? term : -1;

    /// <summary>The number of a function's term; -1 if it can never have a value.</summary>
    public int TermOf(GroundAtom atom)
    {
        if (_terms.TryGetValue(atom, out int term))
            return term;
        database.Meter.Store(4);
        bool changes = _isAssigned.TryGetValue(atom, out bool isAssigned);
        decimal start = database.Problem.InitialCost;
        if (atom.Symbol == LiftedFunction.TotalCost || _values.TryGetValue(atom, out start))
            return _terms[atom] = Terms.Add(new GroundTerm(changes ? TermKind.Fluent : TermKind.Static) { Atom = atom, Start = Fractions.Of(start) });
        return _terms[atom] = isAssigned ? Terms.Add(new GroundTerm(TermKind.Fluent) { Atom = atom, HasValue = Terms.Add(new GroundTerm(TermKind.HasValue) { Atom = atom }) }) : -1;
    }

    /// <summary>An expression's value, and the node that holds where it has one; null if it never has.</summary>
    public LinearForm? Ground(Quantity quantity, SourceSpan place, out int isDefined)
    {
        _place = place;
        _needs.Clear();
        LinearForm? form = Ground(quantity);
        isDefined = form is null ? Circuit.False : circuit.And(_needs, 0);
        return form;
    }

    public int Evaluate(NumericTest test)
    {
        if (Ground(test.Difference, test.Source.Span, out int isDefined) is not { } difference)
            return test.HoldsIfUndefined ? Circuit.True : Circuit.False;
        int flip = test.HoldsIfUndefined ? 1 : 0;
        return circuit.And(isDefined, Compare(difference, test.Source.Signs) ^ flip) ^ flip;
    }

    /// <summary>The node that holds where a form has one of some signs.</summary>
    public int Compare(LinearForm difference, Signs signs)
    {
        LinearForm form = Terms.Fold(difference, pins: false);
        if (form.IsConstant)
            return ((int)signs & (1 << (Terms.Fold(difference).Constant.Sign + 1))) != 0 ? Circuit.True : Circuit.False;

        Rational factor = 1 / form.Summands[0].Factor;
        if (factor.Sign < 0)
            signs = (signs & Signs.Zero) | (signs.HasFlag(Signs.Negative) ? Signs.Positive : 0) | (signs.HasFlag(Signs.Positive) ? Signs.Negative : 0);
        bool isNegated = signs.HasFlag(Signs.Negative);
        int atom = AtomOf(form.Times(factor), isNegated ? signs ^ AllSigns : signs, Terms.StaticPart(difference).Times(factor).Summands);
        return isNegated ? Literals.Negative(atom) : Literals.Positive(atom);
    }

    private int AtomOf(LinearForm form, Signs signs, Summand[] limits)
    {
        if (_comparisons.TryGetValue((form, signs), out int atom))
        {
            AtomComparison known = Task.Comparisons[atom];
            Terms.Pin(limits.Except(known.Limits).Concat(known.Limits.Except(limits)));
            known.Limits = [.. known.Limits.Intersect(limits)];
            return atom;
        }

        database.Meter.AddFact();
        database.Meter.Store(form.Summands.Length);
        _comparisons[(form, signs)] = atom = atoms.Count;
        atoms.Add(new AtomInfo { Role = AtomRole.Fact, IsVarying = true, IsComparison = true });
        Task.Comparisons[atom] = new AtomComparison(form, signs, limits);
        return atom;
    }

    private LinearForm? Ground(Quantity quantity)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        database.Meter.Step();
        return quantity switch
        {
            Quantity.Number number => LinearForm.Number(Fractions.Of(number.Value)),
            Quantity.Call call => Read(Bind(call)),
            Quantity.Operation operation => Ground(operation),
            Quantity.Violations { Name: var name } => LinearForm.Of(CounterOf(name) is var known and >= 0 ? known : _counters[name] = Terms.Add(new GroundTerm(TermKind.Violations) { Preference = name })),
            _ => LinearForm.Of(Steps >= 0 ? Steps : Steps = Terms.Add(new GroundTerm(TermKind.Steps))),
        };
    }

    private LinearForm? Read(GroundAtom atom)
    {
        int term = TermOf(atom);
        if (term >= 0 && Terms[term].HasValue >= 0)
            circuit.Push(_needs, Compare(LinearForm.Of(Terms[term].HasValue), Signs.Positive));
        if ((term < 0 || Terms[term].HasValue >= 0) && _warnedFunctions.Add(atom.Symbol))
        {
            diagnostics.Report(Catalogue.UndefinedCost, _place,
                $"{new PddlPrinter(database.Problem).FunctionTerm(atom)} has no value in problem '{database.Problem.Name}', so {(term < 0 ? "" : "until it is assigned one, ")}"
                + $"what reads it in {database.Meter.Subject} cannot apply. The same goes wherever else '{database.Problem.Domain.Functions[atom.Symbol].Name}' has none.");
        }

        return term < 0 ? null : LinearForm.Of(term);
    }

    private LinearForm? Ground(Quantity.Operation operation)
    {
        List<LinearForm> operands = [];
        foreach (Quantity operand in operation.Operands)
        {
            if (Ground(operand) is not { } form)
                return null;
            operands.Add(operation.Kind == Arithmetic.Subtract && operands.Count > 0 ? form.Times(-1) : form);
        }

        return operation.Kind switch
        {
            Arithmetic.Multiply => operands.Aggregate(Terms.Multiply),
            Arithmetic.Divide => Divide(operands[0], Terms.Fold(operands[1])),
            _ => LinearForm.Sum(operands),
        };
    }

    private LinearForm? Divide(LinearForm dividend, LinearForm divisor)
    {
        int isNonZero = Compare(divisor, Signs.Negative | Signs.Positive);
        circuit.Push(_needs, isNonZero);
        if (isNonZero == Circuit.False && _warnedDivisions.Add(_place))
            diagnostics.Report(Catalogue.DivisionByZero, _place, $"This divides by zero in problem '{database.Problem.Name}', so there it cannot apply in {database.Meter.Subject}.");
        return isNonZero == Circuit.False ? null : Terms.Divide(dividend, divisor);
    }
}
