namespace ElabSharp.Tests;

public class SupplyAndOffsetTests
{
    private const string Inverting = "Vs in 0 1|R1 in m 1k|R2 m out 10k|Vos p 0 0|O1 p m out";

    [Fact]
    public void Supply_rejection_is_the_ratio_derived_by_hand()
    {
        var stage = Netlist("VDD vdd 0 5|Vs in 0 AC 1|G1 out 0 in 0 gm|ro out 0|RD vdd out");

        Assert.Equal(E("-gm*RD"), stage.SupplyRejection("in", "out", "VDD").Expression);
        Assert.Equal(E("1"), stage.SupplyRejection("Vs", "out", "vdd").Sensitivity("RD").Expression);
    }

    [Theory]
    [InlineData("VDD", "out")]
    [InlineData("VSS", "out")]
    [InlineData("It", "I(Rf)")]
    public void Supply_rejection_is_the_ratio_of_two_gains(string supply, string output)
    {
        var circuit = LoopGainTests.Cmos;
        var expected = circuit.Transfer("Vs", output).At(1e4) / circuit.Transfer(supply, output).At(1e4);
        Close(expected, circuit.SupplyRejection("in", output, supply).At(1e4), 1e-9);
    }

    [Theory]
    [InlineData("VDD", "rejection is infinite")]
    [InlineData("Vs", "both the input and the supply")]
    [InlineData("R1", "a supply is an independent source")]
    [InlineData("VCC", "no element 'VCC'")]
    public void A_supply_that_has_no_rejection_ratio_says_why(string supply, string words) =>
        Refused(() => Netlist("VDD vdd 0 5|R1 vdd 0 1|Vs in 0 AC 1|E1 out 0 in 0 2").SupplyRejection("in", "out", supply), words);

    [Fact]
    public void The_offset_of_an_inverting_amplifier_is_the_one_derived_by_hand()
    {
        var offset = Netlist(Inverting).Offset("out", ("R*", 0.01), ("Vos", 2e-3));

        Assert.Equal(E("-10"), offset.Nominal);
        Assert.Equal([("R1", E("0.1")), ("R2", E("-0.1")), ("Vos", E("0.022"))], offset.Shifts);
        Close(Math.Sqrt((0.01 + 0.01 + (0.022 * 0.022)) / 3), offset.StandardDeviation, 1e-12);
        Close((-10.1 / 0.99) - (0.002 * (1 + (10.1 / 0.99))), offset.Lowest, 1e-12);
        Close((-9.9 / 1.01) + (0.002 * (1 + (9.9 / 1.01))), offset.Highest, 1e-12);
        Assert.Empty(offset.Warnings);
    }

    [Fact]
    public void A_gain_resistor_widens_the_range_though_it_has_no_shift()
    {
        var offset = Netlist(Inverting).With("Vs", 0).Offset("out", ("R*", 0.01), ("Vos", 2e-3));

        Close(0.002 * (1 + (10.1 / 0.99)), offset.Highest, 1e-12);
        Close(-0.002 * (1 + (10.1 / 0.99)), offset.Lowest, 1e-12);
    }

    [Fact]
    public void The_shifts_of_a_circuit_in_symbols_are_formulas()
    {
        var offset = Netlist(Inverting).Symbolic("R1", "R2").Offset("out", ("R2", 0.01), ("Vos", 2e-3));

        Assert.Equal([("R2", E("-0.01*R2/R1")), ("Vos", E("0.002*(1 + R2/R1)"))], offset.Shifts);
        Close(-10.1 - (0.002 * 11.1), offset.Lowest, 1e-12);
        Refused(() => Netlist("V1 a 0 1|R1 a b|R2 b 0").Offset("b", ("R1", 0.1)).StandardDeviation, "needs numbers", "R1");
    }

    [Fact]
    public void A_threshold_mismatch_in_the_input_pair_is_an_input_offset()
    {
        var offset = LoopGainTests.Cmos.Offset("out", ("M1.VTO", 5e-3), ("M2.vth", 1e-3));

        Assert.Equal(["M1.VTO", "M2.VTO"], offset.Shifts.Select(each => each.Name));
        Close(4 * 5e-3, offset.Shifts[0].Shift.ToDouble(), 2e-3);
        Close(-4 * 1e-3, offset.Shifts[1].Shift.ToDouble(), 2e-3);
    }

    [Fact]
    public void A_mismatch_of_a_bipolar_pair_is_the_thermal_voltage_times_its_logarithm()
    {
        var pair = Spice("VCC c 0 5|Q1 a 0 e q|Q2 b 0 e q|R1 c a 1k|R2 c b 1k|It e n 1m|VEE n 0 -5|.model q NPN(IS=1e-15 BF=1e6)");

        // With V(b, a) = R·I·tanh(ln(1 + δ)/2), the slope is R·I/2.
        Assert.All(["Q1", "Q1.IS"], name => Close(0.01, pair.Offset("V(b,a)", (name, 0.02)).Shifts[0].Shift.ToDouble(), 1e-4));
    }

    [Needs("ngspice")]
    public void The_highest_offset_is_what_ngspice_finds_with_those_parts()
    {
        var deck = ((string)Case("feedback.json", "cmos-loop")["netlist"]!).Replace(".end\n", "", StringComparison.Ordinal)
            .Replace("M1 l y t vss mn", "M1 l y t vss m1", StringComparison.Ordinal) +
            ".model m1 NMOS(VTO=0.71 KP=110u LAMBDA=0.03 GAMMA=0.4)\n.options reltol=1e-9";
        Close(Ngspice.Values(deck, "op", "v(out)")[0], LoopGainTests.Cmos.Offset("out", ("M1.VTO", 0.01)).Highest, 1e-5);
    }

    [Fact]
    public void Tolerances_that_saturate_a_stage_are_warned_of()
    {
        var stage = Netlist("VCC c 0 10|RB c b 930k|RC c out 8k|Q1 b out 0 100");

        Assert.Empty(stage.Offset("out", ("Q1", 0.05)).Warnings);
        Assert.Contains("in proportion", Assert.Single(stage.Offset("out", ("Q1", 0.5)).Warnings));
    }

    [Theory]
    [InlineData("R9*", 0.1, "has a name like 'R9*'")]
    [InlineData("Rf", 5, "a fraction below 1")]
    [InlineData("M1.VTO", -1, "in V, and not negative")]
    [InlineData("M1.VTO", double.NaN, "in V, and not negative")]
    [InlineData("M1.TOX", 0.1, "Neither the line nor the model of M1 gives TOX")]
    public void A_tolerance_that_means_nothing_is_refused(string name, double tolerance, string words) =>
        Refused(() => LoopGainTests.Cmos.Offset("out", (name, tolerance)), words);
}
