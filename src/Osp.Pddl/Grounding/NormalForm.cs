using System.Runtime.CompilerServices;
using Osp.Pddl.Collections;

namespace Osp.Pddl.Grounding;

/// <summary>
/// Writes nodes of the circuit as alternatives, each a conjunction of literals. A disjunction that would multiply them
/// past a small number becomes an auxiliary derived atom, so the result is linear in the circuit.
/// </summary>
internal sealed class NormalForm(Circuit circuit, List<AtomInfo> atoms, List<AtomAxiom> axioms, Meter meter)
{
    public const int MaxAlternatives = 16;

    private readonly Dictionary<int, List<int[]>> _disjunctions = [];
    private readonly Dictionary<int, int> _auxiliaries = [];
    private readonly IntList _merged = new();

    /// <summary>At most <paramref name="limit"/> alternatives for a node.</summary>
    public List<int[]> Alternatives(int node, int limit = MaxAlternatives) =>
        Alternatives(Circuit.IsGate(node) && !Literals.IsNegative(node) ? circuit.Inputs(node) : [node], limit);

    /// <summary>The same for sorted conjuncts, each a literal or a disjunction.</summary>
    public List<int[]> Alternatives(ReadOnlySpan<int> conjuncts, int limit = MaxAlternatives)
    {
        int gates = 0;
        while (gates < conjuncts.Length && Circuit.IsGate(conjuncts[gates]))
            gates++;
        int[] known = conjuncts.Slice(gates).ToArray();
        List<int[]> product = [known];
        IntList auxiliaries = new();
        foreach (int gate in conjuncts.Slice(0, gates))
        {
            List<int[]> all = Disjuncts(gate);
            meter.Step(all.Count);
            if (all.Exists(term => Literals.Follow(term, known, [])))
                continue;
            List<int[]> possible = all.FindAll(term => !Literals.Clash(term, known));
            if ((long)product.Count * possible.Count <= limit)
                product = Multiply(product, possible);
            else
                auxiliaries.Add(Auxiliary(gate));
        }

        return auxiliaries.Count == 0 ? product : Multiply(product, [auxiliaries.ToArray()]);
    }

    /// <summary>Adds the axioms that derive an atom wherever a node holds.</summary>
    public void Define(int head, int node)
    {
        foreach (int[] conditions in TermsOf(node))
        {
            meter.Store(4 + (conditions.Length / 2));
            axioms.Add(new AtomAxiom(head, conditions));
        }
    }

    /// <summary>A literal that holds just where a node does. The two constants stay as they are.</summary>
    public int Name(int node) => !Circuit.IsGate(node) || node is Circuit.True or Circuit.False ? node : Auxiliary(node);

    private List<int[]> TermsOf(int node) => Circuit.IsGate(node) && Literals.IsNegative(node) ? Disjuncts(node) : Alternatives(node, limit: 1);

    private List<int[]> Disjuncts(int gate)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (_disjunctions.TryGetValue(gate, out List<int[]>? terms))
            return terms;
        terms = [];
        foreach (int input in circuit.Inputs(gate))
        {
            foreach (int[] term in Alternatives(Literals.Negate(input), limit: 4))
            {
                meter.Store(2 + (term.Length / 2));
                terms.Add(term);
            }
        }

        return _disjunctions[gate] = terms;
    }

    private List<int[]> Multiply(List<int[]> left, List<int[]> right)
    {
        List<int[]> product = [];
        foreach (int[] first in left)
        {
            foreach (int[] second in right)
            {
                meter.Step(1 + ((first.Length + second.Length) / 4));
                _merged.Clear();
                _merged.AddRange(first);
                _merged.AddRange(second);
                _merged.SortDistinct();
                if (!Literals.IsContradictory(_merged.AsSpan()))
                    product.Add(_merged.ToArray());
            }
        }

        return product;
    }

    /// <summary>Axioms only ever ask it to be true, so the lowest stratum that its own conditions allow suits every use.</summary>
    private int Auxiliary(int gate)
    {
        if (_auxiliaries.TryGetValue(gate, out int atom))
            return Literals.Positive(atom);
        int stratum = 0;
        foreach (int[] term in TermsOf(gate))
        {
            foreach (int literal in term)
                stratum = Math.Max(stratum, atoms[Literals.AtomOf(literal)].Stratum + (Literals.IsNegative(literal) ? 1 : 0));
        }

        meter.AddFact();
        _auxiliaries[gate] = atom = atoms.Count;
        atoms.Add(new AtomInfo { Role = AtomRole.Fact, Stratum = stratum });
        Define(atom, gate);
        return Literals.Positive(atom);
    }
}
