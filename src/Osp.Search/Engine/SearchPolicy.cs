using Osp.Search.Contracts;
using Osp.Search.Tasks;

namespace Osp.Search.Engine;

/// <summary>How one run of <see cref="BranchAndBound"/> orders and prunes, beside what is on the blackboard.</summary>
/// <param name="UsesStepBound">Whether states that the <see cref="StepBound"/> rules out are dropped before they are stored.</param>
/// <param name="Pruning">Asked when a node is about to be expanded: no duplicate is evaluated, and the incumbent is at its best.</param>
/// <param name="Order">Orders the nodes; without one the cheapest comes first.</param>
/// <param name="Threads">More than one only without <paramref name="Pruning"/> and <paramref name="Order"/>, which keep scratch state.</param>
/// <param name="Canonicalizer">Gives the states to store in place of their symmetric ones.</param>
/// <param name="PrunesMoves">Whether to use <see cref="MovePruning"/> where nothing else in the policy stands against it.</param>
internal readonly record struct SearchPolicy(bool UsesStepBound = false, IEvaluator? Pruning = null, NodeOrder? Order = null, int Threads = 1, ICanonicalizer? Canonicalizer = null, bool PrunesMoves = false);
