namespace Osp.Pddl.Lifted;

/// <summary>An action, by its index in the domain, with an object for each parameter.</summary>
internal sealed record GroundAction(int Action, ImmutableArray<int> Arguments);
