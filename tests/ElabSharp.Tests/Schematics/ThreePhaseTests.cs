namespace ElabSharp.Tests;

public class ThreePhaseTests
{
    private const string StarSource = "Va a 0 AC 120 0|Vb b 0 AC 120 -120|Vc c 0 AC 120 120|";
    private const string FloatingStarSource = "Va a n AC 120 0|Vb b n AC 120 -120|Vc c n AC 120 120|";
    private const string DeltaSource = "Vab a b AC 208 30|Vbc b c AC 208 -90|Vca k a AC 208 150|Rk k c 1m|";
    private const string Lines = "Ra a p 1|Rb b q 1|Rc c r 1|";
    private const string StarLoad = "R1 p m 30|R2 q m 30|R3 r m 30";
    private const string GroundedLoad = "R4 p 0 30|R5 q 0 30|R6 r 0 30";
    private const string DeltaLoad = "R7 p x 30|L7 x q 50m|R8 q y 30|L8 y r 50m|R9 r z 30|L9 z p 50m";

    [Theory]
    [InlineData(StarSource + Lines + StarLoad, 0)]
    [InlineData(StarSource + Lines + StarLoad + "|Rn m 0 1", 0)]
    [InlineData(StarSource + Lines + GroundedLoad, 0)]
    [InlineData(StarSource + Lines + DeltaLoad, 0)]
    [InlineData(FloatingStarSource + Lines + GroundedLoad, 0)]
    [InlineData(FloatingStarSource + Lines + GroundedLoad + "|Rn n 0 1", 0)]
    [InlineData(DeltaSource + Lines + GroundedLoad, 0)]
    [InlineData(DeltaSource + Lines + DeltaLoad, 0)]
    [InlineData(StarSource + Lines + DeltaLoad + "|" + GroundedLoad, 1)]
    [InlineData(StarSource + Lines + StarLoad + "|" + GroundedLoad, 3)]
    public void The_three_lines_are_parallel(string lines, int crossings)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var picture = Picture.Checked(TransistorCircuits.Scrambled(Netlist(lines), seed));
            var (a, b, c) = (picture.Elements["Ra"], picture.Elements["Rb"], picture.Elements["Rc"]);

            Assert.False(a.IsUpright || b.IsUpright || c.IsUpright);
            Assert.True(a.Y < b.Y && b.Y - a.Y == c.Y - b.Y);
            Assert.Equal([a.X, a.X], [b.X, c.X]);
            Assert.Equal(crossings, picture.Crossings);
        }
    }

    [Fact]
    public void Any_circuit_with_three_sources_is_drawn_truly()
    {
        string[] parts =
            [Lines[..^1], StarLoad, GroundedLoad, DeltaLoad, "Rn m 0", "Rm m n", "Rg n 0", "Rx p q", "Ry c 0", "C1 a 0|C2 b 0|C3 c 0"];
        for (var seed = 0; seed < 45; seed++)
        {
            var random = new Random(seed);
            var source = new[] { StarSource, FloatingStarSource, DeltaSource }[seed % 3];
            var chosen = parts.Where((_, place) => random.Next(10) < (place == 0 ? 9 : place < 4 ? 5 : 1));
            Picture.Checked(Netlist(string.Join('|', chosen.Prepend(source[..^1]))));
        }
    }

    [Theory]
    [InlineData("Vs in 0 AC 1")]
    [InlineData("Vs in 0 AC 1|R3 in q 20k|R4 q 0 10k")]
    [InlineData("O1 p n in|Rf in n 20k|Rg n 0 10k")]
    public void A_Wien_network_stands_upright(string rest)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var circuit = TransistorCircuits.Scrambled(Netlist(rest + "|R1 in m 10k|C1 m p 10n|R2 p 0 10k|C2 p 0 10n"), seed);
            var parts = Picture.Checked(circuit).Elements;

            Assert.All(["R1", "C1", "R2", "C2"], name => Assert.True(parts[name].IsUpright));
            Assert.Equal([parts["R1"].X, parts["R1"].X], [parts["C1"].X, parts["R2"].X]);
            Assert.True(parts["R1"].Y < parts["C1"].Y && parts["C1"].Y < parts["R2"].Y && parts["R2"].Y == parts["C2"].Y);
        }
    }

    [Fact]
    public void Each_phasor_ends_in_an_arrowhead_that_points_its_way()
    {
        var svg = System.Xml.Linq.XElement.Parse(Netlist(StarSource + Lines + StarLoad).Phasor(50).Plot("a", "b", "c").ToSvg());

        var turns = svg.Descendants().Where(part => (string?)part.Attribute("class") == "arrow")
            .Select(arrow => ((string)arrow.Attribute("transform")!).Split("rotate")[1]);

        // On the page, angles run clockwise.
        Assert.Equal(["(0)", "(120)", "(-120)"], turns);
    }
}
