using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ElabSharp.Tests;

/// <summary>What Explore puts in the page. ExploreBrowserTests moves the sliders.</summary>
public class ExploreTests
{
    private static readonly Circuit Divider = Circuit.Parse("V1 in 0 12\nR1 in out 10k\nR2 out 0 4.7k");
    private static readonly Circuit LowPass = Circuit.Parse("V1 in 0 AC 1\nR1 in out 1k\nC1 out 0 1u");
    private static readonly Circuit Switching = Circuit.Parse("VCC vcc 0 10.7\nRB vcc b 1meg\nRC vcc c 4.7k\nQ1 b c 0 100");

    private static double[] Stops(Exploration sliders, int slider = 0) =>
        [.. sliders.Data["sliders"]![slider]!["stops"]!.AsArray().Select(stop => (double)stop!)];

    private static double StartOf(Exploration sliders) => Stops(sliders)[(int)sliders.Data["sliders"]![0]!["start"]!];

    private static bool HasFrames(Exploration sliders) => sliders.Data["view"]!["frames"] is not null;

    private static List<JsonNode> Frames(Exploration sliders)
    {
        var packed = new MemoryStream(Convert.FromBase64String((string)sliders.Data["view"]!["frames"]!));
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }

    private static string TextOf(JsonNode frame) => Regex.Replace((string)frame["html"]!, "<[^>]*>", "");

    private static List<string> Blanks(Exploration sliders, string kind) =>
        [.. XElement.Parse((string)sliders.Data["schematic"]!["svg"]!).Descendants()
            .Where(part => part.Attribute($"data-{kind}") is not null).Select(part => part.Value).Order(StringComparer.Ordinal)];

    [Fact]
    public void A_slider_spans_two_decades_of_E24_and_starts_at_the_circuits_value()
    {
        var sliders = Divider.With("R1", 1234).Explore(c => c.Dc(), "r1");

        Assert.Equal([123.4, 130, 150, 160], Stops(sliders)[..4]);
        Assert.Equal([11_000, 12_000, 12_340], Stops(sliders)[^3..]);
        Assert.Equal(1234, StartOf(sliders));
    }

    [Fact]
    public void A_source_runs_from_zero_to_twice_its_value_and_a_coupling_up_to_one()
    {
        var coupled = Circuit.Parse("V1 a 0 AC 1\nR1 a b 1\nL1 b 0 1m\nL2 c 0 1m\nK1 L1 L2 0.9\nR2 c 0 10");

        Assert.Equal(Enumerable.Range(0, 49).Select(i => i / 2.0), Stops(Divider.Explore(c => c.Dc(), "V1")));
        Assert.Equal(Enumerable.Range(0, 51).Select(i => i / 50.0), Stops(coupled.Explore(c => c.Transfer("a", "c"), "K1")));
        Assert.Equal(["0.9"], Blanks(coupled.Explore(c => c.Transfer("a", "c"), "K1"), "value"));
    }

    [Fact]
    public void A_range_may_be_given_in_numbers_or_as_in_a_netlist()
    {
        var sliders = LowPass.Explore(c => c.Transfer("in", "out"), ("R1", 2000, 3000), ("C1", "10nF", "10uF"), "V1");

        Assert.Equal((2000, 2020, 3000), (Stops(sliders)[0], Stops(sliders)[1], Stops(sliders)[^1]));
        Assert.Equal(2000, StartOf(sliders));
        Assert.Equal((1e-8, 1.1e-8, 1e-5), (Stops(sliders, 1)[0], Stops(sliders, 1)[1], Stops(sliders, 1)[^1]));
        Assert.Equal([100, 1000, 10_000], Stops(LowPass.Explore(c => c.Dc(), new Slider("R1") { Stops = 3 })));
    }

    [Fact]
    public void With_no_names_every_element_with_a_number_of_its_own_has_a_slider()
    {
        var sliders = Divider.Add("R3 out 0 {2*R1}\nR4 out 0 Rx").Explore(c => c.Dc());

        Assert.Equal(["V1", "R1", "R2"], sliders.Data["sliders"]!.AsArray().Select(slider => (string)slider!["name"]!));
    }

    [Fact]
    public void Formulas_in_the_sliders_are_left_to_the_page()
    {
        Func<Circuit, object>[] results =
        [
            c => c.Thevenin("C1"), c => c.Norton("out", 0, hz: 50), c => c.Phasor(1000), c => c.Evaluate(), c => c.Bias(),
            c => c.Transfer("in", "out").Bode(), c => c.Transfer("in", "out").Poles, c => c.Phasor(50).V("out").Phase,
            c => c.Analyze(), c => c.Symbolic().Transfer("in", "out").Bode(),
            c => (c.Schematic(c.Phasor(50)), new { Zin = c.Impedance("V1") }),
            c => new[] { c.Transfer("in", "out"), c.Transfer("in", "V(in,out)") }.Bode(),
        ];

        Assert.All(results, result => Assert.False(HasFrames(LowPass.Explore(result, "R1", "C1", "V1"))));
    }

    // With symbols, each of these takes the design point without a word, and would never move.
    [Fact]
    public void A_result_that_only_looks_like_a_formula_is_worked_out_at_each_stop()
    {
        var third = LowPass.Add("R2 out b 1k\nC2 b 0 1u\nR3 b c 1k\nC3 c 0 1u");
        var slider = new Slider("R1") { Stops = 3 };
        var gain = LowPass.Explore(c => c.Transfer("in", "out").At(1000 / Math.Tau).Magnitude, slider);

        // 1/sqrt(1 + (ωRC)²), where ωRC is 0.1, 1 and 10.
        Assert.Equal(["≈0.995", "≈0.7071", "≈0.0995"], Frames(gain).Select(frame => TextOf(frame).Trim()));
        Assert.True(HasFrames(third.Explore(c => c.Transfer("in", "c").Poles, slider)));
        Assert.True(HasFrames(LowPass.Explore(c => c.Dc().V("out").ToDouble() + c["R1"].Value.ToDouble(), slider)));
    }

    [Fact]
    public void A_result_in_the_elements_names_has_its_value_beside_it()
    {
        var sliders = Divider.With("R1", 1300).Explore(c => c.Analyze().V("out"), "R1");

        Assert.Matches(@"R2.*= 9\.4 V", sliders.ToString());
        Assert.NotNull(sliders.Data["view"]!["rows"]![0]!["formula"]);
        Assert.NotNull(sliders.Data["view"]!["rows"]![0]!["value"]);
    }

    [Fact]
    public void A_transistor_changes_its_region_under_the_sliders()
    {
        using var limits = Limits.Use(time: Timeout.InfiniteTimeSpan);
        var sliders = Switching.Explore(c => (c.Bias()["Q1"].Region, c.Bias().V("c").ToDouble()), "RB", "RC");
        var positions = Stops(sliders, 0).SelectMany(rb => Stops(sliders, 1), (rb, rc) => 10.7 - (100 * 10 / rb * rc));

        Assert.Equal(25 * 25, Frames(sliders).Count);
        Assert.All(positions.Zip(Frames(sliders), (volts, frame) => (volts, text: TextOf(frame))), frame =>
        {
            if (frame.volts > 0.75)
                Assert.Equal(frame.volts, double.Parse(frame.text.Split('≈')[1], provider: null), tolerance: frame.volts * 6e-4);
            if (Math.Abs(frame.volts - 0.45) > 0.3)
                Assert.StartsWith(frame.volts > 0.45 ? "Active" : "Saturation", frame.text);
        });
    }

    [Fact]
    public void A_slow_result_gets_fewer_stops_rather_than_running_out_of_time()
    {
        // 625 frames would take over two minutes, and 40% of the limit has room for 60.
        using var limits = Limits.Use(time: TimeSpan.FromSeconds(30));
        var calls = 0;

        var sliders = Switching.Explore(SlowAtFirst, "RB", "RC");

        Assert.InRange(Frames(sliders).Count, 9, 60);

        object SlowAtFirst(Circuit circuit)
        {
            Thread.Sleep(++calls <= 4 ? 200 : 0);
            return circuit["RB"].Value;
        }
    }

    [Fact]
    public void A_transistors_beta_can_have_a_slider()
    {
        var sliders = Switching.Explore(c => c.Bias()["Q1"].Ic * 1000, new Slider("Q1", 50, 150) { Stops = 3 });

        Assert.Equal(["100"], Blanks(sliders, "value"));
        Assert.Collection(Frames(sliders).Select(TextOf),
            text => Assert.Contains("0.5", text), text => Assert.Equal("1", text.Trim()), text => Assert.Contains("1.5", text));
    }

    [Fact]
    public void A_position_with_no_result_says_so_and_leaves_the_others()
    {
        var cancelling = Circuit.Parse("I1 0 a 1m\nR1 a 0 1k\nR2 a 0 -2k");
        var texts =
            Frames(cancelling.Explore(c => c.Dc().V("a").ToDouble(), new Slider("R1", 1000, 3000) { Stops = 3 })).ConvertAll(TextOf);

        Assert.Equal(("≈2", "≈−6"), (texts[0].Trim(), texts[2].Trim()));
        Assert.Contains("There is no result here.", texts[1]);
    }

    [Fact]
    public void The_schematic_has_a_blank_for_each_value_that_moves_and_for_no_other()
    {
        var tied = Circuit.Parse(".param g=5 A=2\nV1 a 0 SIN(0 {A} 1k)\nR1 a b 1k\nR2 b 0 {2*R1}\nE1 c 0 b 0 {g}\nR3 c 0 800.001");
        var sliders = tied.Explore(c => c["R2"].Value, "R1", "g", "A");

        Assert.Equal(["1 kΩ", "2", "2 kΩ", "5"], Blanks(sliders, "value"));
        Assert.Single(Regex.Matches((string)sliders.Data["schematic"]!["svg"]!, @"8\d\d\.\d\d1"));
    }

    [Fact]
    public void A_schematic_with_a_solution_has_blanks_for_its_readings()
    {
        var readings = Blanks(Divider.With("R1", 1300).Explore(c => c.Schematic(c.Dc()), "R1"), "reading");

        Assert.Equal(["12 V", "2 mA", "2 mA", "9.4 V", "−2 mA"], readings);
    }

    [Fact]
    public void The_schematic_of_a_bias_point_or_of_a_model_is_drawn_for_each_stop()
    {
        var slider = new Slider("RB", 100e3, 1e6) { Stops = 2 };
        var bias = Switching.Explore(c => c.Bias().Schematic(), slider);
        var model = Switching.Explore(c => c.HybridPi().Schematic(), slider);

        Assert.Null(bias.Data["schematic"]);
        Assert.Collection(Drawn(bias), text => Assert.Contains("saturation", text), text => Assert.Contains("active", text));
        Assert.Collection(Drawn(model), text => Assert.Contains("100 kΩ", text), text => Assert.Contains("1 MΩ", text));

        static IEnumerable<string> Drawn(Exploration sliders) =>
            Frames(sliders).Select(frame => XElement.Parse((string)frame["drawings"]![0]!).Value);
    }

    [Fact]
    public void A_warning_that_holds_only_at_some_positions_says_where()
    {
        var twoLoops = Circuit.Parse("V1 in 0 1\nR1 in m 1k\nR2 m out 1k\nR3 p 0 1k\nR4 p out 3k\nO1 p m out");
        var sliders = twoLoops.Explore(c => c.Dc(), "R4");

        Assert.Empty(sliders.Warnings);
        Assert.Contains("With R4 = 300 Ω, and maybe elsewhere: Op-amp O1", (string)sliders.Data["view"]!["remarks"]!);
    }

    [Fact]
    public void Without_scripts_the_design_point_shows_as_pictures_and_text()
    {
        var sliders = Divider.With("R1", 1300).Explore(c => c.Dc().V("out"), "R1");
        var still = Regex.Replace(sliders.ToHtml(), "<script.*?</script>", "", RegexOptions.Singleline);
        var picture = Encoding.UTF8.GetString(Convert.FromBase64String(Regex.Match(still, "base64,([^\"]*)").Groups[1].Value));

        Assert.Contains("9.4 V", still);
        Assert.Contains("R1 = 1.3 kΩ", still);
        Assert.Contains("1.3 kΩ", picture);
        Assert.DoesNotContain("<math", still);
        Assert.Matches(@"^With R1 = 1.3 kΩ:\n.*9\.4 V$", sliders.ToString().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void The_same_call_gives_the_same_page_which_can_be_saved()
    {
        var path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.html");
        var sliders = LowPass.Explore(c => c.Transfer("in", "out").Bode(), "R1", "C1");

        sliders.Save(path);
        var page = File.ReadAllText(path);
        File.Delete(path);

        Assert.Contains(LowPass.Explore(c => c.Transfer("in", "out").Bode(), "R1", "C1").ToHtml(), page);
        Assert.Contains(".html", Assert.Throws<ElabException>(() => sliders.Save("a.svg")).Message);
    }

    [Fact]
    public void Bad_sliders_are_refused_in_the_users_terms()
    {
        var odd = Divider.Add("R3 out 0 Rx\nV2 w 0 SIN(0 1 1k)\nR4 w m 1k\nO1 0 m o\nR5 m o 1k\nR6 o 0 1k\nR7 o 0 1k");
        (Slider[] Sliders, string Words)[] cases =
        [
            (["R11"], "Did you mean R1"), (["R1", "r1"], "R1 has two sliders"), (["R3"], "(\"R3\", 1, 100)"), (["Rx"], "needs a range"),
            (["V2"], ".param"), (["O1"], "no value to vary"), ([("R1", 5, 5)], "up to a larger one"), ([("R1", "1k", "Rx")], "to Rx"),
            ([("R1", 1, double.PositiveInfinity)], "finite"), ([new Slider("R1") { Stops = 1 }], "from 2 to 1,000 stops"),
            ([.. Enumerable.Repeat<Slider>("R1", 17)], "room for 16"), ([null!], "no element"),
        ];

        Assert.All(cases, bad => Assert.Contains(bad.Words, Refusal(() => odd.Explore(c => c.Dc(), bad.Sliders))));
        Assert.Contains("at most six", Refusal(() => odd.Explore(c => c.ToString(), "V1", "R1", "R2", "R4", "R5", "R6", "R7")));
        Assert.Contains("no node 'nowhere'", Refusal(() => Divider.Explore(c => c.Dc().V("nowhere"), "R1")));

        static string Refusal(Func<Exploration> explore) => Assert.ThrowsAny<ElabException>(explore).Message;
    }

    [Fact]
    public void A_cancelled_call_stops_between_frames()
    {
        using var cancellation = new CancellationTokenSource();
        using var limits = Limits.Use(cancellation: cancellation.Token);
        var calls = 0;

        Assert.Throws<OperationCanceledException>(() => Switching.Explore(CancelAtTheFifth, "RB", "RC"));
        Assert.Equal(5, calls);

        object CancelAtTheFifth(Circuit circuit)
        {
            if (++calls == 5)
                cancellation.Cancel();
            return calls;
        }
    }
}
