using System.Diagnostics;
using Microsoft.Playwright;

namespace ElabSharp.Tests;

/// <summary>A student's first sitting: <c>elab notebook</c> outside the checkout, with the real JupyterLab in Chromium.</summary>
public sealed class JupyterLabTests : IDisposable
{
    private const string Tour = "notebooks/01-tour.ipynb";

    private readonly Workspace work = new();
    private Process? elab;

    public void Dispose()
    {
        elab?.Kill(entireProcessTree: true);
        elab?.WaitForExit();
        elab?.Dispose();
        work.Dispose();
    }

    [Needs("jupyter-lab", "chromium")]
    public async Task The_tour_runs_completes_helps_is_interrupted_slides_restarts_and_reopens()
    {
        var address = await StartJupyter();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = NeedsAttribute.Find("chromium") });
        var lab = new LabPage(await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1100, Height = 900 } }));
        lab.Page.SetDefaultTimeout(120_000);
        await lab.Page.GotoAsync(address);
        await lab.WaitUntilIdle();

        try
        {
            await RunTheTour(lab);
            await CompleteAndAskForHelp(lab);
            await Interrupt(lab);
            await DragASlider(lab, toLeft: true);
            await lab.Screenshot("slider-light");
            await SaveRestartAndReopen(lab);
        }
        finally
        {
            await lab.Screenshot("last");
        }
    }

    private static async Task RunTheTour(LabPage lab)
    {
        await lab.Do("notebook:clear-all-cell-outputs");
        await lab.Do("notebook:run-all-cells");

        // The tour's last cell fails on purpose, and no other may.
        await LabPage.Shows(lab.LastOutput, "V2");
        Assert.Equal(1, await lab.Page.Locator("[data-mime-type='application/vnd.jupyter.stderr']").CountAsync());
        await ShowTheBodePlot(lab);
        await lab.Screenshot("tour-light");
    }

    private static async Task ShowTheBodePlot(LabPage lab)
    {
        await lab.Page.Locator(".elab-plot").First.ScrollIntoViewIfNeededAsync();
        await lab.Page.Locator(".elab-plot .scatterlayer path.js-line").First.WaitForAsync();
        await lab.Page.Locator(".jp-OutputArea mjx-container").First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
    }

    private static async Task CompleteAndAskForHelp(LabPage lab)
    {
        var keyboard = lab.Page.Keyboard;
        await lab.NewCell("filter.Thev");
        Assert.Equal(["Thevenin"], await lab.PressTab());
        await keyboard.PressAsync("Enter");
        await LabPage.Shows(lab.Editor, @"^filter\.Thevenin$");

        await keyboard.InsertTextAsync("(\"");
        Assert.Equal(["0", "C1", "in", "L1", "mid", "out", "R1", "V1"], await lab.PressTab());
        await lab.Screenshot("completion-light");
        await lab.Choices.GetByText("R1").ClickAsync();
        await LabPage.Shows(lab.Editor, "^filter\\.Thevenin\\(\"R1$");

        await keyboard.PressAsync("Shift+Tab");
        await LabPage.Shows(lab.Page.Locator(".jp-Tooltip"), @"The Thevenin equivalent[\s\S]*Example");
        await lab.Screenshot("help-light");
        await keyboard.PressAsync("Escape");
    }

    private static async Task Interrupt(LabPage lab)
    {
        await lab.Run("Console.Write(\"Working\");\nwhile (true) filter.Symbolic().Transfer(\"in\", \"out\").ToString();");
        await LabPage.Shows(lab.LastOutput, "Working");
        await lab.Page.Locator("[data-command='notebook:interrupt-kernel']").ClickAsync();
        await LabPage.Shows(lab.LastOutput, "Interrupted");

        await lab.Run("filter.Elements.Count");
        await LabPage.Shows(lab.LastOutput, "4$");
        await lab.Run("filter.Dc().V('out')");
        await LabPage.Shows(lab.LastOutput, "Hint");
        await lab.Screenshot("interrupt-light");
        await lab.Run("Circuit.Parse(\"V1 in 0 10\\nR1 in out 1k\\nR2 out 0 1k\").Explore(c => c.Schematic(c.Dc()), \"R1\")");
    }

    // R1 runs from 100 Ω to 10 kΩ, and the divider gives 10 V · 1 kΩ/(R1 + 1 kΩ).
    private static async Task DragASlider(LabPage lab, bool toLeft)
    {
        var slider = lab.LastOutput.GetByRole(AriaRole.Slider, new() { Name = "R1" });
        await slider.ScrollIntoViewIfNeededAsync();
        var width = (await slider.BoundingBoxAsync())!.Width;
        await slider.DragToAsync(slider, new() { TargetPosition = new() { X = toLeft ? 1 : width - 1, Y = 8 } });
        await LabPage.Shows(lab.LastOutput, toLeft ? @"9\.091 V" : @"909\.1 mV");
    }

    private async Task SaveRestartAndReopen(LabPage lab)
    {
        await lab.Do("docmanager:save");
        Assert.Contains("Interrupted. Your variables are kept.", work.Read(Tour));

        await lab.Page.ReloadAsync();
        await lab.WaitUntilIdle();
        await lab.Start("apputils:change-theme", new { theme = "JupyterLab Dark" });
        await lab.Page.Locator("body[data-jp-theme-light='false']").WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await lab.Page.Locator("#jupyterlab-splash").WaitForAsync(new() { State = WaitForSelectorState.Detached });
        await ShowTheBodePlot(lab);
        await lab.Screenshot("tour-dark");
        await DragASlider(lab, toLeft: false);
        await lab.Screenshot("slider-dark");

        await lab.Page.EvaluateAsync("() => jupyterapp.shell.currentWidget.sessionContext.restartKernel()");
        await lab.WaitUntilIdle();
        await lab.Run("filter");
        await LabPage.Shows(lab.LastOutput, "The name 'filter' does not exist");
        await lab.Run("Expr.Parse(\"6*7\").ToDouble()");
        await LabPage.Shows(lab.LastOutput, "42$");
    }

    /// <summary>
    /// Starts <c>elab notebook</c> with settings of its own and nothing that asks the network. Gives the notebook's address.
    /// </summary>
    private async Task<string> StartJupyter()
    {
        work.CopyCourse();
        work.Environment["JUPYTER_DATA_DIR"] = work.PathOf("jupyter");
        work.Environment["JUPYTER_CONFIG_DIR"] = work.PathOf("settings");
        work.Environment["ELAB_DATA_DIR"] = work.PathOf("data");

        // Every cell stays in the page, so that the test can find those that are scrolled out of view.
        Configure("notebook-extension/tracker", """{"windowingMode": "none"}""");
        Configure("apputils-extension/notification", """{"fetchNews": "false"}""");

        // JupyterLab gives up on a completion after a second, which a machine that is busy with other tests may need.
        Configure("completer-extension/manager", """{"providerTimeout": 60000}""");

        var token = Guid.NewGuid().ToString("N");
        var port = KernelClient.FreePorts("lab")["lab"];
        string[] asRoot = System.Environment.IsPrivilegedProcess ? ["--allow-root"] : [];
        elab = work.Start("dotnet",
        [
            Workspace.ElabDll, "notebook", Tour, "--no-browser", "--ip=127.0.0.1", $"--port={port}", $"--IdentityProvider.token={token}",
            "--expose-app-in-browser", "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate", .. asRoot,
        ]);

        var log = "";
        while (!log.Contains("is running at"))
        {
            var line = await elab.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2));
            Assert.True(line is not null, log);
            log += line + "\n";
        }
        _ = elab.StandardError.ReadToEndAsync();
        return $"http://127.0.0.1:{port}/lab/tree/{Path.GetFileName(Tour)}?token={token}";
    }

    private void Configure(string plugin, string json) =>
        work.Write($"settings/lab/user-settings/@jupyterlab/{plugin}.jupyterlab-settings", json);
}
