using Osp.Pddl.Syntax;

namespace Osp.Pddl.Tests.Reading;

internal sealed class DomainLocatorTests
{
    /// <summary>A candidate is a path, with "=name" after it when the domain is not the one that the problem names.</summary>
    [TestCase("a/p.pddl", "a/other.pddl=x far/away/d.pddl", "far/away/d.pddl")]
    [TestCase("a/b/p.pddl", "d.pddl a/d.pddl c/b/d.pddl", "a/d.pddl")]
    [TestCase("a/b/p.pddl", "a/b/old/d.pddl a/d.pddl", "a/d.pddl")]
    [TestCase("a/both.pddl", "a/domain.pddl a/both.pddl", "a/both.pddl")]
    [TestCase("p01-hub.pddl", "p01-domain.pddl p02-domain.pddl domain.pddl", "p01-domain.pddl")]
    [TestCase("p10.pddl", "domain_p1.pddl domain_p10.pddl domain_p100.pddl", "domain_p10.pddl")]
    [TestCase("p10.pddl", "domain-p1.pddl domain.pddl", "domain.pddl")]
    [TestCase("instances/instance-7.pddl", "domains/domain-7.pddl domains/domain-70.pddl", "domains/domain-7.pddl")]
    [TestCase("P03.PDDL", "d02.pddl d03.pddl", "d03.pddl")]
    [TestCase("problem-north.pddl", "domain-north.pddl domain-south.pddl", "domain-north.pddl")]
    [TestCase(@"C:\a\p.pddl", @"C:\a\d.pddl C:\b\d.pddl", @"C:\a\d.pddl")]
    [TestCase("a/p.pddl", "b/d.pddl c/d.pddl", "b/d.pddl c/d.pddl")]
    [TestCase("a/p.pddl", "a/d.pddl=x b/d.pddl=y", "a/d.pddl")]
    [TestCase("a/p.pddl", "b/d.pddl=x", "")]
    public void The_domain_is_found(string problem, string candidates, string expected)
    {
        var domains = candidates.Split(' ').Select(candidate => candidate.Split('='))
            .Select(parts => new DefinitionHeader(parts[0], 0, DefinitionKind.Domain, parts.ElementAtOrDefault(1) ?? "wanted", null));
        var header = new DefinitionHeader(problem, 1, DefinitionKind.Problem, "wanted", "wanted");
        Assert.That(string.Join(" ", DomainLocator.Find(header, domains.Append(header)).Select(domain => domain.Path)), Is.EqualTo(expected));
    }
}
