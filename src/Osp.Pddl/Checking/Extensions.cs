using Osp.Pddl.Diagnostics;

namespace Osp.Pddl.Checking;

/// <summary>The keywords of the parts of PDDL that the planner refuses.</summary>
internal static class Extensions
{
    public static (DiagnosticKind Kind, string Feature)? Of(string keyword) => keyword switch
    {
        ":durative-action" or ":duration" => (Catalogue.Temporal, "durative actions"),
        ":process" or ":event" => (Catalogue.Temporal, "the processes and events of PDDL+"),
        ":constraints" or ":preferences" or "always" or "sometime" or "within" or "at-most-once" or "sometime-after" or "sometime-before" or "always-within"
            or "hold-during" or "hold-after" => (Catalogue.PreferenceOrConstraint, "PDDL3 constraints"),
        "oneof" or "probabilistic" or "unknown" or ":observe" or ":goal-reward" => (Catalogue.UnsupportedExtension, "planning under uncertainty"),
        ":task" or ":method" or ":htn" or ":expansion" => (Catalogue.UnsupportedExtension, "hierarchical planning"),
        ":agent" or ":private" => (Catalogue.UnsupportedExtension, "multi-agent planning"),
        ":axiom" => (Catalogue.UnsupportedExtension, "PDDL 1.2 (use ':derived')"),
        ":vars" => (Catalogue.UnsupportedExtension, "PDDL 1.2 (move the variables to ':parameters')"),
        ":extends" or ":timeless" or ":safety" or ":domain-variables" or ":situation" => (Catalogue.UnsupportedExtension, "PDDL 1.2"),
        _ => null,
    };
}
