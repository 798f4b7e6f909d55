namespace ElabSharp.Tests;

public class MatchedTests
{
    private static readonly Circuit Pair = Amplifiers.Stage("mos pair", withCards: false);

    [Fact]
    public void A_pair_has_one_symbol_for_each_parameter_in_whatever_order_the_calls_come()
    {
        Circuit[] ways =
        [
            Pair.Matched().Symbolic(), Pair.Symbolic().Matched(), Pair.HybridPi().Symbolic().Matched(),
            Pair.Matched().HybridPi().Symbolic(), Circuit.Parse(Pair.HybridPi().ToNetlist()).Matched().Symbolic(),
        ];

        Assert.All(ways, matched =>
        {
            var gain = matched.With("RD2", "RD1").Transfer("V(inp,inn)", "V(y,x)", source: "Vp");
            Assert.Equal(E("G_M1*(RD1||R_o_M1)"), gain.Expression.Subs("s", 0));
            Assert.Contains(@"g_m \left(R_{D1} \parallel r_o\right)", gain.Expression.Subs("s", 0).Condense().ToLatex());
        });
    }

    [Fact]
    public void Devices_of_other_kinds_sizes_or_currents_keep_their_own_symbols()
    {
        var matched = Amplifiers.Stage("two-stage op-amp", withCards: true).Matched();

        Assert.Equal(E("G_M1"), matched["G_M2"].Value);
        Assert.Equal(E("G_M3"), matched["G_M4"].Value);
        Assert.Equal(E("G_M3"), matched["G_M3"].Value);
        Assert.Equal(E("G_M6"), matched["G_M6"].Value);
        Assert.Equal(E("G_M2"), Pair.Open("Vp").Add("Vp inp 0 DC 0.1 AC 1").Matched()["G_M2"].Value);
    }

    [Fact]
    public void Without_numbers_a_pair_and_a_mirror_are_matched_by_their_wiring()
    {
        var matched = Netlist("VDD vdd 0|V1 a 0 AC 1|It t 0|M1 a x t|M2 0 y t|M3 x x vdd type=pmos|M4 x y vdd type=pmos|M5 y z 0|R1 vdd z")
            .Matched();

        Assert.Equal(E("G_M1"), matched["G_M2"].Value);
        Assert.Equal(E("G_M3"), matched["G_M4"].Value);
        Assert.Equal(E("G_M5"), matched["G_M5"].Value);
        Assert.Contains("M1 and M2 are taken as matched, and so are M3 and M4.", Shown(matched));
    }
}
