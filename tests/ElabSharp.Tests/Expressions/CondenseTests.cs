using System.Text.RegularExpressions;

namespace ElabSharp.Tests;

public partial class CondenseTests
{
    public static TheoryData<string> BookCases => [.. Cases("textbook-forms.json").Select(item => (string)item!["name"]!)];

    /// <summary>How often a symbol is written, leaving out s.</summary>
    public static int SymbolsIn(string formula) => SymbolPattern().Matches(formula).Count(match => match.Value != "s");

    /// <summary>Runs the calls that a case asks for, such as c.HybridPi().Symbolic().Transfer("in", "out").Expression.</summary>
    public static Expr Answer(string netlist, string ask)
    {
        var circuit = Circuit.Parse(netlist);
        if (ask.Contains("HybridPi"))
            circuit = circuit.HybridPi(midBand: ask.Contains("midBand")).Symbolic();

        var call = CallPattern().Match(ask);
        var names = call.Groups[2].Value.Split(',').Select(name => name.Trim(' ', '"')).ToArray();
        return (call.Groups[1].Value, names) switch
        {
            ("V", [var node]) => circuit.Evaluate().V(node),
            ("Transfer", [var input, var output]) => circuit.Transfer(input, output).Expression,
            ("Impedance", [var source]) => circuit.Impedance(source).Expression,
            ("Impedance", [var plus, var minus]) => circuit.Impedance(plus, minus).Expression,
            ("Norton", [var load]) => circuit.Norton(load).Current,
            (_, [var load]) => Part(circuit.Thevenin(load)),
            _ => Part(circuit.Thevenin(names[0], names[1])),
        };

        Expr Part(TheveninEquivalent equivalent) => ask.EndsWith("Voltage", StringComparison.Ordinal) ? equivalent.Voltage : equivalent.Impedance;
    }

    [Theory]
    [MemberData(nameof(BookCases))]
    public void A_book_case_is_exact_and_about_as_short_as_the_book(string name)
    {
        var item = Case("textbook-forms.json", name);

        var text = Answer((string)item["netlist"]!, (string)item["ask"]!).Condense().ToString();

        Assert.Equal(E((string)item["textbook"]!), E(text));
        Assert.True(SymbolsIn(text) <= 1.25 * (int)item["symbols"]!, text);
    }

    [Fact]
    public void Dump()
    {
        var lines = new List<string>();
        foreach (var item in Cases("textbook-forms.json").Concat(Cases("derived-forms.json")))
        {
            var value = Answer((string)item!["netlist"]!, (string)item["ask"]!);
            value.Condense();
            var watch = System.Diagnostics.Stopwatch.StartNew();
            var text = value.Condense().ToString();
            var ms = watch.Elapsed.TotalMilliseconds;
            var book = (string)item["textbook"]!;
            lines.Add($"{(E(book) == E(text) ? "" : "WRONG ")}{(SymbolsIn(text) > 1.25 * SymbolsIn(book) ? "LONG " : "")}{item["name"]} {SymbolsIn(text)}/{SymbolsIn(book)} {ms:0}ms  {text}");
        }
        File.WriteAllLines("/tmp/dump.txt", lines);
    }

    [GeneratedRegex(@"[A-Za-z]\w*")]
    private static partial Regex SymbolPattern();

    [GeneratedRegex(@"\.(V|Transfer|Impedance|Thevenin|Norton)\(([^)]*)\)")]
    private static partial Regex CallPattern();
}
