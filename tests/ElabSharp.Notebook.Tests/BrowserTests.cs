using Microsoft.Playwright;

namespace ElabSharp.Tests;

/// <summary>The page of <c>elab run --html</c>, in Chromium with the network off.</summary>
public sealed class BrowserTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    private async Task Open(string notebook, Func<IPage, Task> withScripts, Func<IPage, Task> withoutScripts)
    {
        (await work.Elab("run", notebook, "--html", "page.html")).Succeeded();
        var address = new Uri(work.PathOf("page.html")).AbsoluteUri;
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = NeedsAttribute.Find("chromium") });

        foreach (var (scripts, check) in new[] { (true, withScripts), (false, withoutScripts) })
        {
            var page = await browser.NewPageAsync(
                new() { Offline = true, JavaScriptEnabled = scripts, ViewportSize = new() { Width = 900, Height = 900 } });
            List<string> trouble = [];
            page.PageError += (_, error) => trouble.Add(error);
            page.Request += (_, request) => trouble.AddRange(request.Url == address ? [] : [request.Url]);

            await page.GotoAsync(address);
            await check(page);

            Assert.Empty(trouble);
        }
    }

    private static Task Expect(IPage page, string selector, int count) =>
        Assertions.Expect(page.Locator(selector)).ToHaveCountAsync(count, new() { Timeout = 60_000 });

    [Needs("chromium")]
    public Task The_tour_has_its_formulas_and_charts_drawn() => Open(
        Repository.PathOf("notebooks", "01-tour.ipynb"),
        async page =>
        {
            await Expect(page, ".elab-plot > img", 0);
            var (bode, map) = (page.Locator(".elab-plot").Nth(0), page.Locator(".elab-plot").Nth(1));
            Assert.Equal(2, await bode.Locator(".scatterlayer path.js-line").CountAsync());
            Assert.Equal(3, await map.Locator(".scatterlayer path.point").CountAsync());

            await bode.Locator(".nsewdrag").First.HoverAsync(new() { Force = true });
            await Assertions.Expect(bode.Locator(".hovertext")).ToContainTextAsync("dB", new() { Timeout = 60_000 });

            // A browser that did not typeset a fraction would put its parts side by side.
            Assert.True(await page.EvaluateAsync<bool>("""
                () => [...document.querySelectorAll('.output mfrac')].map(f => [...f.children].map(part => part.getBoundingClientRect()))
                  .map(([top, bottom]) => top.height > 0 && top.bottom <= bottom.top).reduce((all, one) => all && one)
                """));
            await Expect(page, "code.tex", 0);
            Assert.Equal(0, await page.EvaluateAsync<int>(
                "() => [...document.querySelectorAll('html, .output')].filter(e => e.scrollWidth > e.clientWidth).length"));
        },
        async page =>
        {
            var widths = await page.Locator(".elab-plot > img").EvaluateAllAsync<int[]>("all => all.map(img => img.naturalWidth)");
            Assert.Equal([720, 720], widths[..2]);
        });

    [Needs("chromium")]
    public Task A_node_named_like_markup_stays_text() => Open(
        work.Notebook(
            "n.ipynb",
            "#!circuit c\nV1 <b> 0 AC 1\nR1 <b> </script> 1k\nC1 </script> 0 1u",
            "c.Analyze()",
            "c.Transfer(\"<b>\", \"</script>\").Bode()",
            "c.Transfer(\"<b>\", \"</script>\").PoleZeroMap()"),
        async page =>
        {
            await Expect(page, ".elab-plot > img", 0);
            await Expect(page, ".gtitle:has-text('</script>'):has-text('<b>')", 2);
            await Expect(page, ".output:has(math):has-text('</script>')", 1);
            await Expect(page, ".elab-circuit pre:has-text('</script>'):has-text('<b>')", 1);
            await Expect(page, "main b", 0);
        },
        page => Expect(page, "img[alt*='</script>']", 2));
}
