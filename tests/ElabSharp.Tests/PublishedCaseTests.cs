using System.Text.Json.Nodes;

namespace ElabSharp.Tests;

public class PublishedCaseTests
{
    public static TheoryData<string> Names => [.. Cases("solutions.json").Select(item => (string)item!["name"]!)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_voltage_current_and_transfer_function_comes_out_in_lowest_terms(string name)
    {
        var item = Case("solutions.json", name);
        var circuit = Circuit.Parse((string)item["netlist"]!);

        foreach (var (key, subject) in new[] { ("symbolic", circuit.Symbolic()), ("evaluated", circuit) })
        {
            var solution = subject.Evaluate();
            foreach (var (node, expected) in item[key]!["voltages"]!.AsObject())
                Same(expected, solution.V(node));
            foreach (var (element, expected) in item[key]!["currents"]!.AsObject())
                Same(expected, solution.I(element));
            if (item["transfer"] is { } transfer)
                Same(transfer[key], subject.Transfer((string)transfer["in"]!, (string)transfer["out"]!).Expression);
        }
    }

    [Theory]
    [InlineData("zero-volt-source-as-ammeter")]
    [InlineData("control-current-sensed-two-ways")]
    [InlineData("source-current-signs")]
    public void The_DC_pitfalls_are_avoided(string name)
    {
        var item = Case("pitfalls.json", name);
        var dc = Circuit.Parse((string)item["netlist"]!).Dc();

        foreach (var check in item["checks"]!.AsArray())
        {
            var ask = ((string)check!["ask"]!)["c.Dc().".Length..];
            var arguments = ask[2..^1].Replace("\"", "", StringComparison.Ordinal).Split(',');
            Same(check["expect"], ask[0] == 'I' ? dc.I(arguments[0]) : dc.V(arguments[0], arguments.ElementAtOrDefault(1) ?? "0"));
        }
    }

    [Fact]
    public void The_pitfalls_of_network_functions_are_avoided()
    {
        var twoSources = Pitfall("transfer-with-source-in-place");
        Assert.Equal(E("R2/(R1 + R2 + L1*s)"), twoSources.Transfer("V1", 3).Expression);
        Assert.Equal(E("R2/(R1 + R2 + L1*s)"), twoSources.Transfer(1, 3).Expression);
        Assert.Equal(E("(R1 + L1*s)/(R1 + R2 + L1*s)"), twoSources.Transfer("V2", 3).Expression);
        Assert.Equal(E("R1*R2/(R1 + R2 - H1)"), Pitfall("thevenin-with-controlled-source").Impedance(2, 0).Expression);

        var capacitors = Pitfall("node-between-series-capacitors");
        Refused(() => capacitors.Dc(), "mid", "C1 and C2");
        Assert.Equal(E("C1*V1/(C1 + C2 + C1*C2*R1*s)"), capacitors.Analyze().V("mid"));
        Refused(() => Pitfall("missing-ground").Analyze(), "ground");
    }

    private static Circuit Pitfall(string name) => Circuit.Parse((string)Case("pitfalls.json", name)["netlist"]!);

    // The cases are written in lowest terms, so the text on each side of their fraction bar is the numerator or denominator.
    private static void Same(JsonNode? expected, Expr actual)
    {
        var sides = ((string)expected!).Split('/');
        Assert.Equal(E((string)expected!), actual);
        Assert.Contains(actual.Numerator, new[] { E(sides[0]), -E(sides[0]) });
        Assert.Equal(actual, E(actual.ToString()));
    }
}
