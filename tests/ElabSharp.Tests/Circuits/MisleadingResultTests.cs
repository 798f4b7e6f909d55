namespace ElabSharp.Tests;

public class MisleadingResultTests
{
    [Fact]
    public void A_port_that_a_source_has_shorted_is_refused_by_every_analysis_of_ports()
    {
        var mirror = Netlist("Iref vdd g 100u|VDD vdd 0 3|M1 g g 0 lambda=0.05|M2 g out 0 lambda=0.05|Vo out 0 1.5");
        var model = mirror.HybridPi().Symbolic();

        Refused(() => model.Impedance("out", 0), "Vo", "wire");
        Refused(() => model.Thevenin("out", 0), "Vo", "wire");
        Refused(() => model.Ports(("out", 0)), "Vo", "wire");
        Close(200_000, mirror.Impedance("Vo").At(0), 1e-12);
        Assert.Equal(0, Netlist("R1 a 0 1|R2 a b 1").Short("R1").Impedance("a", 0).Expression);
    }

    [Fact]
    public void A_negative_L_or_C_is_pointed_out_for_as_long_as_it_is_one()
    {
        var circuit = Netlist(".param henries=1m|V1 a 0 AC 1|L1 a b {henries}|C1 b 0 1u");
        var slipped = circuit.With("henries", 2 * 10 ^ -3);

        Assert.Matches("L1.*negative.*\\^", Assert.Single(slipped.Warnings));
        Assert.Single(slipped.With("C1", "2u").Symbolic("C1").Warnings);
        Assert.Empty(slipped.With("L1", "2m").Warnings);
        Assert.DoesNotContain("^", Assert.Single(circuit.With("C1", "-1u").Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_voltage_of_an_element_is_that_across_it()
    {
        var circuit = Netlist("V1 1 0 3|R1 1 2 2|R2 2 0 1|D1 0 1|R3 R2 0 1");

        Assert.Equal(2, circuit.Dc().V("R1"));
        Assert.Equal(-3, circuit.Bias().V("D1"));
        Assert.Equal(0, circuit.Dc().V("R2"));
    }
}
