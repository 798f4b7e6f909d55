using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ElabSharp;

/// <summary><c>elab kernel install</c>: makes the stock .NET kernel known to Jupyter, with its HTTP port kept to this machine.</summary>
internal static class KernelInstallCommand
{
    private const string Package = "Microsoft.dotnet-interactive";
    private const string Version = "1.0.712001";

    // The name that the stock installer and VS Code use, so that notebooks move between them unchanged.
    private const string KernelName = ".net-csharp";

    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    public static Command Create(Terminal terminal)
    {
        var install = new Command("install", "Add the .NET (C#) kernel to Jupyter, first installing dotnet-interactive if it is missing.");
        install.SetAction(async (_, cancellation) =>
        {
            var path = Register(FindTool() ?? await InstallTool(terminal, cancellation));
            terminal.Error.WriteLine($"Jupyter now has the kernel \".NET (C#)\": {path}");
        });
        return new Command("kernel", "Set up Jupyter.") { install };
    }

    private static string? FindTool() =>
        (Setting("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(Path.Combine(Setting("DOTNET_CLI_HOME") ?? Home, ".dotnet", "tools"))
            .Select(folder => Path.GetFullPath(
                Path.Combine(folder, OperatingSystem.IsWindows() ? "dotnet-interactive.exe" : "dotnet-interactive")))
            .FirstOrDefault(File.Exists);

    private static async Task<string> InstallTool(Terminal terminal, CancellationToken cancellation)
    {
        string[] arguments = ["tool", "install", "--global", Package, "--version", Version];
        var line = $"dotnet {string.Join(' ', arguments)}";
        terminal.Error.WriteLine($"Running {line}");
        try
        {
            using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
            var said = await process.StandardOutput.ReadToEndAsync(cancellation);
            await process.WaitForExitAsync(cancellation);
            return FindTool() ?? throw new ElabException($"{said}The kernel could not be installed. Try again once this works: {line}");
        }
        catch (Win32Exception error)
        {
            throw new ElabException("The kernel needs the .NET SDK, but dotnet is not on the PATH.", error);
        }
    }

    /// <summary>Writes the kernel's description. Whatever else the user has in an existing one stays.</summary>
    private static string Register(string tool)
    {
        var folder = Path.Combine(JupyterData(), "kernels", KernelName);
        var path = Path.Combine(folder, "kernel.json");
        try
        {
            Directory.CreateDirectory(folder);
            var spec = (File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path)) : new JsonObject()) as JsonObject
                ?? throw new JsonException();
            spec["argv"] = new JsonArray(tool, "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}");
            spec["display_name"] ??= ".NET (C#)";
            spec["language"] ??= "C#";

            // The tool's launcher looks for .NET only in the usual folder, unless it is told.
            if ((spec["env"] ??= new JsonObject()) is JsonObject environment)
                environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
            SafeFile.WriteText(path, spec.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n");
            return path;
        }
        catch (JsonException error)
        {
            throw new ElabException($"{path} is damaged. Delete it and try again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ElabException($"Cannot write {path}: {error.Message}", error);
        }
    }

    private static string JupyterData()
    {
        if (Setting("JUPYTER_DATA_DIR") is { } chosen)
            return chosen;
        if (OperatingSystem.IsWindows())
            return Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter");
        return OperatingSystem.IsMacOS()
            ? Path.Combine(Home, "Library", "Jupyter")
            : Path.Combine(Setting("XDG_DATA_HOME") ?? Path.Combine(Home, ".local", "share"), "jupyter");
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
