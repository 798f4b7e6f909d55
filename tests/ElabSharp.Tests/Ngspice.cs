using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace ElabSharp.Tests;

/// <summary>Runs a deck in ngspice, the independent judge of numeric results.</summary>
public static class Ngspice
{
    /// <summary>What ngspice prints for a deck, which has no .end, and some control commands.</summary>
    public static string Run(string deck, string commands)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("deck.cir", $"{deck}\n.control\nset numdgt=15\n{commands}\n.endc\n.end\n");
        using var process = Process.Start(new ProcessStartInfo(
            "ngspice", ["-b", path])
        { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        return process.StandardOutput.ReadToEnd() + errors.Result;
    }

    /// <summary>The values of some vectors after an analysis of one point, such as "op" or "ac lin 1 50 50".</summary>
    public static Complex[] Values(string deck, string analysis, params string[] vectors)
    {
        var output = Run(deck, analysis + string.Concat(vectors.Select((vector, i) => $"\nlet result{i} = {vector}\nprint result{i}")));
        return [.. vectors.Select((_, i) =>
        {
            var match = Regex.Match(output, $@"^result{i} = ([^,\s]+)(?:,\s*(\S+))?", RegexOptions.Multiline);
            Assert.True(match.Success, $"{deck}\n{output}");
            return new Complex(Number(match.Groups[1].Value), match.Groups[2].Success ? Number(match.Groups[2].Value) : 0);
        })];

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    /// <summary>A circuit as ElabSharp saves it for SPICE, without its .end.</summary>
    public static string Deck(Circuit circuit) => circuit.ToNetlist(Dialect.Spice).Replace("\n.end\n", "\n", StringComparison.Ordinal);
}
