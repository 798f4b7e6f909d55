using System.Globalization;
using System.Text.RegularExpressions;

namespace ElabSharp.Tests;

public class TransientTests
{
    private const string Rc = "V1 1 0 10|R1 1 2 1k|C1 2 0 1u";

    [Theory]
    [InlineData("grounded-capacitor-initial-voltage")]
    [InlineData("inductor-initial-current")]
    [InlineData("dependent-state-inductor")]
    [InlineData("node-between-series-capacitors")]
    public void The_pitfalls_of_initial_conditions_are_avoided(string name)
    {
        var item = Case("pitfalls.json", name);
        var checks = item["checks"]!.AsArray()
            .Where(check => ((string)check!["ask"]!).Contains("Transient", StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(checks);
        foreach (var check in checks)
        {
            var ask = ((string)check!["ask"]!).Replace("\"", "", StringComparison.Ordinal).Split('(', ')');
            var (solution, names) = (Circuit.Parse((string)item["netlist"]!).Transient(fromRest: ask[1] != ""), ask[3].Split(','));
            Assert.Equal(E((string)check["expect"]!), ask[2] == ".I"
                ? solution.I(names[0])
                : solution.V(names[0], names.ElementAtOrDefault(1) ?? "0"));
        }
    }

    [Fact]
    public void The_published_RC_response_comes_out_in_s_and_in_t()
    {
        var item = Case("modelling.json", "rc-time-response");
        var circuit = Circuit.Parse((string)item["netlist"]!);

        Assert.Equal(E((string)item["expect"]!["s_domain"]!), circuit.Evaluate().V(2));
        Assert.Equal(circuit.Evaluate().V(2), circuit.Transient().Laplace().V(2));
        Assert.Equal(E((string)item["expect"]!["time"]!), circuit.Transient().V(2));
    }

    [Theory]
    [InlineData(Rc, "10")]
    [InlineData(Rc + "|.ic V(2)=4", "10 - 6*exp(-1000t)")]
    [InlineData(Rc + "|.tran 1u 1m uic", "10 - 10*exp(-1000t)")]
    [InlineData(Rc + "|.ic V(2)=4|.tran 1u 1m uic", "10 - 6*exp(-1000t)")]
    [InlineData("V1 1 0 DC 7 PWL(0 1 0 3)|R1 1 2 1|C1 2 0 1", "3 - 2*exp(-t)")]
    [InlineData("V1 1 0|R1 1 2|C1 2 0 IC=V0", "V1 + (V0 - V1)*exp(-t/(R1*C1))")]
    [InlineData("V1 1 0 5|S1 1 3 closes=0|R1 3 2 1|C1 2 0 1", "5 - 5*exp(-t)")]
    [InlineData("V1 1 0 5|S1 1 3 closes=T|R1 3 2 1|C1 2 0 1", "(5 - 5*exp(T - t))*u(t - T)")]
    [InlineData("V1 1 0 6|R1 1 3 2|S1 3 2 opens=0|L1 2 0 1|R2 2 0 4", "-12*exp(-4t)")]
    [InlineData("V1 1 0 9|R1 1 3 1|C1 3 2 3|C2 2 0 6", "3")]
    [InlineData("I1 0 2 {delta(t - 1)}|R1 2 0 1|C1 2 0 2", "exp((1 - t)/2)*u(t - 1)/2")]
    [InlineData("I1 0 2 1m|C1 2 0 1u", "1000t")]
    [InlineData("V1 1 0 {1/(s + 2)}|R1 1 2 1|C1 2 0 1", "exp(-t) - exp(-2t)")]
    [InlineData("V1 1 0 PWL(0 1 0 3)|R1 1 2 1|Z1 2 0 1/s", "3 - 2*exp(-t)")]
    [InlineData("V1 1 0 {u(t)}|R1 1 3 1|C1 3 2 1|O1 0 3 2", "-t")]
    [InlineData("L1 1 0 1 IC=2|S1 1 0 opens=0|L2 2 0 4|R1 2 0 4|K1 L1 L2 1", "-4*exp(-t)")]
    [InlineData("V1 1 0 5|S1 1 a opens=1|S2 b 0 opens=1|C1 a b 1|S3 a 2 closes=2|S4 b 1 closes=2|R1 2 0 1", "10*exp(2 - t)*u(t - 2)")]
    [InlineData("V1 1 0 1|S1 1 3 closes=0|S2 3 4 opens=1|R1 4 2 1|C1 2 0 1", "(1 - exp(-t))*(1 - u(t - 1)) + (1 - exp(-1))*u(t - 1)")]
    public void Textbook_circuits_give_their_textbook_answers(string netlist, string expected)
    {
        var solution = Netlist(netlist).Transient();

        Assert.Equal(E(expected), solution.V(2));
        Assert.Equal(E(expected).Laplace(), solution.Laplace().V(2));
    }

    [Fact]
    public void Charge_and_flux_are_shared_by_an_impulse()
    {
        var capacitors = Netlist("C1 1 0 1u IC=6|S1 1 2 closes=1m|C2 2 0 2u").Transient();
        var inductors = Netlist("V1 1 0 10|R1 1 2 5|L1 2 3 1|S1 3 0 opens=0|L2 3 0 4").Transient();

        Assert.Equal(E("6 - 4*u(t - 1m)"), capacitors.V(1));
        Assert.Equal(E("4u*delta(t - 1m)"), capacitors.I("C2"));
        Assert.Equal(E("2 - 1.6*exp(-t)"), inductors.I("L2"));
        Assert.Equal(E("1.6*delta(t) + 6.4*exp(-t)"), inductors.V(3));
        Refused(() => capacitors.Power("C2"), "impulse");
    }

    [Fact]
    public void Ideal_switches_share_charge_and_flux_as_nearly_ideal_ones_do()
    {
        var (random, impulsive) = (new Random(67), 0);
        for (var round = 0; round < 30; round++)
        {
            List<string> ideal = ["V1 1 0 2", "R1 1 2 3", "R2 2 0 5", "C1 2 0 1 IC=1", "L1 2 3 2 IC=-1", "L2 3 0 1 IC=-1", "C2 4 0 2 IC=3"];
            List<string> near = [.. ideal];
            foreach (var (k, ends) in new[] { "2 4", "3 0", "3 4" }.Where(_ => random.Next(3) > 0).Index())
            {
                var action = $"{(random.Next(2) == 0 ? "closes" : "opens")}={random.Next(0, 3)}";
                ideal.Add($"S{k} {ends} {action}");
                near.AddRange([$"S{k} {ends[0]} x{k} {action}", $"Ron{k} x{k} {ends[2]} 1e-9", $"Roff{k} {ends} 1e9"]);
            }
            var (exact, close) = (Netlist(string.Join('|', ideal)).Transient(), Netlist(string.Join('|', near)).Transient());

            foreach (var time in new[] { 0.5, 1.5, 3 })
            {
                Close(close.V(4).Subs("t", time).ToDouble(), exact.V(4).Subs("t", time).ToDouble(), 0, 1e-6);
                Close(close.I("L2").Subs("t", time).ToDouble(), exact.I("L2").Subs("t", time).ToDouble(), 0, 1e-6);
            }
            impulsive += $"{exact.V(3)}{exact.I("C2")}".Contains("delta", StringComparison.Ordinal) ? 1 : 0;
        }
        Assert.True(impulsive > 10);
    }

    [Fact]
    public void Rounding_at_a_switching_leaves_no_impulse_behind()
    {
        var circuit = Netlist("V1 1 0 {u(t)}|C1 1 2 1|C2 2 0 3|R1 2 3 1|C3 3 0 1|L1 3 4 1|R2 4 0 2|S1 4 5 closes=1|R3 5 0 1");

        Assert.DoesNotContain("delta(t - 1)", circuit.Transient().I("V1").ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Powers_sum_to_zero_at_every_moment()
    {
        var circuit = Netlist("V1 1 0 {sin(2t)}|R1 1 2 2|L1 2 3 1 IC=1|C1 3 0 0.2");
        var solution = circuit.Transient();

        Assert.Equal(Expr.Zero, Expr.Sum(circuit.Elements.Select(element => solution.Power(element.Name))));
    }

    [Fact]
    public void A_pulse_train_settles_to_its_known_ripple()
    {
        var solution = Netlist("V1 1 0 PULSE(0 1 0 0 0 1m 2m)|R1 1 2 1k|C1 2 0 1u").Transient(until: "40m");

        Close(1 / (1 + Math.Exp(-1)), solution.V(2).Subs("t", "39m").ToDouble(), 1e-14);
        Assert.Contains("up to t = 40 ms", Shown(solution), StringComparison.Ordinal);
        Refused(() => Netlist("V1 1 0 PULSE(0 1 0 0 0 1n 2n)|R1 1 0 1").Transient(until: 1), "until:");
    }

    [Fact]
    public void The_display_says_where_it_started_from()
    {
        Assert.Contains("fromRest", Shown(Netlist(Rc).Transient()), StringComparison.Ordinal);
        Assert.Contains("DC state before t = 0: C1 at 10 V", Shown(Netlist(Rc).Transient()), StringComparison.Ordinal);
        Assert.Contains("starting from rest", Shown(Netlist(Rc).Transient(fromRest: true)), StringComparison.Ordinal);
        Assert.Contains("initial conditions: C1 at 2 V", Shown(Netlist(Rc + " IC=2").Transient()), StringComparison.Ordinal);
        Assert.Contains("u(-t) does nothing", Shown(Netlist("V1 1 0 {10*u(-t)}|R1 1 0 1").Transient()), StringComparison.Ordinal);
        Assert.Contains("AC value counts as zero", Shown(Netlist("V1 1 0 AC 1|R1 1 0 1").Transient()), StringComparison.Ordinal);
    }

    [Fact]
    public void The_display_goes_stretch_by_stretch()
    {
        var shown = Shown(Netlist(Rc + " IC=0|S1 2 3 closes=1m|R2 3 0 1k").Transient());

        Assert.Contains("For 0 ≤ t < 1 ms:\nV(1) = 10 V\nV(2) = 10 - 10*exp(-1000*t)\n", shown, StringComparison.Ordinal);
        Assert.Contains("For t ≥ 1 ms:\nV(1) = 10 V\nV(2) ≈ 5 + 1.3212*exp(-2000*(t - 0.001))\n", shown, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1", "1 - exp(-t/2)*(cos(sqrt(3)*t/2) + sin(sqrt(3)*t/2)/sqrt(3))")]
    [InlineData("2", "1 - (1 + t)*exp(-t)")]
    [InlineData("2.5", "1 - 4*exp(-t/2)/3 + exp(-2t)/3")]
    public void A_symbolic_second_order_answer_stays_right_and_real_for_any_damping(string ohms, string expected)
    {
        var step = Netlist("V1 1 0 {u(t)}|R1 1 2|L1 2 3|C1 3 0").Transient().V(3);
        var valued = step.Subs("L1", 1).Subs("R1", ohms).Subs("C1", 1);

        Assert.Equal(E(expected), valued);
        Assert.DoesNotContain("j", valued.ToString(), StringComparison.Ordinal);
        Close(E(expected).Subs("t", 2).ToDouble(), step.Subs("t", 2).Subs("L1", 1).Subs("C1", 1).Subs("R1", ohms).ToDouble(), 1e-14);
    }

    [Fact]
    public void What_has_no_answer_is_refused_with_its_cause()
    {
        Refused(() => Netlist("V1 1 0 5|S1 1 0 closes=1m|R1 1 0 1").Transient(), "t = 1 ms", "V1 and S1");
        Refused(() => Netlist("I1 0 1 1|S1 1 2 closes=0|R1 2 0 1|C1 2 0 1").Transient(), "Before t = 0", "fromRest");
        Refused(() => Netlist("V1 1 0 1|S1 1 2 closes=T1|S2 2 3 opens=T2|R1 3 0 1").Transient(), "T1", "T2");
        Refused(() => Netlist("V1 1 0 1|S1 1 2 opens=1|R1 2 3 1|Z1 3 0 1/s").Transient(), "Z1", "switching");
        Refused(() => Netlist("V1 1 0 {u(t)}|R1 1 2|C1 2 0|L1 2 3|C2 3 0|R2 3 0").Transient().V(3), "degree 3", "values");
        Refused(() => Netlist(Rc).Transient(until: -1), "positive");
        Refused(() => Netlist(Rc).Dc().Laplace(), "Transient()");
    }

    [Fact]
    public void The_step_response_of_a_tenth_order_filter_is_right_to_many_digits()
    {
        // A uniform ladder with an open end has the modes sin(k·θ), for θ = (2m − 1)·π/(2n + 1).
        const int N = 10;
        var sections = Enumerable.Range(1, N).Select(k => $"R{k} {k} {k + 1} 4.7k|C{k} {k + 1} 0 22p");
        var step = Netlist("V1 1 0 {u(t)}|" + string.Join('|', sections)).Transient().V(N + 1);

        foreach (var time in new[] { 3e-7, 1e-6, 4e-6, 2e-5 })
        {
            var expected = 1 - Enumerable.Range(1, N).Select(m => ((2 * m) - 1) * Math.PI / ((2 * N) + 1)).Sum(angle =>
                2.0 / ((2 * N) + 1) / Math.Tan(angle / 2) * Math.Sin(N * angle) * Math.Exp(
                    -4 * Math.Pow(Math.Sin(angle / 2), 2) * time / 103.4e-9));
            Close(expected, step.Subs("t", time).ToDouble(), 0, 1e-14);
        }
    }

    [Theory]
    [InlineData(2e-6, 8.205990431153246e-05)]
    [InlineData(6e-6, 0.27281955277514464)]
    [InlineData(1e-5, 1.1807515743827977)]
    [InlineData(3e-5, 1.005902129788072)]
    public void A_tenth_order_active_filter_has_the_step_response_of_its_Taylor_series(double time, double expected)
    {
        // The expected values are 900 terms of the series of the five stages' state equations, summed with 120 digits.
        var stages = new[] { (101, 99), (112, 89), (141, 71), (220, 45), (640, 16) }.Select((c, k) =>
            $"Ra{k} n{k} a{k} 10k|Rb{k} a{k} b{k} 10k|Ca{k} a{k} n{k + 1} {c.Item1}p|Cb{k} b{k} 0 {c.Item2}p|O{k} b{k} n{k + 1} n{k + 1}");

        Close(expected, Netlist("V1 n0 0 {u(t)}|" + string.Join('|', stages)).Transient().V("n5").Subs("t", time).ToDouble(), 1e-14);
    }

    [Needs("ngspice")]
    public void Random_circuits_with_waveforms_initial_conditions_and_switches_agree_with_ngspice()
    {
        var random = new Random(66);
        double[] times = [0.0004, 0.0013, 0.0021, 0.0033, 0.0047];
        for (var round = 0; round < 24; round++)
        {
            var (netlist, deck) = RandomCircuit(random, round);
            var solution = Netlist(netlist).Transient(until: "5m");
            var probes = (from node in new[] { 2, 3, 4 } from time in times select (node, time)).ToList();
            var output =
                Ngspice.Run(deck, $"tran 0.5u 5m 0 0.5u {(round % 2 == 0 ? "uic" : "")}\n" + string.Join('\n', probes.Select((probe, i) =>
                FormattableString.Invariant($"meas tran m{i} find v({probe.node}) at={probe.time}"))));

            foreach (var (i, (node, time)) in probes.Index())
            {
                var match = Regex.Match(output, $@"^m{i}\s*=\s*(\S+)", RegexOptions.Multiline);
                Assert.True(match.Success, deck + output);
                var (expected, actual) =
                    (double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture), solution.V(node).Subs("t", time).ToDouble());
                Assert.True(Math.Abs(expected - actual) <= 1e-3 * (1 + Math.Abs(expected)),
                    $"V({node}) at {time}: {expected}, not {actual}\n{netlist}");
            }
        }
    }

    // Every inductor and switch has a resistor in series, so that ngspice has a DC state and meets no impulse.
    private static (string Netlist, string Deck) RandomCircuit(Random random, int round)
    {
        string[] waveforms =
            ["DC 3", "SIN(1 2 700 0.5m 200)", "PULSE(-1 2 0.2m 0.05m 0.1m 0.6m 1.5m)", "PWL(0 1 1m 4 2.5m -2)",
                "EXP(1 -3 0.3m 0.4m 2m 0.2m)"];
        List<string> lines =
            [$"V1 1 0 {waveforms[round % 5]}", $"I1 0 3 {random.Next(-3, 4)}m", "R1 1 2 300", "R2 2 3 500", "R3 3 4 200", "R4 4 0 1k"];
        for (var k = random.Next(1, 5); k > 0; k--)
        {
            var (a, b) = Ends();
            var initial = round % 2 == 0 ? $" IC={random.Next(-3, 4)}" : "";
            lines.Add($"Rx{k} x{k} {b} {random.Next(1, 9)}0");
            lines.Add(random.Next(2) == 0
                ? $"C{k} {a} x{k} {random.Next(1, 5)}u{initial}"
                : $"L{k} {a} x{k} {random.Next(1, 5)}00m{initial}{(initial == "" ? "" : "m")}");
        }
        List<string> deck = ["random", .. lines, ".model ideal sw vt=0.5 ron=1u roff=1e12", ".options reltol=1e-6"];
        for (var k = random.Next(0, 4); k > 0; k--)
        {
            var ((a, b), closes, micros) = (Ends(), random.Next(2), 500 * random.Next(1, 9));
            lines.AddRange([$"Ry{k} y{k} {b} 150", $"S{k} {a} y{k} {(closes == 1 ? "closes" : "opens")}={micros}u"]);
            deck.AddRange([lines[^2], $"S{k} {a} y{k} g{k} 0 ideal",
                $"Vg{k} g{k} 0 PWL(0 {1 - closes} {micros}u {1 - closes} {micros}.001u {closes})"]);
        }
        return (string.Join('|', lines), string.Join('\n', deck));

        (int, int) Ends() => random.Next(2, 5) is var a && random.Next(0, 4) is var b && b >= a ? (a, b + 1) : (a, b);
    }
}
