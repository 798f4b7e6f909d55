namespace ElabSharp.Tests;

public class BeforeZeroTests
{
    private const string TwoCapacitors = "V1 b 0 5|R1 b a 1|C1 a 0 1|R2 b c 1|C2 c 0 1 IC=0";

    [Theory]
    [InlineData("V1 a 0 {4 + 2*u(time - 1)}", "4")]
    [InlineData("B1 a 0 V=(time >= 0) + 2*(time > 0) + cos(time)", "2")]
    [InlineData("V1 a 0 SIN(1 2 1 -0.25)", "3")]
    [InlineData("V1 a 0 EXP(0 1 -1 1 3 1)", "1 - exp(-1)")]
    [InlineData("V1 a 0 PULSE(0 1 -3.5 1 1 0.1 3)", "1/2")]
    [InlineData("V1 a 0 PULSE(0 1 -3.5 1 1 0.1 3 1)", "0")]
    [InlineData("V1 a 0 PULSE(0 1 -1 0 0 1 3)", "1")]
    [InlineData("V1 a 0 PWL(0 0 1 4) r=0 td={early}", "2")]
    public void In_SPICE_a_waveform_has_always_had_its_first_value(string source, string expected)
    {
        var circuit = Spice($".param early=-2.5|{source}|R1 a b 1|C1 b 0 1");

        Assert.Equal(E(expected), circuit.Dc().V("b"));
        Assert.Equal(E(expected), circuit.Transient().V("b").Subs("t", 0));
        Assert.Equal(E(expected), circuit.DcEquivalent().Dc().V("a"));
        Assert.Equal(E(expected), Circuit.Parse(circuit.ToNetlist()).Dc().V("b"));
        SavingTests.ReadsBack(circuit);
    }

    [Fact]
    public void In_Elab_a_formula_is_zero_before_its_start_unless_it_is_held()
    {
        const string Rest = "|R1 1 2 2|L1 2 0 2";
        var held = Netlist("V1 1 0 {4 + 2*u(t)} held=1" + Rest).Transient();

        Assert.Equal(E("3 - exp(-t)"), held.I("L1"));
        Assert.Empty(held.Warnings);
        Assert.Contains("held=1", Assert.Single(Netlist("V1 1 0 {4 + 2*u(t)}" + Rest).Transient().Warnings), StringComparison.Ordinal);
        Assert.Empty(Netlist("V1 1 0 {4*cos(t) + u(t - 1)}" + Rest).Transient().Warnings);
        Assert.Equal(0, Netlist("V1 1 0 PWL(-1 0 1 2)" + Rest).Dc().V(1));
    }

    [Fact]
    public void An_equivalent_keeps_what_each_source_was_before_zero()
    {
        var circuit = Netlist("V1 a 0 {4 + 2*u(t)} held=1|V2 b a {cos(t)}|R1 b c 1|C1 c 0 1");

        Assert.Equal(circuit.Transient().V("c"), circuit.Thevenin("C1").Circuit.Transient().V("C1"));
        Assert.Equal(0, circuit.AcEquivalent().Dc().V("c"));
    }

    [Fact]
    public void One_initial_condition_leaves_the_others_to_the_dialect()
    {
        Assert.Equal(5, Spice(TwoCapacitors).Transient().V("a"));
        Assert.Equal(5, Netlist(TwoCapacitors + "|.start dc").Transient().V("a"));
        Assert.Equal(E("5 - 5*exp(-t)"), Spice(TwoCapacitors).Transient().V("c"));
        Assert.Equal(E("5 - 5*exp(-t)"), Spice(TwoCapacitors).Transient(fromRest: true).V("a"));
        Assert.Equal(E("5 - 5*exp(-t)"), Netlist(TwoCapacitors).Transient().V("a"));
        Assert.Equal(E("2*cos(t)"), Spice("C1 a 0 1 IC=2|L1 a 0 1").Transient().V("a"));
        Assert.Equal(3, Spice("L1 0 a 1 IC=1|R1 a 0 3|C1 a 0 1").Transient().V("a").Subs("t", 0));
    }

    [Fact]
    public void A_file_in_the_first_format_means_what_it_did()
    {
        var circuit = Circuit.Load(Repository.PathOf("tests", "ElabSharp.Tests", "Netlists", "saved-1-start.cir"));

        Assert.Equal(0, circuit.Dc().V("d"));
        Assert.Equal(E("5 - 5*exp(-t)"), circuit.Transient().V("a"));
    }

    [Fact]
    public void A_NOEL_file_says_that_it_has_lost_the_value_before_zero() =>
        Assert.Contains("* V1 was 4 before t = 0", Netlist("V1 1 0 {4 + 2*u(t)} held=1|R1 1 0 1").ToNetlist(Dialect.Noel));

    [Fact]
    public void A_PWL_repeats_from_the_time_given()
    {
        var circuit = Netlist("V1 a 0 PWL(0 0 1 1 2 3) r=1 td=0.5|R1 a 0 1");

        double[] times = [0.25, 1, 2, 3, 7.75];
        Assert.Equal([0, 0.5, 2, 2, 1.5], times.Select(time => circuit.Transient().V("a").Subs("t", time).ToDouble()));
        Assert.Equal(E("1/s^2 - exp(-s)/(s*(1 - exp(-s)))"), Netlist("V1 a 0 PWL(0 0 1 1) r=0|R1 a 0 1").Evaluate().V("a"));
        Refused(() => Netlist("V1 a 0 PWL(0 0 1 1) r=1"), "r=");
    }
}
