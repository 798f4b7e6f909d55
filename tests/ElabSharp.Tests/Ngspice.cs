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
        var output = Run(deck, Printing(analysis, vectors));
        var values = Results(output, vectors.Length);
        Assert.True(values is not null, $"{deck}\n{output}");
        return values;
    }

    /// <summary>The same, or null if ngspice refuses the deck.</summary>
    public static Complex[]? ValuesOrNull(string deck, string analysis, params string[] vectors) =>
        Results(Run(deck, Printing(analysis, vectors)), vectors.Length);

    /// <summary>The values of a vector at some times of a transient, or null if ngspice refuses the deck.</summary>
    public static Complex[]? Samples(string deck, string analysis, string vector, double[] times)
    {
        var measures = times.Select((time, i) => FormattableString.Invariant($"\nmeas tran result{i} find {vector} at={time}"));
        return Results(Run(deck, analysis + string.Concat(measures)), times.Length);
    }

    /// <summary>A circuit as ElabSharp saves it for SPICE, without its .end.</summary>
    public static string Deck(Circuit circuit) => circuit.ToNetlist(Dialect.Spice).Replace("\n.end\n", "\n", StringComparison.Ordinal);

    private static string Printing(string analysis, string[] vectors) =>
        analysis + string.Concat(vectors.Select((vector, i) => $"\nlet result{i} = {vector}\nprint result{i}"));

    private static Complex[]? Results(string output, int count)
    {
        var matches = Enumerable.Range(0, count)
            .Select(i => Regex.Match(output, $@"^result{i} += +([-+.0-9e]+)(?:,\s*([-+.0-9e]+))?\s", RegexOptions.Multiline)).ToList();
        return matches.TrueForAll(match => match.Success)
            ? [.. matches.Select(match => new Complex(Number(match.Groups[1]), Number(match.Groups[2])))]
            : null;

        static double Number(Group group) => group.Success ? double.Parse(group.Value, CultureInfo.InvariantCulture) : 0;
    }
}
