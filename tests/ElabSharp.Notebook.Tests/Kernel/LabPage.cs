using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace ElabSharp.Tests;

/// <summary>A notebook that is open in JupyterLab.</summary>
public sealed class LabPage(IPage page)
{
    public IPage Page => page;

    public ILocator LastCell => page.Locator(".jp-Notebook .jp-CodeCell").Last;

    public ILocator LastOutput => LastCell.Locator(".jp-OutputArea");

    public ILocator Editor => LastCell.Locator(".cm-content");

    public ILocator Choices => page.Locator(".jp-Completer:visible .jp-Completer-match");

    /// <summary>Starts one of JupyterLab's commands, as a menu would. It does not wait, since a command may open a dialog.</summary>
    public Task Start(string command, object? arguments = null) =>
        page.EvaluateAsync("([command, args]) => { jupyterapp.commands.execute(command, args ?? {}); }", new[] { command, arguments });

    /// <summary>Carries out a command to its end.</summary>
    public Task Do(string command) => page.EvaluateAsync("async command => { await jupyterapp.commands.execute(command); }", command);

    public Task WaitUntilIdle() => page.WaitForFunctionAsync("""
        () => {
          const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
          return kernel?.status === 'idle' && kernel.connectionStatus === 'connected';
        }
        """);

    /// <summary>Adds a cell at the end, and types into it.</summary>
    public async Task NewCell(string code)
    {
        await page.EvaluateAsync("""
            () => {
              const notebook = jupyterapp.shell.currentWidget.content;
              notebook.activeCellIndex = notebook.widgets.length - 1;
            }
            """);
        await Do("notebook:insert-cell-below");
        await Editor.ClickAsync();
        await page.Keyboard.InsertTextAsync(code);
    }

    public async Task Run(string code)
    {
        await NewCell(code);
        await page.Keyboard.PressAsync("Control+Enter");
    }

    /// <summary>What Tab offers.</summary>
    public async Task<IReadOnlyList<string>> PressTab()
    {
        await page.Keyboard.PressAsync("Tab");
        await Choices.First.WaitForAsync();
        return await Choices.AllTextContentsAsync();
    }

    public static Task Shows(ILocator part, string pattern) =>
        Assertions.Expect(part).ToContainTextAsync(new Regex(pattern), new() { Timeout = 120_000 });

    /// <summary>Saves a picture to look at in artifacts/screenshots.</summary>
    public Task Screenshot(string name) =>
        page.ScreenshotAsync(new() { Path = Repository.PathOf("artifacts", "screenshots", name + ".png") });
}
