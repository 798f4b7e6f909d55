namespace ElabSharp.Tests;

public class NetworkFunctionTests
{
    private static readonly Circuit LowPass = Netlist("V1 in 0 DC 5 AC 2|R1 in out 1k|C1 out 0 1u");

    [Theory]
    [InlineData("in", "out", "1/(1 + s*R1*C1)")]
    [InlineData("V1", "V(in,OUT)", "s*R1*C1/(1 + s*R1*C1)")]
    [InlineData("v1", "I(C1)", "s*C1/(1 + s*R1*C1)")]
    [InlineData("I(R1)", "out", "1/(s*C1)")]
    [InlineData("I(V1)", "in", "-R1 - 1/(s*C1)")]
    [InlineData("out", "in", "1 + s*R1*C1")]
    public void Any_two_signals_have_a_ratio(string input, string output, string expected) =>
        Assert.Equal(E(expected), LowPass.Symbolic().Transfer(input, output).Expression);

    [Fact]
    public void The_driving_source_is_chosen_as_documented()
    {
        var two = Netlist("V1 1 0 AC 1|V2 4 0 AC 1|R1 1 2|R2 2 3|R3 3 4");

        Refused(() => two.Transfer(2, 3), "V1 and V2", "source:");
        Assert.Equal(E("R3/(R2 + R3)"), two.Transfer(2, 3, source: "V1").Expression);
        Assert.Equal(E("(R1 + R2)/R1"), two.Transfer(2, 3, source: "V2").Expression);
        Assert.Equal(E("R2/(R1 + R2)"), Netlist("R1 1 2|R2 2 0").Transfer(1, 2).Expression);
        Refused(() => two.Transfer(4, 3, source: "V1"), "V(4) stays zero");
    }

    [Fact]
    public void Impedances_are_those_of_the_textbook()
    {
        Assert.Equal(E("R1/(1 + s*R1*C1)"), LowPass.Symbolic().Impedance("out", 0).Expression);
        Assert.Equal(E("R1 + 1/(s*C1)"), LowPass.Symbolic().Impedance(0, "in").Expression);
        Assert.Equal(E("R1"), LowPass.Symbolic().Impedance("C1").Expression);
        Assert.Equal(E("2/3"), Netlist("R1 a b 1|R2 b c 1|R3 c a 1").Impedance("a", "b").Expression);
        Assert.Equal(E("Rpi + (beta + 1)*Re"), Netlist("Vb b 0 AC 1|Rpi b e|F1 e 0 Vb beta|Re e 0").Impedance("Vb").Expression);
        Refused(() => Netlist("V1 g 0 AC 1|G1 d 0 g 0|R1 d 0").Impedance("V1"), "infinite");
    }

    [Fact]
    public void Each_analysis_takes_its_own_part_of_a_source()
    {
        Assert.Equal(5, LowPass.Dc().V("out"));
        Assert.Equal(E("2000/(s + 1000)"), LowPass.Evaluate().V("out"));
        Assert.Equal(E("1 - j"), LowPass.Phasor("1000/(2*pi)").V("out"));
        Assert.Equal(E("1 + sqrt(3)*j"), Netlist("V1 1 0 AC 2 60|R1 1 0 4").Phasor(50).V(1));
        Assert.Equal(E("1/2"), Netlist("V1 1 0 AC 2 60|R1 1 0 4").Phasor(50).Power("R1"));
        Assert.Contains("different kinds", Shown(Netlist("V1 1 0 AC 1|V2 2 0 DC 1|R1 1 2").Evaluate()), StringComparison.Ordinal);
    }

    [Fact]
    public void An_isolated_secondary_has_its_own_voltages_but_none_from_ground()
    {
        var circuit = Netlist("V1 1 0 DC 33 AC 1|R1 1 2 1|X1 2 0 3 4 transformer n=2|R2 3 4 8");
        var coils = Netlist("V1 1 0 AC 1|L1 1 0 1|L2 a b 4|K1 L1 L2 1|R1 a b");

        Assert.Equal(33, circuit.Impedance("V1").Expression);
        Assert.Equal(32, circuit.Dc().Power("R2"));
        Assert.Contains("V(3,4) = 16 V", Shown(circuit.Dc()), StringComparison.Ordinal);
        Assert.Equal(2, coils.Transfer(1, "V(a,b)").Expression);
        Assert.Equal(E("exp(-t/2)"), Netlist("V1 1 0 u(t)|R1 1 2 1|L1 2 0 1|L2 a b 4|K1 L1 L2 1|R2 a b 4").Transient().V("a", "b"));
        Refused(() => circuit.Dc().V(4), "Node 4 is floating", "V(3, 4)");
        Refused(() => circuit.Add("E1 5 0 3 0 1").Dc(), "floating");
    }

    [Fact]
    public void A_lone_source_drives_a_ratio_of_currents() =>
        Assert.Equal(1, Netlist("V1 1 0|R1 1 2|R2 2 0").Transfer("I(R2)", "I(R1)").Expression);

    [Fact]
    public void A_phasor_at_any_angle_has_a_plain_magnitude_phase_and_power()
    {
        var phasors = Netlist("V1 1 0 AC 10 20|R1 1 0 5").Phasor(50);

        Assert.Equal("10 pi/9 10", $"{phasors.V(1).Magnitude} {phasors.V(1).Phase} {phasors.Power("R1")}");
    }

    [Fact]
    public void What_would_mislead_is_refused_or_warned_of()
    {
        Refused(() => LowPass.Evaluate().Power("R1"), "not a power");
        Refused(() => LowPass.Transfer("in", "out").Subs("R1", 5), "With(\"R1\"");
        Refused(() => LowPass.Symbolic().Transfer("in", "out").Subs("R9", 5), "no symbol 'R9'");
        Refused(() => LowPass.Symbolic().Transfer("in", "out").Subs("R1", "4.7K"), "times a symbol K");
        Refused(() => E("R1^2").Diff("r1"), "Did you mean R1?");
        Refused(() => E("1/(s - 1)").Routh(), "numerator");
        Refused(() => Netlist("L1 1 0|L2 2 0|K1 L1 L2 1").With("K1", 2), "between −1 and 1");
        Refused(() => LowPass.With("V1", "AC 1"), "not one value");
        Refused(() => Netlist("V1 1 0 AC 1/s|R1 1 0 1").ToNetlist(Dialect.Spice), "holds s");
        Assert.Contains("R1 is negative", Assert.Single(LowPass.With("R1", -3).Symbolic().Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_tie_survives_Symbolic_and_follows_its_element()
    {
        var divider = Netlist("V1 1 0 3|R1 1 2 1k|R2 2 0 5k").With("R2", "2*R1");

        Assert.Equal(2000, divider["R2"].Value);
        Assert.Equal(14, divider.With("R1", 7)["r2"].Value);
        Assert.Equal(E("V1/(3*R1)"), divider.Analyze().I("R2"));
        Assert.Equal(E("3/(1000 + R2)"), divider.Symbolic("R2").Dc().I("R2"));
        Refused(() => divider.With("R1", "R2"), "defined by one another");
    }

    [Fact]
    public void A_symbol_can_be_set_and_set_again()
    {
        var circuit = Netlist("V1 1 0 1|R1 1 2 R|R2 2 0 2R").With("R", "1k");

        Assert.Equal(E("1/3000"), circuit.Dc().I("R1"));
        Assert.Equal(E("1/6"), circuit.With("R", 2).Dc().I("R1"));
        Assert.Equal(E("1/(3*R)"), circuit.Symbolic("R").Dc().I("R1"));
    }

    [Fact]
    public void The_design_point_gives_numbers_to_a_symbolic_result()
    {
        var gain = LowPass.Symbolic().Transfer("in", "out");

        Close(1 / new System.Numerics.Complex(1, 2 * Math.PI), gain.At(1000), 1e-15);
        Close(1 / new System.Numerics.Complex(1, 4 * Math.PI), gain.Subs("R1", "2k").At(1000), 1e-15);
        Assert.Equal([E("-1/(R1*C1)")], gain.Poles);
        Assert.Equal([-1000], gain.PoleZeroMap().Traces[0].X);
        Refused(() => TransferFunction.Parse("1/s").At(0), "pole at 0 Hz");
    }

    [Fact]
    public void A_sharp_resonance_is_sampled_at_its_peak()
    {
        // Q = √(L/C)/R = 100,000, so the peak is 100 dB.
        var bode = Netlist("V1 1 0 AC 1|R1 1 2 1m|L1 2 3 10m|C1 3 0 1u").Transfer(1, 3).Bode();

        Assert.Equal(100, bode.Traces[0].Y.Max(), 1e-6);
        Assert.Equal(0, bode.Traces[1].Y[0], 0.01);
        Assert.Equal(-180, bode.Traces[1].Y[^1], 0.01);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(600)]
    public void The_Bode_plot_of_a_ladder_matches_its_closed_form_with_the_phase_unwrapped(int sections)
    {
        var bode = Ladders.Rc(sections, "1k", "1n").Transfer("in", "out").Bode();
        var poles = Enumerable.Range(0, sections).Select(k =>
            4e6 * Math.Pow(Math.Sin(((2 * k) + 1) * Math.PI / ((4 * sections) + 2)), 2) / (2 * Math.PI)).ToList();

        Assert.All(bode.Traces[0].X.Index(), point =>
        {
            Assert.Equal(poles.Sum(pole => -20 * Math.Log10(double.Hypot(1, point.Item / pole))), bode.Traces[0].Y[point.Index], 1e-8);
            Assert.Equal(poles.Sum(pole => -double.RadiansToDegrees(Math.Atan(point.Item / pole))), bode.Traces[1].Y[point.Index], 1e-8);
        });
        Assert.InRange(bode.Traces[0].X[0], poles[0] / 1000, poles[0] / 5);
        Assert.True(bode.Traces[1].Y[^1] < -720);
    }
}
