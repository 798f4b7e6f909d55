namespace ElabSharp.Tests;

public class ConversionTests
{
    private static readonly TransferFunction Published = TransferFunction.Parse("(2*s^2 + 8*s + 6)/(s^3 + 7*s^2 + 14*s + 8)");

    [Fact]
    public void The_published_forms_come_out()
    {
        var (factored, states) = (Published.ToZeroPoleGain(), Published.ToStateSpace());

        Assert.Equal([-3], factored.Zeros);
        Assert.Equal([-2, -4], factored.Poles);
        Assert.Equal(2, factored.Gain);
        Assert.Equal("A = [[0, 1], [-8, -6]]\nB = [[0], [1]]\nC = [[6, 2]]\nD = [[0]]", states.ToString());
        Assert.Equal("y'' + 6*y' + 8*y = 2*x' + 6*x", states.ToDifferentialEquation().ToString());
        Assert.Equal([1, 6, 8], factored.CharacteristicCoefficients());
        Assert.Equal([1, 3, 0, E("K")], E("1 + K/(s^2*(s + 3))").CharacteristicCoefficients());
        Assert.Equal(Published, TransferFunction.FromCoefficients([2, 6], [1, 6, 8]));
        Assert.Equal([E("1/2")], TransferFunction.Parse("(2*z^2 - 2*z)/(2*z^2 - 3*z + 1)").Poles);
    }

    [Fact]
    public void Each_form_comes_back_to_the_same_transfer_function()
    {
        var random = new Random(61);
        for (var round = 0; round < 30; round++)
        {
            var order = random.Next(0, 6);
            Expr[] top = [.. Enumerable.Range(0, random.Next(0, order + 1)).Select(_ => (Expr)random.Next(-5, 6)), round % 5 == 0
                ? E("K")
                : 3];
            var h = TransferFunction.FromCoefficients(top, [2, .. Enumerable.Range(0, order).Select(_ => (Expr)random.Next(-2, 9))]);

            Assert.Equal(h, h.ToStateSpace().ToTransferFunction());
            Assert.Equal(h, DifferentialEquation.Parse(h.ToDifferentialEquation().ToString()).ToTransferFunction());
            Assert.Equal(h, h.ToCircuit().Transfer("in", "out"));
            Assert.Equal(h, Fresh(h.Discretize(0.01, Discretization.Tustin)).ToContinuous(Discretization.Tustin));
            Assert.All(h.Subs("K", 2).ToCircuit().Elements.Where(e => e.Name[0] != 'O'), e => Assert.True(e.Value.ToDouble() > 0));

            var factored = h.Subs("K", 2).ToZeroPoleGain();
            Close(factored.ToTransferFunction().At(0.7), new ZeroPoleGain(factored.Zeros, factored.Poles, factored.Gain)
                .ToTransferFunction().At(0.7), 1e-12);
            Close(h.Subs("K", 2).At(0.7), TransferFunction.Parse(factored.ToString()).At(0.7), 1e-12);
        }
    }

    [Theory]
    [InlineData("1/(s + 2)")]
    [InlineData("(s + 3)/(s*(s + 1))")]
    [InlineData("(s^2 + 1)/(s^2 + 2s + 5)")]
    [InlineData("1/(s + 1)^2")]
    [InlineData("1/((s + 1)^3*(s + 2))")]
    [InlineData("5/(s^3 + 2s^2 + 3s + 1)")]
    public void A_hold_keeps_the_step_response_at_the_samples(string text)
    {
        var h = TransferFunction.Parse(text);
        var sampled = Fresh(h.Discretize("100m"));

        foreach (var n in new[] { 1, 2, 7 })
            Close(h.Respond(1).Subs("t", E("1/10") * n).ToComplex(), sampled.Respond(1).Subs("n", n).ToComplex(), 1e-12);
        Close(h.At(0.3), sampled.ToContinuous().At(0.3), 1e-12);
    }

    [Fact]
    public void A_sampled_system_has_its_period()
    {
        var sampled = TransferFunction.Parse("n/(s + a)").Discretize("T");

        Assert.Equal(E("n*(1 - exp(-a*T))/(a*(z - exp(-a*T)))"), sampled.Expression);
        Assert.Equal(E("0.25"), sampled.Subs("T", 0.25).SamplingPeriod);
        Assert.Equal(E("1/(z^2*(z - 1))"), TransferFunction.Parse("exp(-2s)/s").Discretize(1).Expression);
        Close(-0.5, TransferFunction.Parse("1/(z - 1)", "1m").At(500), 1e-15);
        Refused(() => TransferFunction.Parse("1/z", 1) * TransferFunction.Parse("1/z", 2), "different sampling periods");
        Refused(() => TransferFunction.Parse("1/z") + TransferFunction.Parse("1/s"), "not both");
        Refused(() => Published.Discretize(0), "positive");
        Refused(() => TransferFunction.Parse("1/(z + 0.5)").ToContinuous(), "Tustin");
    }

    [Fact]
    public void A_state_space_of_several_inputs_has_a_transfer_matrix()
    {
        var system = new StateSpace(new Expr[,] { { -1, 0 }, { E("a"), -2 } }, new Expr[,] { { 1, 0 }, { 0, 1 } }, new Expr[,] { { 0, 1 } },
            new Expr[,] { { 0, 3 } });

        Assert.Equal(E("a/((s + 1)*(s + 2))"), system.TransferMatrix()[0, 0]);
        Assert.Equal(E("3 + 1/(s + 2)"), system.TransferMatrix()[0, 1]);
        Refused(system.ToTransferFunction, "TransferMatrix");
        Refused(() =>
            new StateSpace(new Expr[,] { { 1 } }, new Expr[,] { { 1, 2 } }, new Expr[,] { { 1 } }, new Expr[,] { { 0 } }), "B is 1 by 2");
    }

    [Fact]
    public void Differential_equations_are_solved_from_their_initial_values()
    {
        Assert.Equal(E("2 - exp(-2t)"), DifferentialEquation.Parse("y'' + 3*y' + 2*y = 4").Solve(1, 2));
        Assert.Equal(E("a*cos(w*t) + b*sin(w*t)/w"), DifferentialEquation.Parse("x''(t) = -w^2*x(t)").Solve("a", "b"));
        Assert.Equal(E("(sin(t) - t*cos(t))/2"), DifferentialEquation.Parse("y'' + y = sin(t)").Solve());
        Assert.Equal(E("1 - exp(-t)"), DifferentialEquation.Parse("y' + y = u(t)").Solve());
        Assert.Equal(E("exp(-t)"), DifferentialEquation.Parse("y' + y = u'").Subs("u", "u(t)").Solve());
        Refused(() => DifferentialEquation.Parse("y'*y = 1"), "not linear");
        Refused(() => DifferentialEquation.Parse("y' + sin(y) = 1"), "not linear");
        Refused(() => DifferentialEquation.Parse("y' + t*y = 1"), "depends on t");
        Refused(() => DifferentialEquation.Parse("y' + y"), "'='");
        Refused(() => DifferentialEquation.Parse("y'' = 1").Solve(1), "2 initial values");
        Refused(() => DifferentialEquation.Parse("y' = x").Solve(), "Subs(\"x\"");
    }

    [Fact]
    public void The_published_responses_come_out()
    {
        var (lag, expected) = (TransferFunction.Parse("1/(s + 1)"), Case("modelling.json", "standard-responses")["expect"]!);

        foreach (var (name, input) in new[] { ("impulse", "delta(t)"), ("step", "u(t)"), ("ramp", "t"), ("sin", "sin(t)"),
            ("cos", "cos(t)") })
            Assert.Equal(E((string)expected[name]!), lag.Respond(input));
        Assert.Equal(E((string)Case("modelling.json", "apply-signal")["expect"]!["time"]!), lag.Respond("sin(2*t)"));
    }

    [Fact]
    public void A_form_that_does_not_exist_is_refused()
    {
        Refused(() => E("s + 1").ToStateSpace(), "proper");
        Refused(() => E("s + 1").ToCircuit(), "proper");
        Refused(() => E("exp(-s)/s").ToZeroPoleGain(), "exp(-s)");
        Refused(() => E("exp(-t)").ToStateSpace(), "Laplace()");
    }

    [Needs("ngspice")]
    public void A_realisation_has_the_same_gain_in_ngspice()
    {
        var h = TransferFunction.Parse("(2s^3 - 1e6*s + 3e9)/(s^3 + 2000s^2 + 3e6*s + 1e9)");
        var deck = Ngspice.Deck(h.ToCircuit().Add("V1 in 0 AC 1"));

        Close(h.At(150), Ngspice.Values(deck, "ac lin 1 150 150", "v(out)")[0], 1e-4);
    }

    // Without its memory of the system that it was made from.
    private static TransferFunction Fresh(TransferFunction sampled) => new(sampled.Expression, sampled.SamplingPeriod);
}
