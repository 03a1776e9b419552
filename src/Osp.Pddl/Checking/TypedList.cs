using Osp.Pddl.Syntax;
using Osp.Pddl.Text;

namespace Osp.Pddl.Checking;

internal readonly record struct TypeName(string Name, SourceSpan Span);

/// <summary>Items that share a type. With no type they are objects; with several, the type was an <c>either</c>.</summary>
internal sealed record TypedGroup(List<Node> Items, List<TypeName> Types);

/// <summary>Reads PDDL's <c>a b - t c - (either u v) d</c>.</summary>
internal static class TypedList
{
    public static List<TypedGroup> Read(NodeList nodes, Reporter reporter)
    {
        var groups = new List<TypedGroup>();
        var items = new List<Node>();
        for (; !nodes.IsEmpty; nodes = nodes.Rest)
        {
            reporter.ThrowIfCancelled();
            Node node = nodes.First;
            if (node.Word is not ['-', ..] dash)
            {
                items.Add(node);
                continue;
            }

            // Competition files have both "?x -type" and a type with nothing before it.
            List<TypeName> types = [];
            if (dash.Length > 1)
                types.Add(new TypeName(dash.Substring(1), node.Span));
            else if ((nodes = nodes.Rest).IsEmpty)
                reporter.Report(Diagnostics.Catalogue.Malformed, node.Span, "Expected a type after '-'.");
            else
                ReadType(nodes.First, types, reporter);
            groups.Add(new TypedGroup(items, types));
            items = [];
        }

        if (items.Count > 0)
            groups.Add(new TypedGroup(items, []));
        return groups;
    }

    /// <summary>The name that a node declares, or null after an error.</summary>
    public static string? Name(Node node, string what, Reporter reporter)
    {
        if (node.Word is [not ('?' or ':'), ..] and not "-")
            return node.Word;
        reporter.Expected($"the name of {what}", node);
        return null;
    }

    private static void ReadType(Node type, List<TypeName> types, Reporter reporter)
    {
        if (type.Head == "either" && !type.Arguments.IsEmpty)
        {
            foreach (Node member in type.Arguments)
                ReadType(member, types, reporter);
        }
        else if (Name(type, "a type", reporter) is { } name)
        {
            types.Add(new TypeName(name, type.Span));
        }
    }
}
