using Osp.Generator.Naming;
using Osp.Pddl.Diagnostics;

namespace Osp.Generator.Pipeline;

/// <summary>Something to report at the name of a definition.</summary>
internal sealed record Note(DiagnosticKind Kind, string Message);

/// <summary>Where a domain's types go.</summary>
/// <param name="Namespace">Their namespace; null when nothing is to be generated.</param>
/// <param name="FileName">The generated file, without its extension.</param>
/// <param name="Note">What is wrong.</param>
internal sealed record DomainPlacement(string? Namespace = null, string FileName = "", Note? Note = null);

/// <summary>A problem's domain, and where its class goes.</summary>
/// <param name="Domain">The domain; null when nothing is to be generated.</param>
/// <param name="DomainMetadata">What the project says of the domain's file.</param>
/// <param name="Names">The C# names.</param>
/// <param name="Note">What is wrong.</param>
internal sealed record ProblemPlacement(DomainOutline? Domain = null, ItemMetadata? DomainMetadata = null, ProblemNames? Names = null, Note? Note = null);
