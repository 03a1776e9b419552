using System.Text;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Syntax;
using Osp.Pddl.Text;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

/// <summary>An untidy file means what the clean one does.</summary>
internal sealed class FileTests
{
    private static readonly Bakery Accented = Bakery.Plain.With("cake", "g\u00E2teau");
    private static readonly string Clean = Read.Describe(Read.Problem(Accented));

    [Test]
    public void Each_unicode_encoding_is_read_with_or_without_its_mark([Values("utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE")] string name, [Values] bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.That(Describe(text => [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("; \u65E5\u672C (\n" + text)]), Is.EqualTo(Clean));
    }

    [Test]
    public void Any_bytes_in_a_comment_leave_the_utf8_names_whole()
    {
        byte[] comment = [(byte)';', .. Enumerable.Range(0x80, 0x80).Select(value => (byte)value), 0x85, (byte)'(', 0xE9, (byte)'\n'];
        Assert.That(Describe(text => [.. comment, .. Encoding.UTF8.GetBytes(text)]), Is.EqualTo(Clean));
        Assert.That(SourceDecoder.Decode("a", [.. comment, .. Encoding.UTF8.GetBytes(Accented.Problem)]).FirstGuess, Is.Null);
    }

    [Test]
    public void A_name_in_a_legacy_code_page_is_read_with_a_warning()
    {
        Assert.That(Describe(Encoding.Latin1.GetBytes), Is.EqualTo(Clean));
        PddlDiagnostic warning = Read.Diagnostics(Decode(Encoding.Latin1.GetBytes)).Single();
        Assert.That((warning.Kind, warning.Marked()), Is.EqualTo((Catalogue.GuessedEncoding, "\u00E2")));
    }

    [Test]
    public void A_hosts_wrong_guess_is_undone()
    {
        byte[] mixed = [(byte)';', 0x85, (byte)'(', (byte)'\n', .. Encoding.UTF8.GetBytes(Accented.Problem)];
        Assert.That(SourceDecoder.FromText("a", Encoding.Latin1.GetString(mixed), Encoding.Latin1), Is.EqualTo(SourceDecoder.Decode("a", mixed)));

        string unmarked = Encoding.UTF8.GetString(Encoding.Unicode.GetBytes(Bakery.Plain.Problem));
        Assert.That(SourceDecoder.FromText("a", unmarked, Encoding.UTF8).Text, Is.EqualTo(Bakery.Plain.Problem));
    }

    [Test]
    public void Each_line_end_ends_a_comment_and_counts_as_one([Values("\n", "\r\n", "\r", "\u0085", "\u2028")] string end)
    {
        Assert.That(Describe(text => Encoding.UTF8.GetBytes(text.Replace("\n", " ; )" + end))), Is.EqualTo(Clean));
        Assert.That(Read.Diagnostics(Bakery.Plain.WithBound("-1").With("\n", end)).Single().Span.Position, Is.EqualTo(new LinePosition(7, 11)));
    }

    [TestCase(" ", "\t", TestName = "Tabs")]
    [TestCase(" ", "\u00A0", TestName = "No_break_spaces")]
    [TestCase(" ", "\u2003\u3000\f", TestName = "Wide_spaces")]
    [TestCase(" ", "\u200B \uFEFF \u200E", TestName = "Invisible_characters_between_words")]
    [TestCase("rye)", "r\u00ADy\u200Be)", TestName = "Invisible_characters_in_a_word")]
    [TestCase("-", "\u2013", TestName = "Typographic_dashes")]
    [TestCase("(dough g\u00E2teau)", "(DOUGH GA\u0302TEAU)", TestName = "Decomposed_accents_in_capitals")]
    [TestCase(" ?", "?", TestName = "No_space_before_a_variable")]
    [TestCase("- ", "-", TestName = "No_space_before_a_type")]
    [TestCase(" (", "(", TestName = "No_space_before_a_list")]
    [TestCase("(define", "(in-package \"PDDL\") (define", TestName = "A_lisp_preamble")]
    [TestCase("(:use-cost-metric))\n", "(:use-cost-metric))\u001A", TestName = "A_dos_end_of_file")]
    [TestCase("(:bound 9)", "(:bound +0.90e1)", TestName = "Another_spelling_of_a_number")]
    public void Spelling_does_not_matter(string clean, string untidy) =>
        Assert.That(Read.Describe(Read.Problem(Accented.With(clean, untidy))), Is.EqualTo(Clean));

    [Test]
    [SetCulture("tr-TR")]
    public void Capitals_and_decimals_mean_the_same_in_any_culture()
    {
        Assert.That(Read.Describe(Read.Problem(Accented.Map(text => text.ToUpperInvariant()))), Is.EqualTo(Clean));
        Assert.That(Read.Problem(Accented.WithBound("1.250")).Bound, Is.EqualTo(1.25m));
    }

    [Test]
    public void The_files_come_in_either_order_or_as_one()
    {
        SourceFile domain = new("d", Accented.Domain), problem = new("p", Accented.Problem), both = new("b", Accented.Problem + Accented.Domain);
        SourceFile withSample = new("s", Accented.Domain + Accented.WithBound("1").Problem);
        SourceFile[][] ways = [[problem, domain], [both], [both, both], [withSample, problem], [problem, withSample]];
        Assert.That(ways.Select(files => Read.Describe(Read.Problem(files))), Is.All.EqualTo(Clean));
    }

    [Test]
    public void A_missing_or_second_definition_is_an_error()
    {
        SourceFile domain = new("d", Accented.Domain), problem = new("p", Accented.Problem);
        Assert.That(Read.Diagnostics([domain]).Single().Message, Does.StartWith("No problem"));
        Assert.That(Read.Diagnostics([problem]).Single().Message, Does.StartWith("No domain"));
        Assert.That(Read.Diagnostics([domain, new("e", "; nothing")]).Single().Span.File!.Path, Is.EqualTo("e"));
        Assert.That(Read.Diagnostics([domain, new("p", Accented.Problem + Accented.Problem)]).Single().Kind, Is.EqualTo(Catalogue.Duplicate));
    }

    [Test]
    public void The_outline_survives_a_syntax_error()
    {
        var file = new SourceFile("f", Accented.Domain + Accented.With("(:bound 9)", "(:bound 9").Problem);
        Assert.That(PddlReader.Outline(file, Limits.Default), Is.EqualTo(new DefinitionHeader[]
        {
            new("f", 0, DefinitionKind.Domain, "bakery", null),
            new("f", 1, DefinitionKind.Problem, "morning", "bakery"),
        }));
    }

    private static SourceFile[] Decode(Func<string, byte[]> encode) => [SourceDecoder.Decode("d", encode(Accented.Domain)), SourceDecoder.Decode("p", encode(Accented.Problem))];

    private static string Describe(Func<string, byte[]> encode) => Read.Describe(Read.Problem(Decode(encode)));
}
