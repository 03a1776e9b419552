using Osp.Model;

namespace Osp.Generator.Emit.Rules;

/// <summary>Axioms that run in order, and again until nothing changes if one of them sets what an earlier one reads.</summary>
internal sealed record AxiomRun(List<Axiom> Axioms, bool Repeats);

/// <summary>Finds the derived variables that a change can reach, and the order in which to set them again.</summary>
internal sealed class AxiomPlan(TaskStructure structure)
{
    private readonly ILookup<int, int> _dependants = structure.Axioms.SelectMany(axiom => axiom.Conditions, (axiom, fact) => (fact.Variable, axiom.Head)).Distinct()
        .ToLookup(edge => edge.Variable, edge => edge.Head);

    /// <summary>Every variable that has an axiom.</summary>
    public SortedSet<int> Heads { get; } = new(structure.Axioms.Select(axiom => axiom.Head));

    /// <summary>The derived variables that depend on any of some variables. The others keep their values.</summary>
    public SortedSet<int> ReachedFrom(IEnumerable<int> changed)
    {
        SortedSet<int> reached = [];
        for (var open = new Stack<int>(changed); open.Count > 0;)
        {
            foreach (int head in _dependants[open.Pop()].Where(reached.Add))
                open.Push(head);
        }

        return reached;
    }

    public List<AxiomRun> RunsFor(SortedSet<int> heads)
    {
        List<AxiomRun> runs = [];
        foreach (var stratum in structure.Axioms.Where(axiom => heads.Contains(axiom.Head)).GroupBy(axiom => structure.Variables[axiom.Head].Stratum))
        {
            HashSet<int> read = [];
            bool repeats = false;
            foreach (Axiom axiom in stratum)
            {
                repeats |= read.Contains(axiom.Head);
                read.UnionWith(axiom.Conditions.Select(fact => fact.Variable));
            }

            if (!repeats && runs is [.., { Repeats: false } last])
                last.Axioms.AddRange(stratum);
            else
                runs.Add(new AxiomRun([.. stratum], repeats));
        }

        return runs;
    }
}
