using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl.Checking;

/// <summary>Reads <c>:types</c>. Naming a supertype declares it, and a type may have several.</summary>
internal static class TypeHierarchy
{
    public static ImmutableArray<LiftedType> Read(List<Node> sections, Limits limits, Reporter reporter)
    {
        var types = new SymbolTable<Declared>();
        Declare("object", default);
        foreach (TypedGroup group in sections.SelectMany(section => TypedList.Read(section.Arguments, reporter)))
        {
            var declared = new List<int>();
            foreach (Node item in group.Items)
            {
                if (TypedList.Name(item, "a type", reporter) is { } name)
                    declared.Add(Declare(name, item.Span));
            }

            foreach (TypeName supertype in group.Types)
            {
                int parent = Declare(supertype.Name, supertype.Span);
                foreach (int type in declared)
                {
                    if (type != parent)
                        types[type].Parents.Add(parent);
                }
            }
        }

        var result = ImmutableArray.CreateBuilder<LiftedType>(types.Count);
        bool failed = false;
        for (int type = 0; type < types.Count; type++)
        {
            reporter.ThrowIfCancelled();
            ImmutableArray<int>? ancestors = failed ? null : Ancestors(type, types, limits, reporter);
            failed = ancestors is null;
            result.Add(new LiftedType(types[type].Name, ancestors ?? [0, type]));
        }

        return result.MoveToImmutable();

        int Declare(string name, SourceSpan span) => types.TryFind(name, out int index) ? index : types.Add(name, new Declared(name, span, []));
    }

    private static ImmutableArray<int>? Ancestors(int type, SymbolTable<Declared> types, Limits limits, Reporter reporter)
    {
        // Some files put object itself under a type, which then holds everything.
        List<int> found = type == 0 ? [0] : [type, 0];
        HashSet<int> seen = [type, 0];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int parent in types[found[next]].Parents)
            {
                if (parent == type && type != 0 && found[next] != 0)
                {
                    reporter.Report(Catalogue.CyclicType, types[type].Span, $"The type '{types[type].Name}' is its own supertype, through '{types[found[next]].Name}'.");
                    return null;
                }

                if (seen.Add(parent))
                    found.Add(parent);
            }

            if (found.Count > limits.Depth + 1)
            {
                reporter.Report(Catalogue.NestedTooDeeply, types[type].Span, $"The type '{types[type].Name}' has more supertypes than the depth limit of {limits.Depth}. {Limits.RaiseDepth}");
                return null;
            }
        }

        found.Sort();
        return [.. found];
    }

    private sealed record Declared(string Name, SourceSpan Span, List<int> Parents);
}
