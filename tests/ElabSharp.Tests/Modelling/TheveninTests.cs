namespace ElabSharp.Tests;

public class TheveninTests
{
    [Fact]
    public void A_load_sees_the_same_voltage_from_the_circuit_and_from_both_equivalents()
    {
        var both = 0;
        foreach (var circuit in RandomCircuits.Linear(200, "RRRRLCVIEGF").Select(inside => inside.Add("RL 2 1")))
        {
            var (volts, thevenin) = (circuit.Evaluate().V(2, 1), circuit.Thevenin("RL"));
            Assert.Equal(volts, Circuit.Parse(thevenin.Circuit.ToNetlist()).Evaluate().V(2));
            if (thevenin.Impedance == 0)
                Refused(() => circuit.Norton("RL"), "Thevenin(\"RL\")");
            else
                Assert.Equal(volts, Circuit.Parse(circuit.Norton("RL").Circuit.ToNetlist()).Evaluate().V(1));
            both += thevenin.Impedance == 0 ? 0 : 1;
        }
        Assert.InRange(both, 100, 199);
    }

    [Fact]
    public void Where_one_does_not_exist_the_message_points_to_the_other()
    {
        var amplifier = Netlist("V1 in 0 1|R1 in n 1k|R2 n out 5k|O1 0 n out");
        Assert.Equal((-5, 0), (amplifier.Thevenin("out", 0).Voltage, amplifier.Thevenin("out", 0).Impedance));
        Refused(() => amplifier.Norton("out", 0), "no Norton", "Thevenin(\"out\", 0)");

        var source = Netlist("I1 0 1 2|R1 1 2 5|RL 2 0");
        Refused(() => source.Thevenin("RL"), "no Thevenin", "Norton(\"RL\")");
        Assert.Equal(2, source.Norton("RL").Current);
        Assert.Equal(E("inf"), source.Norton("RL").Impedance);
        Assert.Equal(E("2*RL"), source.Norton("RL").Circuit.Dc().V(1));
    }

    [Fact]
    public void Mistakes_are_explained()
    {
        var circuit = Netlist("V1 1 0 1|R1 1 out 1|R2 out 0 1");
        Refused(() => circuit.Thevenin("out"), "is a node");
        Refused(() => circuit.Thevenin(1, 1), "same node");
        Refused(() => circuit.Add("V2 1 0 2").Thevenin("out", 0), "V1 and V2", "loop");
        Refused(() => circuit.Add("Q1 out 1 0").Thevenin("out", 0), "Q1", "HybridPi");
    }

    [Fact]
    public void A_port_may_float()
    {
        var secondary = Netlist("V1 1 0 AC 10|R1 1 2 8|X1 2 0 a b transformer n=2").Thevenin("a", "b");
        Assert.Equal((5, 2), (secondary.Voltage, secondary.Impedance));
        Assert.Equal(3, Netlist("V1 a b 6|R1 a c 2|R2 c b 2").Norton("c", "b").Current);
    }

    [Fact]
    public void At_a_frequency_the_values_are_phasors()
    {
        var circuit = Netlist("V1 1 0 AC 10 90|R1 1 2 1k|C1 2 0 1u|L1 2 0 1");
        var equivalent = circuit.Thevenin("L1", hz: "1000/(2*pi)");

        Assert.Equal((E("5 + 5j"), E("500 - 500j")), (equivalent.Voltage, equivalent.Impedance));
        Assert.Equal(circuit.Phasor(50).V(2), Circuit.Parse(circuit.Norton("L1", hz: 50).Circuit.ToNetlist()).Phasor(50).V(1));
        Refused(() => circuit.Open("R1").Thevenin(2, 0, hz: "1000/(2*pi)"), "no Thevenin");
    }

    [Theory]
    [InlineData("6")]
    [InlineData("6*u(t)")]
    [InlineData("AC 6")]
    public void The_equivalent_answers_each_analysis_as_the_circuit_does(string source)
    {
        var circuit = Netlist($"V1 1 0 {source}|R1 1 2 1|C1 2 0 1|RL 2 0 2");
        var (thevenin, norton) = (circuit.Thevenin("RL").Circuit, circuit.Norton("RL").Circuit);

        Assert.All(new Func<Circuit, Solution>[] { c => c.Dc(), c => c.Phasor(1), c => c.Transient() }, analysis =>
            Assert.Equal((analysis(circuit).V(2), analysis(circuit).V(2)), (analysis(thevenin).V(2), analysis(norton).V(1))));
    }

    [Fact]
    public void The_equivalent_keeps_the_design_point_and_may_feed_a_diode()
    {
        var circuit = Netlist("V1 1 0 10|R1 1 2 1k|R2 2 0 1k|RL 2 0 500").Symbolic();
        Close(0.5, Circuit.Parse(circuit.Thevenin("RL").Circuit.ToNetlist()).Transfer(1, 2).At(0), 1e-12);
        Assert.Equal(E("V1*R2/(R1 + R2)"), circuit.Thevenin("RL").Circuit["Vth"].Value);
        Assert.Equal(E("4.3/500"), Netlist("V1 1 0 10|R1 1 2 1k|R2 2 0 1k|D1 2 0").Thevenin("D1").Circuit.Bias()["D1"].Id);
    }
}
