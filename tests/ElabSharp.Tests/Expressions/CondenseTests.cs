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

        Expr Part(TheveninEquivalent equivalent) =>
            ask.EndsWith("Voltage", StringComparison.Ordinal) ? equivalent.Voltage : equivalent.Impedance;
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
    public void Nine_in_ten_of_the_derived_cases_are_about_as_short_as_their_derivations()
    {
        var cases = Cases("derived-forms.json");
        List<string> tooLong = [];
        foreach (var item in cases)
        {
            var derived = (string)item!["textbook"]!;

            var text = Answer((string)item["netlist"]!, (string)item["ask"]!).Condense().ToString();

            Assert.Equal(E(derived), E(text));
            if (SymbolsIn(text) > 1.25 * SymbolsIn(derived))
                tooLong.Add($"{item["name"]}: {text}");
        }
        Assert.True(cases.Count >= 30 && tooLong.Count <= cases.Count / 10, string.Join('\n', tooLong));
    }

    [Theory]
    [InlineData("(R1*R2 + R1*R3 + R2*R3)/(R1 + R2)", "R3 + (R1 || R2)")]
    [InlineData("1/(1 + R1/R2)", "R2/(R1 + R2)")]
    [InlineData("(R1 + R2)/R1", "1 + R2/R1")]
    [InlineData("V1*(R2*R3 - R1*R4)/((R1 + R2)*(R3 + R4))", "V1*(R2/(R1 + R2) - R4/(R3 + R4))")]
    [InlineData("R2/(R1 + R2 + s*C1*R1*R2)", "R2/(R1 + R2)*1/(1 + s*C1*(R1 || R2))")]
    [InlineData("R1/(R1 + s*L1)", "1/(1 + s*L1/R1)")]
    [InlineData("C1*C2/(C1 + C2)", "C1*C2/(C1 + C2)")]
    [InlineData("A/(1 + A*B)", "A/(1 + A*B)")]
    [InlineData("a*b/(a + b)", "(a || b)")]
    [InlineData("V1*R2/(R1 + R2)*(1 - exp(-t*(R1 + R2)/(C1*R1*R2)))", "V1*R2/(R1 + R2)*(1 - exp(-t/(C1*(R1 || R2))))")]
    [InlineData("R2/(R1 + R2 + j*omega*C1*R1*R2)", "R2/(R1 + R2)*1/(1 + j*omega*C1*(R1 || R2))")]
    [InlineData("R1 + 2*pi*f*j*L1 - j/(2*pi*f*C1)", "R1 + j*2*pi*f*L1 + 1/(j*2*pi*f*C1)")]
    [InlineData("1/(1 - w^2*L1*C1 + j*w*R1*C1)", "1/(1 + j*w*C1*R1 + (j*w)^2*C1*L1)")]
    [InlineData("3/4", "3/4")]
    public void The_form_is_the_books(string value, string expected) => Assert.Equal(expected, E(value).Condense().ToString());

    [Theory]
    [InlineData("R", 16)]
    [InlineData("RLC", 9)]
    public void A_series_parallel_network_has_each_symbol_once(string kinds, int mostElements)
    {
        foreach (var seed in Enumerable.Range(0, 60))
        {
            var random = new Random(seed);
            var count = random.Next(3, mostElements + 1);
            var (lines, nodes) = (new List<string>(), 1);
            Wire(1, 0, count);

            var impedance = Circuit.Parse(string.Join('\n', lines)).Impedance(1, 0).Expression;
            var text = impedance.Condense().ToString();

            Assert.Equal(impedance, E(text));

            // One resistor beside one capacitor or inductor is written with its corner, as R/(1 + s*C*R).
            var hasOneCorner = lines.Exists(line => line[0] != 'R') && text.Contains("1 + s*");
            Assert.True(SymbolsIn(text) == count || hasOneCorner, $"Seed {seed}: {text}");

            void Wire(int from, int to, int elements)
            {
                if (elements == 1)
                {
                    lines.Add($"{kinds[random.Next(kinds.Length)]}{lines.Count + 1} {from} {to}");
                    return;
                }
                var first = random.Next(1, elements);
                var middle = random.Next(2) == 0 ? ++nodes : -1;
                Wire(from, middle < 0 ? to : middle, first);
                Wire(middle < 0 ? from : middle, to, elements - first);
            }
        }
    }

    [Fact]
    public void The_condensed_text_of_a_random_circuit_reads_back_as_its_value()
    {
        var shortened = 0;
        foreach (var random in RandomCircuit.Solvable(80, mostNodes: 4))
        {
            var solution = random.Circuit.Symbolic().Evaluate();
            foreach (var value in new[] { solution.V(1), solution.I(random.Parts[^1].Name) })
            {
                var text = value.Condense().ToString();

                Assert.Equal(value, E(text));
                shortened += SymbolsIn(text) < SymbolsIn(value.ToString()) ? 1 : 0;
            }
        }
        Assert.True(shortened > 40, $"Only {shortened} were shortened.");
    }

    [Fact]
    public void A_transfer_function_keeps_its_name_its_design_point_and_its_circuit()
    {
        var transfer = Netlist("V1 in 0 AC 1|R1 in out 1k|R2 out 0 3k|C1 out 0 1u").Symbolic().Transfer("in", "out");

        var condensed = transfer.Condense();

        Assert.Equal(transfer, condensed);
        Assert.Equal(0.75, condensed.At(0).Real, 12);
        Assert.Equal(transfer.Sensitivity("R1"), condensed.Sensitivity("R1"));
        Assert.Equal(@"\frac{R_2}{R_1 + R_2} \cdot \frac{1}{1 + s C_1 \left(R_1 \parallel R_2\right)}", condensed.ToLatex());
    }

    [Fact]
    public void What_is_worked_out_from_a_condensed_value_has_its_own_form()
    {
        var condensed = E("R3 + R1||R2").Condense();

        Assert.Equal("R1*R2/(R1 + R2)", condensed.Subs("R3", 0).ToString());
        Assert.Equal("R1 + R2", condensed.Denominator.ToString());
        Assert.DoesNotContain("||", condensed.Expand().ToString());
        Assert.DoesNotContain("||", condensed.Export(Language.Python));
    }

    [Fact]
    public void A_formula_too_large_to_condense_keeps_its_form()
    {
        var sections = Enumerable.Range(1, 14).Select(i => $"R{i} {i} {i + 1}|C{i} {i + 1} 0");
        var huge = Netlist(string.Join('|', sections) + "|V1 1 0 AC 1").Transfer(1, 15).Expression;

        Assert.Same(huge, huge.Condense());
    }

    [GeneratedRegex(@"[A-Za-z]\w*")]
    private static partial Regex SymbolPattern();

    [GeneratedRegex(@"\.(V|Transfer|Impedance|Thevenin|Norton)\(([^)]*)\)")]
    private static partial Regex CallPattern();
}
