namespace ElabSharp.Tests;

/// <summary>Noise against the laws of physics and the textbook's formulas.</summary>
public class NoiseTests
{
    private const double Boltzmann = 1.380649e-23, Charge = 1.602176634e-19, KT = Boltzmann * 300.15;

    private const string LowPass = "Vs in 0 AC 1|R1 in out|C1 out 0";
    private const string Stage = "VCC vcc 0 10|Vs in 0 DC 1.7 AC 1|RB in b 100k|RC vcc out 3k|Q1 b out 0 100 va=50";

    private const string Modelled = "VCC vcc 0 12|Vs in 0 AC 1|Rs in a 600|C1 a b 10u|R1 vcc b 47k|R2 b 0 10k|RC vcc out 4.7k|RE e 0 1k|" +
        "CE e 0 100u|CL out 0 20p|Q1 out b e qn temp=60|.model qn NPN(IS=2f BF=180 VAF=90 RB=120 RE=1.5 CJE=4p CJC=2p TF=0.4n KF=3f)";

    [Fact]
    public void A_passive_network_has_4kT_times_the_real_part_of_its_impedance()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new RandomCircuit(seed, mostNodes: 4, kinds: "RCLZ");
            var passive = random.Parts.Where(part => part.Kind is not ('V' or 'I')).Select(part => part.Name).ToHashSet();
            var circuit = random.Circuit.WithElements(random.Circuit.Elements.Where(element => passive.Contains(element.Name)));
            var impedance = circuit.Impedance(1, 0);
            var noise = circuit.Add("Itest 0 1 AC 1").Noise("Itest", 1);
            var inSymbols = circuit.Add("Itest 0 1 AC 1").Symbolic("R1").Noise("Itest", 1);

            Close(4 * KT * impedance.At(0.03).Real, Math.Pow(noise.OutputAt(0.03), 2), 1e-9);
            Close(4 * KT * impedance.At(0.03).Real, AtDesign(inSymbols.OutputDensity.Subs("f", 0.03)), 1e-9);
        }
    }

    // In equilibrium each capacitor and inductor holds kT/2, whatever the resistors.
    [Theory]
    [InlineData("Vs in 0 AC 1|R1 in a|C1 a 0|R2 a out|C2 out 0", "out", "k_B*T/C2")]
    [InlineData("Vs in 0 AC 1|R1 in a|L1 a out|C1 out 0|R2 out 0", "out", "k_B*T/C1")]
    [InlineData("Vs in 0 AC 1|R1 in a|L1 a out|C1 out 0", "I(L1)", "k_B*T/L1")]
    [InlineData("Vs in 0 AC 1|R1 in a|L1 a 0", "I(R1)", "k_B*T/L1")]
    [InlineData("Vs in 0 AC 1|R1 in a|C1 a 0|L1 a b|C2 b 0|L2 b out|C3 out 0|R2 out 0", "b", "k_B*T/C2")]
    [InlineData("Vs in 0 AC 1|Z1 in out {R+s*L}|C1 out 0", "out", "k_B*T/C1")]
    [InlineData("Vs in 0 AC 1|Z1 in out {R/(1+s*R*C)}|C1 out 0", "out", "k_B*T/(C+C1)")]
    public void The_total_noise_obeys_equipartition(string lines, string output, string meanSquare) =>
        Assert.Equal(E(meanSquare), Netlist(lines).Noise("Vs", output).OutputRms().Pow(2));

    [Theory]
    [InlineData("R1 in out 1k|C1 out 0 1p", 1e-12)]
    [InlineData("R1 in out 1g|C1 out 0 1", 1)]
    [InlineData("R1 in a 1m|L1 a out 1|C1 out 0 1n", 1e-9)]
    public void The_total_in_numbers_finds_any_corner_and_any_resonance(string lines, double farads) =>
        Close(Math.Sqrt(KT / farads), Netlist("Vs in 0 AC 1|" + lines).Noise("Vs", "out").OutputRms().ToDouble(), 1e-5);

    [Fact]
    public void A_band_has_a_closed_form_where_the_poles_are_real()
    {
        var noise = Netlist(LowPass).Noise("Vs", "out");

        Assert.Equal(E("2*k_B*T/(pi*C1)*(atan(2*pi*R1*C1*f2) - atan(2*pi*R1*C1*f1))"), noise.OutputRms("f1", "f2").Pow(2));
        Assert.Equal(E("4*k_B*T*R1*B"), noise.InputRms(0, "B").Pow(2));
    }

    [Theory]
    [InlineData("R1 in a 1k|C1 a 0 1u|E1 b 0 a 0 2 en=9n fce=300 in=1p|R2 b out 2k|C2 out 0 10n", 1e4)]
    [InlineData("C1 in a 1u|R1 a 0 1k|E1 b 0 a 0 2 in=1p fci=1k|R2 b out 2k|C2 out 0 10n", double.PositiveInfinity)]
    [InlineData("R1 in a 1k|C1 a 0 1u|E1 b 0 a 0 2|R2 b out R1|C2 out 0 C1", 1e3)]
    [InlineData("R1 in a 1k|C1 a 0 1u|E1 b 0 a 0 2 in=9p fci=1k|R2 b out R1|C2 out 0 C1", double.PositiveInfinity)]
    [InlineData("R1 in a 10|L1 a out 1m|C1 out 0 1u", 1e4)]
    public void A_bands_formula_has_the_value_of_the_numeric_integral(string lines, double toHz)
    {
        var circuit = Netlist("Vs in 0 AC 1|" + lines);
        var formula = circuit.Symbolic().Noise("Vs", "out").OutputRms(5, toHz);

        Close(circuit.Noise("Vs", "out").OutputRms(5, toHz).ToDouble(), AtDesign(formula), 1e-7);
        Assert.Equal(lines.Contains("L1"), formula.Symbols.Count == 0);
    }

    [Theory]
    [InlineData("R1 in out 1k|R2 out 0 1k", "R1 thermal", "high")]
    [InlineData("E1 a 0 in 0 2 en=1n fce=10|R1 a out 1k|C1 out 0 1n", "E1 en flicker", "0 Hz")]
    [InlineData("R1 in m 1k|C1 m out 1n|O1 0 m out", "R1 thermal", "0 Hz")]
    [InlineData("R1 in a 1k|C1 a 0 1n|G1 0 a a 0 2m|E1 out 0 a 0 1", "unstable", "Poles")]
    public void An_infinite_total_names_its_cause(string lines, string cause, string where)
    {
        var circuit = Netlist("Vs in 0 AC 1|" + lines);

        Refused(() => circuit.Noise("Vs", "out").OutputRms(), cause, where);
        Refused(() => circuit.Symbolic().Noise("Vs", "out").OutputRms(), cause, where);
    }

    [Theory]
    [InlineData("O1 p m out en=e_n in=i_n fce=fc")]
    [InlineData("E1 out 0 p m A en=e_n in=i_n fce=fc")]
    public void An_op_amp_stage_has_the_data_sheets_formula(string amplifier)
    {
        var density = Netlist($"Vs in 0 AC 1|Rs in p|Rf out m|Rg m 0|{amplifier}").Noise("Vs", "out").InputDensity;

        Assert.Equal(E("e_n^2*(1 + fc/f) + i_n^2*(Rs^2 + (Rf || Rg)^2) + 4*k_B*T*(Rs + (Rf || Rg))"), density);
    }

    [Fact]
    public void A_textbook_transistor_has_shot_noise_and_its_slopes_have_none()
    {
        var noise = Netlist(Stage).Noise("Vs", "out");
        var formulas = Netlist(Stage).HybridPi().Symbolic().Noise("Vs", "out");

        // I_B = 10 µA, I_C = 1 mA, r_π = 2.6 kΩ and r_o = 50 kΩ.
        var (load, atBase) = (1 / ((1 / 3e3) + (1 / 50e3)), 1 / ((1 / 100e3) + (1 / 2.6e3)));
        var collector = (2 * Charge * 1e-3) + (4 * KT / 3e3) + (Math.Pow(atBase / 26, 2) * ((2 * Charge * 1e-5) + (4 * KT / 100e3)));
        Close(load * Math.Sqrt(collector), noise.OutputAt(1e3), 1e-9);
        Close(noise.OutputAt(1e3), formulas.OutputAt(1e3), 1e-9);
        Assert.Equal(E("2*q*I_B_Q1*RB^2 + 2*q*I_C_Q1*(1 + RB/R_pi_Q1)^2/G_Q1^2"), formulas["Q1"].InputDensity);
    }

    [Fact]
    public void A_textbook_mosfet_has_channel_noise_in_each_region()
    {
        var saturated = Netlist("VDD d 0 5|Vs g 0 DC 2 AC 1|M1 g d 0 k=2m vth=1 gamma=1.5 kf=1e-16").Noise("Vs", "I(VDD)");
        var resistor = Netlist("VDD d 0 0|Vs g 0 DC 2 AC 1|M1 g d 0 k=2m vth=1").Noise("Vs", "I(VDD)");
        var unbiased = Netlist("Vs g 0 AC 1|RD out 0|M1 g out 0 lambda=0").HybridPi().Noise("Vs", "out");

        Close(Math.Sqrt((4 * KT * 1.5 * 2e-3) + (1e-16 * 1e-3 / 100)), saturated.OutputAt(100), 1e-9);
        Close(Math.Sqrt(4 * KT * 2e-3), resistor.OutputAt(100), 1e-9);
        Assert.Equal(E("8*k_B*T/(3*G_M1)"), unbiased["M1"].InputDensity);
    }

    [Fact]
    public void A_current_source_whose_gate_is_on_its_source_still_has_channel_noise()
    {
        var circuit = Spice("Vs d 0 DC 10 AC 1|J1 d 0 0 jn|.model jn NJF(VTO=-2 BETA=1m)");

        Close(Math.Sqrt(4 * KT * 2 / 3 * 4e-3), circuit.Noise("Vs", "I(Vs)").OutputAt(1e3), 1e-6);
    }

    [Fact]
    public void Temperatures_count_and_noiseless_elements_do_not()
    {
        var circuit = Netlist("Vs in 0 AC 1 en=1n|R1 in a 1k|R2 a b 1k temp=127|R3 b c 1k dtemp=10|R4 c out 1k noiseless|.temp -23.15");

        Close(Math.Sqrt(1e-18 + (4e3 * Boltzmann * (250 + 400.15 + 260))), circuit.Noise("Vs", "out").OutputAt(1), 1e-12);
        Close(circuit.Noise("Vs", "out").OutputAt(1), circuit.Symbolic().Noise("Vs", "out").OutputAt(1), 1e-12);
    }

    [Fact]
    public void An_input_further_in_and_a_current_as_input_refer_by_the_transfer_function()
    {
        var circuit = Spice(Modelled);
        var atOutput = circuit.Noise("Vs", "out").OutputAt(50);
        foreach (var input in new[] { "b", "I(Rs)", "V(a,b)" })
            Close(atOutput / circuit.Transfer(input, "out").At(50).Magnitude, circuit.Noise(input, "out").InputAt(50), 1e-8);
        Assert.Equal(E("4*k_B*T/Rf"), Netlist("Is 0 m AC 1|Rf m out|O1 0 m out").Noise("Is", "out").InputDensity);
    }

    [Fact]
    public void Two_paths_with_a_delay_between_them_interfere()
    {
        var noise = Netlist("Vs in 0 AC 1|R1 in a 1k|E1 b 0 a 0 {exp(-s/1000)}|E2 out b a 0 1").Noise("Vs", "out");
        var expected = 4 * KT * 1e3 * Math.Pow(2 * Math.Cos(Math.PI / 10), 2);

        Close(expected, Math.Pow(noise.OutputAt(100), 2), 1e-12);
        Close(expected, noise.OutputDensity.Subs("f", 100).ToDouble(), 1e-12);
    }

    [Fact]
    public void A_resistor_that_controls_a_source_passes_on_its_own_noise() =>
        Assert.Equal(E("4*k_B*T/R1*h^2"), Netlist("Vs in 0 AC 1|R1 in 0|H1 out 0 R1 h").Noise("Vs", "out").OutputDensity);

    [Fact]
    public void Shares_figures_and_bandwidths_are_the_textbooks()
    {
        var pad = Netlist("Vs in 0 AC 1|Rs in out 50|RL out 0 150").Symbolic().Noise("Vs", "out");
        var filter = Netlist("Vs in 0 AC 1|R1 in out 1k|C1 out 0 1n").Noise("Vs", "out");

        Assert.Equal(E("1 + Rs/RL"), pad.Factor("Rs"));
        Close(10 * Math.Log10(4.0 / 3), pad.FigureDb("Rs", 1e3), 1e-12);
        Assert.Equal([("Rs", 0.75), ("RL", 0.25)], pad.Rank(1e3).Select(rank => (rank.Element, Math.Round(rank.Share, 9))));
        Assert.Equal(E("1/(4*R1*C1)"), Netlist(LowPass).Noise("Vs", "out").BandwidthHz);
        Assert.Equal(E("R1/(4*L1)"), Netlist("Vs in 0 AC 1|L1 in a|C1 a out|R1 out 0").Noise("Vs", "out").BandwidthHz);
        Close(2500, Netlist("Vs in 0 AC 1|L1 in a 1m|C1 a out 1n|R1 out 0 10").Noise("Vs", "out").BandwidthHz.ToDouble(), 1e-7);
        Close(250e3, filter.BandwidthHz.ToDouble(), 1e-7);
        Close(10 * Math.Log10(1e-6 / (KT / 1e-9)), filter.SignalToNoiseDb(1e-3, 0), 1e-7);
    }

    [Fact]
    public void Settings_survive_saving_edits_and_the_small_signal_model()
    {
        var circuit = Netlist(".param e=3n|" + Stage.Replace("0 10|", "0 10 en=20n fce=1k|") +
            " kf=1e-14|R2 out p 1k noiseless|R3 p 0 9k temp=90|O1 p o o en={e} in=1p fci=200|.noise V(o) Vs dec 10 20 20k");
        var expected = circuit.Noise().OutputAt(30);
        Circuit[] copies =
        [
            circuit.Symbolic(), circuit.HybridPi(), circuit.HybridPi().Symbolic(), circuit.With("R2", "1k"), circuit.Add("R9 x 0 1"),
            circuit.Matched(), circuit.HybridPi().Clean(), circuit.With("e", "1n").With("e", "3n"),
        ];

        foreach (var copy in copies)
        {
            Close(expected, copy.Noise().OutputAt(30), 1e-9);
            Close(expected, Circuit.Parse(copy.ToNetlist()).Noise().OutputAt(30), 1e-9);
        }
        Close(expected, Circuit.Parse(circuit.HybridPi().ToNetlist(Dialect.Spice), Dialect.Spice).Noise().OutputAt(30), 1e-9);
        Assert.Equal(20, circuit.Noise().Plot().Traces[0].X[0], 9);
    }

    [Fact]
    public void A_cards_noise_survives_the_model_and_its_saving()
    {
        var circuit = Spice(Modelled);
        var saved = Circuit.Parse(circuit.HybridPi().ToNetlist(Dialect.Spice), Dialect.Spice);

        Close(circuit.Noise("Vs", "out").OutputAt(10), saved.Noise("Vs", "out").OutputAt(10), 1e-5);
        Close(circuit.Noise("Vs", "out").OutputAt(10), saved.Symbolic().Noise("Vs", "out").OutputAt(10), 1e-5);
    }

    [Fact]
    public void Settings_go_with_their_element_and_may_be_given_values_later()
    {
        var circuit = Netlist("Vs in 0 AC 1 en=e_n|R1 in out 1k noiseless");

        Close(2e-9, circuit.With("e_n", "2n").Noise("Vs", "out").OutputAt(1), 1e-12);
        Assert.Equal(E("e_n^2 + 4*k_B*T*R1"), circuit.Open("R1").Add("R1 in out").Noise("Vs", "out").OutputDensity);
    }

    [Fact]
    public void A_merge_that_loses_the_noise_is_refused_and_one_of_plain_resistors_is_not()
    {
        var merged = Netlist(Stage).HybridPi().Simplify(keep: ["out"]);
        var plain = Netlist("Vs in 0 AC 1|R1 in a 1k|R2 a out 1k|C1 out 0 1n").Simplify(keep: ["out"]);

        Refused(() => merged.Noise("Vs", "out"), "Simplify");
        Refused(() => Circuit.Parse(merged.ToNetlist()).Noise("Vs", "out"), "Simplify");
        Close(Math.Sqrt(4 * KT * 2e3), plain.Noise("Vs", "out").OutputAt(0), 1e-12);
    }

    [Fact]
    public void A_short_formula_keeps_its_promise_between_the_points_it_checked()
    {
        var noise = Spice(Modelled).Noise("Vs", "out");
        var near = noise.Approximate(0.05, 1e3, 1e5);
        var errors = Enumerable.Range(0, 37).Select(i => 1e3 * Math.Pow(100, i / 36.0))
            .Select(hz => Math.Abs((Math.Sqrt(AtDesign(near.InputDensity.Subs("f", hz))) / noise.InputAt(hz)) - 1));

        Assert.InRange(errors.Max(), 0.9 * near.Error, near.Error * (1 + 1e-6));
        Assert.InRange(near.Error, 0, 0.05);
        Assert.Equal(("Rs", "thermal", E("4*k_B*T*Rs")), near.Terms[0]);
        Assert.Equal(near.InputDensity, E(near.ToString()));
    }

    [Fact]
    public void Bad_input_is_answered_in_words()
    {
        var noise = Netlist(LowPass).Noise("Vs", "out");

        Refused(() => noise.OutputAt(1), "C1 and R1", "With");
        Refused(() => noise["C1"], "C1 adds no noise", "R1");
        Refused(() => noise["R1", "shot"], "thermal");
        Refused(() => noise.OutputRms(10, 1), "band");
        Refused(() => Netlist(LowPass).Noise(), ".noise");
        Refused(() => Netlist("Vs in 0 AC 1|R1 in out T").Noise("Vs", "out"), "temperature");
        Refused(() => Netlist("Vs in 0 AC 1|R1 in 0 1|R2 out 0 1").Noise("Vs", "out").InputAt(1), "does not reach");
        Refused(() => Netlist("O1 a b c en=-1n"), "negative");
        Refused(() => Netlist("O1 a b c fce=10"), "Give en=");
        Refused(() => Spice("D1 a 0 dd kf=1|.model dd D"), "card");
        Assert.Contains("noiseless", Assert.Single(Netlist("Vs in 0 AC 1|rpi in out").Noise("Vs", "out").Warnings));
        Assert.Equal("noiseless", Netlist("R1 a noiseless 1k").Elements[0].Nodes[1].Name);
    }

    private static double AtDesign(Expr value) => value.AtDesignPoint().ToDouble();
}
