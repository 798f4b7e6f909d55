namespace ElabSharp.Tests;

public class EditTests
{
    private static readonly Circuit Divider = Netlist("V1 in 0 12|R1 in mid 1k|R2 mid out 2k|R3 out 0 3k");

    [Fact]
    public void An_element_goes_in_series_at_the_second_node()
    {
        var longer = Divider.InsertInSeries("R1", "L1", "10m IC=2");

        Assert.Equal("R1 in 1 1k", longer["R1"].ToString());
        Assert.Equal("L1 1 mid 10m IC=2", longer["L1"].ToString());
        Assert.Equal(E("12/7000"), Divider.InsertInSeries("R1", "Rx", 1000).Dc().I("Rx"));
        Assert.Equal(E("Rx"), Divider.InsertInSeries("V1", "Rx")["Rx"].Value);
        Assert.Equal(E("2*R1"), Divider.InsertInSeries("R1", "Rx", "2*R1").Symbolic()["Rx"].Value);
    }

    [Fact]
    public void A_new_device_may_use_a_model_of_the_circuit()
    {
        var one = Netlist(".param sat=1n|I1 0 a 1m|D1 a 0 fast|.model fast D(IS={sat})");
        var two = one.Add("D2 a 0 FAST").With("sat", "2n").Bias();

        Close(0.0005, two["D2"].Id.ToDouble(), 1e-9);
        Refused(() => one.Add("D2 a 0 fast\n.model fast D(IS=5n)"), "another model named fast");
    }

    [Fact]
    public void Mistakes_are_explained()
    {
        Refused(() => Divider.InsertInSeries("R9", "L1", "1"), "R9");
        Refused(() => Divider.InsertInSeries("R1", "R2", "1"), "R2", "already");
        Refused(() => Divider.InsertInSeries("R1", "L1 10m"), "apart");
        Refused(() => Divider.AddOntoWire("Rx mid out 1", "R1"), "new node");
        Refused(() => Divider.AddOntoWire("Rx mid x 1", "R3"), "R3 is not on node mid", "R1 and R2");
        Refused(() => Divider.Add("Q1 mid out 0").Short("Q1"), "NPN transistor", "Open");
        Refused(() => Divider.Simplify(keep: "outt"), "Did you mean out");
    }

    [Fact]
    public void A_merged_node_still_answers_to_its_name()
    {
        var shorted = Divider.Short("R2");

        Assert.Equal(["0", "in", "mid"], shorted.Nodes.Select(node => node.Name));
        Assert.Equal(9, shorted.Dc().V("out"));
        Assert.Equal(E("3/4"), shorted.With("V1", 1).Transfer("in", "out").Expression);
        Assert.Equal("R4 mid 0 1", shorted.Add("R4 out 0 1")["R4"].ToString());
        Assert.Equal(0, shorted.Short("R3").Dc().V("out"));
        Refused(() => shorted.Clean().Dc().V("out"), "no node");
    }

    [Fact]
    public void An_edit_that_shorts_a_voltage_source_says_so()
    {
        Refused(() => Divider.Short("R1").Short("R2").Short("R3"), "Shorting R3", "voltage source V1");
        Refused(() => Divider.Add("V2 mid 0 5").Short("R1"), "V1 and V2", "loop");
        Refused(() => Divider.Add("L1 in 0 1").DcEquivalent(), "V1", "inductors");
        Refused(() => Netlist("V1 1 0 1|R1 1 2 1|R2 2 3 1|R3 3 0 1|O1 0 2 3").Short("R3"), "op-amp O1");
    }

    [Fact]
    public void A_control_that_is_shorted_or_opened_goes_on_controlling()
    {
        var circuit = Netlist("V1 1 0 6|R1 1 2 1|R2 2 0 2|F1 0 3 R1 10|R3 3 0 1");

        Assert.Equal(30, Circuit.Parse(circuit.Short("R1").ToNetlist()).Dc().V(3));
        Assert.Equal(0, Circuit.Parse(circuit.Open("R1").ToNetlist()).Dc().V(3));
        Assert.Equal(0, circuit.Open("R2").Open("R1").Dc().V(3));
        var sensing = Netlist("V1 1 0 AC 1|R1 1 2 2|Vm 2 0 0|H1 3 0 Vm 4|R2 3 0 1");
        Assert.Equal(2, sensing.AcEquivalent().Evaluate().V(3));
    }

    [Fact]
    public void Ties_and_the_design_point_outlive_an_element()
    {
        var tied = Divider.With("R3", "2*R2");

        Assert.Equal(4000, tied.Short("R2")["R3"].Value);
        Assert.Equal(10, tied.Short("R2").With("R2", 5)["R3"].Value);
        Assert.Equal(7000, tied.Simplify().With("R2", 2000)["R_eq1"].Value);
        Assert.Equal(1003, tied.Simplify().With("R2", 1)["R_eq1"].Value);

        var merged = Circuit.Parse(tied.Symbolic().Simplify(keep: "mid").ToNetlist());
        Assert.Equal(E("3*R2"), merged["R_eq1"].Value);
        Close(6.0 / 7, merged.Transfer("in", "mid").At(0), 1e-12);
        Assert.Equal(E("r + 1"), Netlist(".param r=5|V1 1 0 1|R1 1 2 {r}|R2 2 0 1").Symbolic("r").Simplify()["R_eq1"].Value);
    }

    [Fact]
    public void Initial_voltages_follow_their_nodes()
    {
        var circuit = Netlist("V1 a 0 1|R1 a b 1|R2 b c 1|C1 c 0 1|.ic V(c)=2|.nodeset V(b)=1");

        Assert.Contains(".ic V(b)=2", circuit.Short("R2").ToNetlist(), StringComparison.Ordinal);
        Assert.Contains(".ic V(3)=2\n.nodeset V(2)=1", circuit.Clean().ToNetlist(), StringComparison.Ordinal);
        Assert.DoesNotContain(".nodeset", circuit.Simplify(generic: true).ToNetlist(), StringComparison.Ordinal);
        Assert.Contains(".ic of node c", Assert.Single(circuit.Short("C1").Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Trim_drops_only_what_does_not_matter()
    {
        var untidy = Divider.Add(
            "Ra out x 1\nRb x y 1\nRc y out 1\nVd mid z 3\nRe z w 1\nRf p q 1\nCg out out 1\nRh mid g 1\nE1 o 0 g 0 2");

        Assert.Equal(["V1", "R1", "R2", "R3", "Rh", "E1"], untidy.Trim().Elements.Select(element => element.Name));
        Assert.Equal(7, untidy.Trim(keep: "w").Dc().V("w"));
    }

    [Fact]
    public void Coupled_inductors_are_kept_or_uncoupled()
    {
        var coupled = Netlist("V1 1 0 AC 1|R1 1 2 1|L0 2 3 1|L1 3 0 1|L2 4 0 4|L3 4 0 1|K1 L1 L2 0.5");

        Assert.Equal(coupled.ToString(), coupled.Simplify().ToString());
        Assert.Equal(E("1/(1 + 2s)"), coupled.Open("L2").Evaluate().I("R1"));
    }

    [Fact]
    public void The_DC_equivalent_has_the_DC_solution()
    {
        var circuit = Netlist(
            "V1 1 0 DC 6 AC 1|R1 1 2 1|L1 2 3 1|Z1 3 4 2+s|Z2 4 0 1/s|R2 4 0 3|S1 4 0 closes=0|C1 4 5 1|R5 5 6 1|C2 6 0 1");

        Assert.Equal("V1 1 0 DC 6\nR1 1 2 1\nZ1 2 4 2\nR2 4 0 3", circuit.DcEquivalent().ToString());
        Assert.Equal(E("6*R2/(R1 + R2 + 2)"), circuit.Symbolic().DcEquivalent().Evaluate().V(4));
        Assert.Equal("V1 1 0 SIN(0 1 50)", Netlist("V1 1 0 SIN(5 1 50)|R1 1 0 1").AcEquivalent()["V1"].ToString());
        Assert.Equal("V1 1 0 AC 1", circuit.AcEquivalent()["V1"].ToString());
    }
}
