using System.Collections.Concurrent;
using Osp.Bench.Reports;
using Osp.Bench.Results;
using PuppeteerSharp;
using static Osp.Bench.Tests.Samples;

namespace Osp.Bench.Tests;

/// <summary>The HTML report in headless Chromium. Screenshots are left beside the test assembly, in screenshots/.</summary>
[Category("Browser")]
[Parallelizable]
internal sealed class BrowserTests
{
    private static readonly string? Chromium = Environment.GetEnvironmentVariable("CHROMIUM") ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => "chromium chromium-browser google-chrome".Split(' ').Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    [Test]
    public Task Names_stay_text_in_tables_and_on_hovering() => InBrowser(
        [Run($"{Awkward}/p", Awkward), Run($"{Awkward}/p", "b", RunStatus.Crash, null) with { Cause = Awkward }],
        async page =>
        {
            Assert.That(await Texts(page, "#failures tbody td"), Is.EqualTo([$"{Awkward}/p", "b", "crash", Awkward, "1.00", ""]));
            Assert.That(await Texts(page, "#solved-over-time .legendtext"), Is.EqualTo([Awkward, "b"]));
            await page.HoverAsync("#scatter .point");
            await page.WaitForSelectorAsync("#scatter .hovertext");
            Assert.That((await Texts(page, "#scatter .hovertext")).Single(), Does.StartWith($"{Awkward}/p (b: crash)"));
            Assert.That(await page.EvaluateExpressionAsync<bool>("'ran' in window || document.images.length > 0"), Is.False);
        });

    [Test]
    public Task A_report_of_35000_runs_plots_sorts_and_filters() => InBrowser(Many(7000), async page =>
    {
        Assert.That(await Count(page, "#scatter .scatterlayer .point"), Is.EqualTo(7000));
        Assert.That(await Count(page, "#estimates .scatterlayer .point"), Is.GreaterThan(6000));
        Assert.That(await Count(page, "#failures tbody tr"), Is.EqualTo(60));

        await page.SelectAsync("select[name=Measure]", "states expanded");
        await page.SelectAsync("select[name=Up]", "lmcut");
        Assert.That(await Texts(page, "#scatter .ytitle"), Is.EqualTo(["lmcut: states expanded"]));

        foreach (string best in new[] { "auto", "blind" })
        {
            await page.EvaluateExpressionAsync("document.querySelector('#summary th:nth-child(2) button').click()");
            Assert.That((await Texts(page, "#summary tbody td"))[0], Is.EqualTo(best));
        }

        await page.EvaluateExpressionAsync("Object.assign(document.querySelector('#failures input'), { value: 'domain7-100/' }).dispatchEvent(new Event('input'))");
        Assert.That(await Texts(page, "#failures tbody td:first-child"), Is.Not.Empty.And.All.StartsWith("domain7-100/"));
    });

    [Test]
    public Task The_page_and_its_plots_follow_the_theme() => InBrowser(Many(200), async page =>
    {
        foreach ((string theme, string ground) in new[] { ("dark", "rgb(13, 17, 23)"), ("light", "rgb(255, 255, 255)") })
        {
            await page.EmulateMediaFeaturesAsync([new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = theme }]);
            await page.WaitForExpressionAsync($"[document.body, document.querySelector('#scatter .main-svg')].every(part => getComputedStyle(part).backgroundColor === '{ground}')");
            await page.ScreenshotAsync(Path.Combine(Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "screenshots")).FullName, $"{theme}.png"), new ScreenshotOptions { FullPage = true });
        }

        await page.ClickAsync("#theme");
        Assert.That(await Count(page, ":root.dark"), Is.EqualTo(1));
    });

    private static Task<string[]> Texts(IPage page, string selector) => page.EvaluateFunctionAsync<string[]>("s => [...document.querySelectorAll(s)].map(e => e.textContent)", selector);

    private static Task<int> Count(IPage page, string selector) => page.EvaluateFunctionAsync<int>("s => document.querySelectorAll(s).length", selector);

    /// <summary>Also fails on any error in the page, and on any request for another file.</summary>
    private static async Task InBrowser(IEnumerable<RunRecord> runs, Func<IPage, Task> check)
    {
        if (Chromium is null)
            Assert.Ignore("Needs Chromium on the PATH, or its path in CHROMIUM.");

        using Workspace space = new();
        using (FileStream file = File.Create(space.PathOf("report.html")))
            HtmlReport.Write(Study(runs), file);

        // Chromium refuses to start its sandbox as root. It resolves no name, so it is offline.
        await using IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Chromium,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", "--host-resolver-rules=\"MAP * ~NOTFOUND\"", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
        });
        await using IPage page = await browser.NewPageAsync();
        ConcurrentQueue<string> complaints = [], requests = [];
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Console += (_, line) => complaints.Enqueue(line.Message.Text);
        page.Request += (_, request) => requests.Enqueue(request.Request.Url);
        await page.GoToAsync($"file://{string.Join('/', space.PathOf("report.html").Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString))}");

        Assert.That(complaints, Is.Empty);
        await check(page);
        Assert.That(complaints, Is.Empty);
        Assert.That(requests, Has.Count.EqualTo(1));
    }
}
