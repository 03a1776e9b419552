namespace Osp.Model.Packing;

/// <summary>An operator, and the preconditions that the path to its node has not settled.</summary>
internal readonly record struct Candidate(int Operator, WordTest[] Tests);

/// <summary>Goes on in the child for the variable's value, where there is one.</summary>
internal sealed record Branch(int Variable, SuccessorTree?[] Children);

/// <summary>A decision tree that finds the applicable operators: a node tests its candidates and follows each of its branches.</summary>
internal sealed record SuccessorTree(Candidate[] Candidates, Branch[] Branches)
{
    public static SuccessorTree Build(TaskStructure structure, StateLayout layout) => new SuccessorTreeBuilder(structure, layout).Build();
}
