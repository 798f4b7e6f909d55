namespace ElabSharp.Tests;

public class DiagnosisTests
{
    [Theory]
    [InlineData("V1 a b 5|R1 a b 1", "no ground", "a or b")]
    [InlineData("V1 1 0 5|R1 1 0 1|R2 x y 1", "Nodes x and y are floating", "R2")]
    [InlineData("V1 1 0 5|R1 1 0 1|E1 2 0 gate 0 2|R2 2 0 1", "Node gate is floating", "E1")]
    [InlineData("V1 1 0 5|V2 1 2 3|V3 2 0 2|R1 1 0 1", "V1, V2 and V3 form a loop of voltage sources")]
    [InlineData("V1 1 0 5|E1 1 0 2 0 3|R1 2 0 1", "V1 and E1 form a loop")]
    [InlineData("V1 1 0 5|R1 1 0 0", "V1 and R1", "R1 is zero")]
    [InlineData("V1 1 1 5|R1 1 0 1", "V1 has both its ends on node 1")]
    [InlineData("V1 1 0 5|L1 1 0 1m", "V1 and L1", "inductor is a short")]
    [InlineData("I1 0 1 1|I2 1 2 2|R1 2 0 1", "Node 1", "I1 and I2", "cutset")]
    [InlineData("I1 0 1 1|R1 1 2 1|C1 2 0 1u", "Nodes 1 and 2", "I1", "C1")]
    [InlineData("V1 1 0 5|O1 1 0 2|R1 2 0 1k", "O1 has no feedback")]
    [InlineData("V1 1 0 5|R1 1 2 1k|O1 0 2 3", "O1 has no feedback")]
    [InlineData("V1 1 0 5|R1 1 2 1k|C1 2 3 1u|O1 0 2 3", "O1 has no feedback at DC")]
    [InlineData("V1 1 0 5|R1 1 2 1k|R2 2 3 1k|O1 2 2 3", "Both inputs of op-amp O1")]
    [InlineData("V1 1 0 5|R1 1 2 1k|R2 2 0 -1k", "R1 and R2 cancel", "node 2")]
    [InlineData("V1 1 0 5|S1 1 2 closes=1|R1 2 3 1k", "Nodes 2 and 3", "S1")]
    [InlineData("V1 1 0 5|X1 1 0 2 0 gyrator r=0|R1 2 0 1", "X1", "divide by zero")]
    [InlineData("V1 1 0 5|R1 1 0 t", "R1", "time")]
    [InlineData("V1 1 0 5|E1 2 0 1 0 inf", "E1", "Limit")]
    public void A_circuit_with_no_solution_is_explained_with_names(string netlist, params string[] words) =>
        Refused(() => Netlist(netlist).Dc(), words);

    [Fact]
    public void A_resistor_of_zero_ohms_is_a_wire() => Assert.Equal(5, Netlist("V1 1 0 10|R1 1 2 0|R2 2 0 2").Dc().I("R1"));

    [Fact]
    public void An_integrator_in_a_loop_has_a_DC_state()
    {
        Assert.Equal(3, Netlist("V1 1 0 3|E1 2 0 1 2 100/s|R1 2 0 1").Dc().V(2));
        Assert.Equal(3, Netlist("V1 1 0 3|G1 0 2 1 2 100/s|R1 2 0 1").Dc().V(2));
    }

    [Fact]
    public void A_resonance_without_loss_is_named() =>
        Refused(() => Netlist("V1 1 0 AC 1|L1 1 2 1|C1 2 0 1").Phasor("1/(2*pi)").V(2), "L1 and C1", "resonates");

    [Theory]
    [InlineData("V1 1 0 1|R1 1 2 1k|R2 2 3 10k|O1 2 0 3", "only positive feedback")]
    [InlineData("V1 1 0 1|R1 1 2|C2 2 3|O1 2 0 3", "only positive feedback")]
    [InlineData("V1 1 0 1|O1 2 1 2", "only positive feedback")]
    [InlineData("V1 1 0 1|R1 1 2 1k|R2 2 3 9k|R3 4 0 1k|R4 4 3 1k|O1 4 2 3", "more positive than negative")]
    public void Positive_feedback_gets_a_warning_that_the_result_shows(string netlist, string words)
    {
        Assert.Contains(words, Assert.Single(Netlist(netlist).Warnings), StringComparison.Ordinal);
        Assert.Contains(words, Shown(Netlist(netlist).Analyze()), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("V1 1 0 1|R1 1 2 1k|R2 2 3 10k|O1 0 2 3")]
    [InlineData("V1 1 0 1|R1 1 2 1k|R2 2 3 1k|C1 2 4 2n|C2 3 0 1n|O1 3 4 4")]
    [InlineData("V1 1 0 1|R1 1 2 1k|R2 2 5 1k|O1 2 0 3|R3 3 4 1k|R4 4 5 1k|O2 0 4 5")] // Fed back to its + input, but through an inverter.
    public void Negative_feedback_gets_none(string netlist) => Assert.Empty(Netlist(netlist).Warnings);

    [Fact]
    public void Unknown_names_get_their_near_matches()
    {
        var circuit = Netlist("Vin input 0 AC 1|Rload input output 1k|C1 output 0");

        Refused(() => circuit.Evaluate().V("outptu"), "Did you mean output?");
        Refused(() => circuit.Evaluate().I("Rlaod"), "Did you mean Rload?");
        Refused(() => circuit.Transfer("inpt", "output"), "input");
        Refused(() => circuit.Transfer("input", "C1"), "I(C1)", "V(output,0)");
        Refused(() => circuit.With("C2", 1), "C1");
        Refused(() => circuit.Symbolic("Vim"), "Vin");
        Refused(() => circuit.Transfer("input", "output").Bode(), "C1 has no value");
        Refused(() => circuit.Analyze().V("output").ToDouble(), "C1, Rload, Vin and s");
    }
}
