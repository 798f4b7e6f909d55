using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ElabSharp.Benchmarks;

/// <summary>How short classroom formulas become and how long that takes, beside SymPy's simplify.</summary>
internal static partial class Condensing
{
    private const int Repeats = 9;

    private const string Stage = "VCC vcc 0 12|Vs in 0 AC 1|Rs in a 1k|C1 a b 10u|R1 vcc b 47k|R2 b 0 10k|RC vcc c 4.7k|RE e 0 1k|" +
        "C2 c out 10u|RL out 0 10k|Q1 b c e 100";

    private static readonly (string Name, Func<Expr> Solve)[] Formulas =
    [
        ("Ladder's input resistance", () => Of("R1 a b|R2 b 0|R3 b c|R4 c 0|R5 c d|R6 d 0").Impedance("a", 0).Expression),
        ("Loaded bridge", () => Of("V1 a 0|R1 a b|R2 b 0|R3 a c|R4 c 0|R5 b c").Dc().V("b", "c")),
        ("Three-section divider", () => Gain(Of("V1 in 0 AC 1|R1 in a|R2 a 0|R3 a b|R4 b 0|R5 b out|R6 out 0"))),
        ("Degenerated stage with a source resistance", () => Gain(Of(Stage).HybridPi(midBand: true).Symbolic())),
        ("Miller stage", () => Gain(Of("V1 in 0 AC 1|Rs in g|Cgs g 0|Cgd g out|G1 out 0 g 0 gm|RD out 0|ro out 0"))),
    ];

    public static void Table(Peers? peers)
    {
        WarmUp();
        Console.WriteLine("| Formula | Symbols before | After | Time | SymPy's symbols | SymPy's time |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach (var (name, solve) in Formulas)
        {
            var value = solve();
            var milliseconds = Enumerable.Range(0, Repeats).Select(_ => Time(value)).Order().ElementAt(Repeats / 2);
            var peer = peers?.Simplify(value.ToString());
            var cells = peer is var (text, seconds) ? $"{SymbolsIn(text)} | {1000 * seconds:0} ms" : "- | -";
            var (before, after) = (SymbolsIn(value.ToString()), SymbolsIn(value.Condense().ToString()));
            Console.WriteLine($"| {name} | {before} | {after} | {milliseconds:0.0} ms | {cells} |");
        }
    }

    // The runtime compiles a method again, with optimisation, only once it has run for a while.
    private static void WarmUp()
    {
        var values = Array.ConvertAll(Formulas, formula => formula.Solve());
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
            Array.ForEach(values, value => Time(value));
    }

    private static Circuit Of(string lines) => Circuit.Parse(lines.Replace('|', '\n'));

    private static Expr Gain(Circuit circuit) => circuit.Transfer("in", "out").Expression;

    private static double Time(Expr value)
    {
        var clock = Stopwatch.StartNew();
        _ = value.Condense().ToString();
        return clock.Elapsed.TotalMilliseconds;
    }

    private static int SymbolsIn(string formula) => Symbol().Matches(formula).Count(match => match.Value != "s");

    [GeneratedRegex(@"[A-Za-z]\w*")]
    private static partial Regex Symbol();
}
