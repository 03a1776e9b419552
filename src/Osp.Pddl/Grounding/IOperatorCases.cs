using Osp.Pddl.Collections;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Grounding;

/// <summary>Splits the action under the database's binding into cases, each with one cost.</summary>
internal interface IOperatorCases
{
    /// <summary>The distinct costs so far.</summary>
    List<decimal> Costs { get; }

    /// <summary>The nodes that must hold in every case, for no term without a value to be read.</summary>
    IntList Requirements { get; }

    int CaseCount { get; }

    void Calculate(Schema schema, int action);

    /// <summary>The index of a case's cost, and what it does to the numbers. Adds the case's conditions to the conjuncts.</summary>
    (int Cost, OperatorNumbers? Numbers) Case(int choice, Circuit circuit, IntList conjuncts);
}
