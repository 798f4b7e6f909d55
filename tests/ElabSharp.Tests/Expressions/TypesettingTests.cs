namespace ElabSharp.Tests;

public class TypesettingTests
{
    [Theory]
    [InlineData("-C1*R2*s/((C1*R1*s + 1)*(C2*R2*s + 1))")]
    [InlineData("5000*(s + 10)/(s^2 + 1000*s + 10000)")]
    [InlineData("1/(C1*C2*R1*R2*s^2 + (C1*R1 + C2*R1 + C2*R2)*s + 1)")]
    [InlineData("V1*(R2 - H1)/(R1 + R2 - H1)")]
    [InlineData("(s + 2)/(s*(s + 1)^2)")]
    [InlineData("s^2 - 1")]
    [InlineData("-(a + b)/c")]
    [InlineData("1 - K")]
    [InlineData("1/(3 - K)")]
    [InlineData("1/(L1*L2*(1 - k^2)*s^2 + (L1*R2 + L2*R1)*s + R1*R2)")]
    [InlineData("5 - 4*exp(-1000*t)")]
    [InlineData("2*u(t - 1/1000)")]
    [InlineData("1/(2*pi*sqrt(C*L))")]
    [InlineData("1/(1 - C*L*w^2 + j*C*R*w)")]
    [InlineData("-3 + 4*j")]
    [InlineData("2^n")]
    [InlineData("2*delta(t) + 1 - exp(-t) + 3*exp(-2*t)")]
    [InlineData("1 - exp(-t) - (1 - exp(-(t - 2)))*u(t - 2)")]
    [InlineData("sin(3*(t - T) + 1)*u(t - T)")]
    [InlineData("exp(-(t - 1)/(C*R))*u(t - 1)")]
    [InlineData("1 - exp(-3*t)*(cos(4*t) + 3*sin(4*t)/4)")]
    [InlineData("-R/(2*L) + sqrt(R^2 - 4*a)/(2*L)")]
    public void A_formula_in_its_textbook_form_is_written_as_it_was(string text) => Assert.Equal(text, E(text).ToString());

    [Fact]
    public void Each_form_is_written_its_own_way()
    {
        var value = E("(a*s + 1)*(s + b)/(s^2 - 1)");

        Assert.Equal("(a*s^2 + a*b*s + s + b)/(s^2 - 1)", value.Expand().ToString());
        Assert.Equal("(a*s^2 + (a*b + 1)*s + b)/(s^2 - 1)", value.Collect("s").ToString());
        Assert.Equal("(a*s + 1)*(s + b)/((s - 1)*(s + 1))", value.Factor().ToString());
        Assert.Equal("1 + 2/s - 3/(s + 1) - 2/(s + 1)^2", E("1 + 2/s - 3/(s + 1) - 2/(s + 1)^2").PartialFractions("s").ToString());
    }

    [Theory]
    [InlineData("R1", "R_1")]
    [InlineData("Rpi", @"R_\pi")]
    [InlineData("gm", "g_m")]
    [InlineData("Vout", "V_{out}")]
    [InlineData("R_pi_Q_1", @"R_{\pi ,Q1}")]
    [InlineData("beta_Q1", @"\beta_{Q1}")]
    [InlineData("gain", @"\mathit{gain}")]
    [InlineData("-R2/(R1 + R2)", @"-\frac{R_2}{R_1 + R_2}")]
    [InlineData("exp(-2t)", "e^{-2 t}")]
    public void Latex_has_subscripts_and_nothing_needless(string text, string latex) => Assert.Equal(latex, E(text).ToLatex());

    [Fact]
    public void Numbers_stand_beside_their_exact_fractions_with_units()
    {
        var divider = Netlist("V1 1 0 5|R1 1 2 1k|R2 2 0 3k|R3 1 0 4.7k");

        Assert.Equal("15/4 = 3.75 V", Shown(divider.Dc().V(2)));
        Assert.Equal("1/940 ≈ 1.064 mA", Shown(divider.Dc().I("R3")));
        Assert.Equal("4.7 kΩ", Shown(divider["R3"].Value));
        Assert.EndsWith("707.1 mV ∠ -45°", Shown(Netlist("V1 1 0 AC 1|R1 1 2 1|C1 2 0 1").Phasor("1/(2*pi)").V(2)),
            StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_known_only_numerically_has_at_least_fifteen_digits() =>
        Assert.StartsWith("1.25992104989487", E("x^3 - 2").Solve("x").Single(root => root.Im == 0).ToString(), StringComparison.Ordinal);

    [Fact]
    public void No_result_has_a_factor_one_or_a_doubled_sign() => Assert.All(RandomCircuit.Solvable(40, mostNodes: 4), random =>
        Assert.DoesNotMatch(@"(?<![\w./^])1\*|[+-] -|--|\(\w+\)\*|\(\([^()]*\)\)", Shown(random.Circuit.Analyze())));
}
