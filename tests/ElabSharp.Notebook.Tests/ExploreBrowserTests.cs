using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace ElabSharp.Tests;

/// <summary>Moves the sliders of Explore in Chromium, with the network off, and reads the page as a student would.</summary>
public sealed class ExploreBrowserTests : IAsyncLifetime, IDisposable
{
    /// <summary>The page shows four digits, which are within this of the value.</summary>
    private const double Shown = 6e-4;

    private const string Prefixes = "afpnµm kMGT";

    private readonly Workspace work = new();
    private readonly List<string> trouble = [];
    private IPlaywright? playwright;
    private IBrowser? browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
        Assert.Empty(trouble);
    }

    public void Dispose() => work.Dispose();

    [Needs("chromium")]
    public async Task A_handed_out_page_follows_a_drag_and_shows_the_design_point_without_scripts()
    {
        var notebook = work.Notebook(
            "n.ipynb",
            "#!circuit c\nV1 <b> 0 12\nR1 <b> </script> 1k\nR2 </script> 0 3k\nR</script><i> </script> 0 1k",
            "c.Explore(c => (c.Thevenin(\"R</script><i>\"), c.Schematic(c.Dc()), c.Transfer(\"<b>\", \"</script>\").Bode()))");
        (await work.Elab("run", notebook, "--html", "page.html")).Succeeded();

        var page = await Open("page.html");
        var slider = page.GetByRole(AriaRole.Slider, new() { Name = "R1" });
        await slider.DragToAsync(page.GetByRole(AriaRole.Slider, new() { Name = "R1" }), new() { TargetPosition = new() { X = 1, Y = 8 } });

        // R1 is 100 Ω: 12 V · 3000/3100, and 100 Ω ∥ 3 kΩ.
        Assert.Equal(["≈11.61V", "≈96.77Ω"], await Values(page));
        Assert.Contains("100 Ω", await page.Locator(".elab-explore [data-value]").AllTextContentsAsync());
        Assert.Contains("10.59 V", await page.Locator(".elab-explore [data-reading]").AllTextContentsAsync());
        Assert.Contains("V(</script>)", await page.Locator(".bode figcaption").TextContentAsync());
        Assert.Equal(1, await page.GetByRole(AriaRole.Slider, new() { Name = "R</script><i>" }).CountAsync());
        Assert.Equal(0, await page.Locator("main b, main i").CountAsync());

        await page.GetByRole(AriaRole.Button, new() { Name = "Reset" }).ClickAsync();
        Assert.Equal(["=9V", "=750Ω"], await Values(page));

        var still = (await Open("page.html", scripts: false)).Locator(".elab-explore");
        Assert.Matches(@"9 V[\s\S]*750 Ω", await still.InnerTextAsync());
        Assert.Equal(2, await still.Locator("img").EvaluateAllAsync<int>("all => all.filter(img => img.naturalWidth > 0).length"));
        Assert.Equal(0, await still.Locator("input, b, i").CountAsync());
    }

    [Needs("chromium")]
    public async Task Values_in_the_page_are_those_of_the_engine()
    {
        var bridge = Circuit.Parse("V1 in 0 AC 10 30\nR1 in a 1.1k\nR2 a 0 2.2k\nR3 in b 3.3k\nL1 b 0 0.1\nC1 a b 47n\nRL a b 10k");
        Func<Circuit, Expr[]> values = c =>
        {
            var thevenin = c.Thevenin("RL", hz: 2000);
            var volts = c.Phasor(2000).V("a", "b");
            return [thevenin.Voltage, thevenin.Impedance, volts.Magnitude, volts.Phase, c.Phasor(2000).Power("RL")];
        };
        string[] names = ["V1", "R1", "R2", "R3", "L1", "C1", "RL"];
        var page = await Open(bridge.Explore(values, names));
        var random = new Random(1);

        Assert.Equal(49, await page.Locator("input").Last.EvaluateAsync<int>("input => Number(input.max) + 1"));
        for (var round = 0; round < 8; round++)
        {
            var circuit = await MoveAtRandom(page, bridge, random);
            foreach (var (text, value) in (await Values(page)).Zip(values(circuit)))
                Assert.True((Read(text) - value.ToComplex()).Magnitude <= 2 * Shown * value.ToComplex().Magnitude, $"{text} for {circuit}");
        }
    }

    [Needs("chromium")]
    public async Task A_balanced_bridge_reads_zero_and_a_value_in_s_has_its_coefficients()
    {
        var bridge = Circuit.Parse("V1 in 0 1\nR1 in a 0.11\nR2 a 0 0.33\nR3 in b 0.13\nR4 b 0 0.39");
        var balanced = await Open(bridge.Explore(c => c.Dc().V("a", "b"), "R1", "R2", "R3", "R4"));
        Assert.Equal(["=0V"], await Values(balanced));

        var series = Circuit.Parse("V1 in 0 AC 1\nR1 in a 2\nL1 a out 3\nC1 out 0 5");
        var page = await Open(series.Explore(c => c.Transfer("in", "out"), "R1", "L1", "C1"));
        await page.Locator("input").Last.PressAsync("End");
        Assert.Equal(["1", "1+100s+150s2"], await page.Locator(".live mfrac > *").AllTextContentsAsync());
    }

    [Needs("chromium")]
    public async Task The_Bode_plot_has_the_engines_gain_and_unwrapped_phase()
    {
        (string Netlist, string[] Names)[] cases =
        [
            ("V1 in 0 AC 1\nR1 in a 10k\nR2 a b 10k\nC1 a out 22n\nC2 b 0 10n\nO1 b m out\nRa m 0 10k\nRb out m 4.7k", []),
            ("V1 in 0 AC 1\nR1 in a 50\nC1 a 0 1n\nL1 a b 5u\nC2 b 0 3n\nL2 b out 5u\nC4 b out 100p\nC3 out 0 1n\nR2 out 0 50", []),
            ("V1 in 0 AC 1\nC1 in a 1u\nR1 a m 1k\nR2 m out 22k\nC2 m out 1n\nO1 0 m out", []),
            ("V1 in 0 AC 1\nR1 in m 1k\nC1 m out 1u\nO1 0 m out", []),
            ("VCC vcc 0 12\nV1 in 0 AC 1\nC1 in b 10u\nR1 vcc b 47k\nR2 b 0 10k\nRC vcc out 3.3k\nRE e 0 1k\nCE e 0 100u\nQ1 out b e N\n" +
                ".model N NPN(BF=150 VAF=80 CJC=4p CJE=10p)", ["RC"]),
        ];
        var random = new Random(2);
        foreach (var (netlist, names) in cases)
        {
            var design = Circuit.Parse(netlist);
            var page = await Open(design.Explore(c => c.Transfer("in", "out").Bode(), names));
            for (var round = 0; round < 6; round++)
            {
                var circuit = await MoveAtRandom(page, design, random);
                await page.Locator(".bode [role=img]").HoverAsync(new() { Position = new() { X = random.Next(80, 500), Y = 50 } });
                var readout = (await page.Locator(".readout").TextContentAsync())!;
                var shown = Regex.Match(readout, "At (.*): (.*) dB, (.*)°").Groups.Values.Skip(1)
                    .Select(part => Read(part.Value).Real).ToList();
                var engine = circuit.Transfer("in", "out").Bode(shown[0] / 10, shown[0]).Traces;

                foreach (var (value, trace) in shown.Skip(1).Zip(engine))
                    Assert.True(Math.Abs(value - trace.Y[^1]) <= 1e-9 + (Shown * Math.Abs(value)),
                        $"{readout}, not {trace.Y[^1]}: {circuit}");
            }
        }
    }

    [Needs("chromium")]
    public async Task The_Bode_plot_reaches_the_top_of_a_sharp_resonance_and_tells_of_instability()
    {
        // Q = sqrt(L/C)/R = 10,000, which is 80 dB.
        var series = Circuit.Parse("V1 in 0 AC 1\nR1 in a 0.1\nL1 a out 1\nC1 out 0 1u");
        var page = await Open(series.Explore(c => c.Transfer("in", "out").Bode(), ("R1", -0.1, 0.1)));

        var labels = await page.Locator(".bode g:first-child > text[text-anchor=end]").EvaluateAllAsync<double[][]>(
            "all => all.map(text => [Number(text.textContent.replace('−', '-')), text.getAttribute('y') - 4])");
        var top = await page.Locator(".bode .curve").First.EvaluateAsync<double>("curve => curve.getBBox().y");
        var decibelsPerPixel = (labels[1][0] - labels[0][0]) / (labels[1][1] - labels[0][1]);
        Assert.Equal(80, labels[0][0] + ((top - labels[0][1]) * decibelsPerPixel), tolerance: 0.2);

        Assert.Equal("", await page.Locator(".bode .warning").TextContentAsync());
        await page.Locator("input").PressAsync("Home");
        Assert.StartsWith("Unstable", await page.Locator(".bode .warning").TextContentAsync());
    }

    [Needs("chromium")]
    public async Task The_bias_point_of_a_transistor_follows_two_sliders()
    {
        var stage = Circuit.Parse("VCC vcc 0 10.7\nRB vcc b 1meg\nRC vcc c 4.7k\nQ1 b c 0 100");
        var page = await Open(stage.Explore(c => c.Bias(), "RB", "RC"));
        var result = page.Locator(".result");

        await page.Locator("input").First.PressAsync("Home");
        Assert.Contains("saturation", await result.TextContentAsync());

        // I_C = 100 · 10 V/100 kΩ = 10 mA, which drops 4.7 V across 470 Ω.
        await page.Locator("input").Last.PressAsync("Home");
        Assert.Matches(@"active.*10\smA.*6\sV", await result.TextContentAsync());
    }

    // "≈(1.5−2j)kΩ≈…", "4.7 kΩ" or "−1.2e−5".
    private static Complex Read(string text)
    {
        const string Number = @"[-+]?[\d.]+(?:e-?\d+)?";
        text = Regex.Replace(text.Replace('−', '-').Replace("×10", "e"), @"[\s()]", "").TrimStart('=', '≈');
        var parts = Regex.Match(text, $"^(?<re>{Number}(?![\\d.ej]))?(?:(?<im>{Number})j)?(?<prefix>[{Prefixes}](?=[VAΩWFH]))?").Groups;
        var scale = parts["prefix"].Success ? Math.Pow(1000, Prefixes.IndexOf(parts["prefix"].Value[0]) - 6) : 1;
        return new Complex(Part("re"), Part("im")) * scale;

        double Part(string name) => parts[name].Success ? double.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;
    }

    private static async Task<List<string>> Values(IPage page) =>
        [.. (await page.Locator(".live").AllTextContentsAsync()).Select(text => Regex.Replace(text, @"\s", ""))];

    // Gives the circuit with the values that the sliders then show. The first stop is left out, since a source is zero there.
    private static async Task<Circuit> MoveAtRandom(IPage page, Circuit circuit, Random random)
    {
        var shown = await page.Locator(".sliders label").EvaluateAllAsync<string[][]>(
            """
            (all, shares) => all.map(({ children: [name, input, output] }, i) => {
              input.value = 1 + Math.floor(shares[i] * input.max);
              input.dispatchEvent(new Event('input', { bubbles: true }));
              return [name.textContent, output.textContent];
            })
            """,
            Enumerable.Range(0, 16).Select(_ => random.NextDouble()).ToArray());
        return shown.Aggregate(circuit, (changed, slider) => changed.With(slider[0], Read(slider[1]).Real));
    }

    private Task<IPage> Open(Exploration sliders)
    {
        var name = $"{Guid.NewGuid()}.html";
        sliders.Save(work.PathOf(name));
        return Open(name);
    }

    private async Task<IPage> Open(string file, bool scripts = true)
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = NeedsAttribute.Find("chromium") });
        var page = await browser.NewPageAsync(
            new() { Offline = true, JavaScriptEnabled = scripts, ViewportSize = new() { Width = 1400, Height = 1000 } });
        var address = new Uri(work.PathOf(file)).AbsoluteUri;
        page.PageError += (_, error) => trouble.Add(error);
        page.Request += (_, request) => trouble.AddRange(request.Url == address ? [] : [request.Url]);

        await page.GotoAsync(address);
        if (scripts)
            await page.Locator(".elab-explore input").First.WaitForAsync();
        return page;
    }
}
