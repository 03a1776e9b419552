using Osp.Pddl.Text;

namespace Osp.Pddl.Syntax;

internal enum DefinitionKind
{
    Domain,
    Problem,
}

/// <summary>What identifies a definition. It compares by value and holds no text, so an edit to the body leaves it equal.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Index">Its place among the definitions of that file.</param>
/// <param name="Kind">Domain or problem.</param>
/// <param name="Name">Lower case.</param>
/// <param name="DomainName">What a problem's <c>(:domain ...)</c> says, if it has one.</param>
internal sealed record DefinitionHeader(string Path, int Index, DefinitionKind Kind, string Name, string? DomainName);

/// <summary>A <c>(define ...)</c> form, parsed and not yet checked.</summary>
/// <param name="Header">Its kind and names.</param>
/// <param name="NameSpan">Where its name is.</param>
/// <param name="Sections">All that follows the name.</param>
/// <param name="IsWellFormed">False when its file has a syntax error. It then has a name, but cannot be checked.</param>
internal sealed record Definition(DefinitionHeader Header, SourceSpan NameSpan, NodeList Sections, bool IsWellFormed);
