namespace ElabSharp.Tests;

public class ConnectionTests
{
    public static TheoryData<string> Shipped =>
        [.. Directory.GetFiles(Repository.PathOf("circuits"), "*.cir*").Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_shipped_circuit_is_read_back_from_its_drawing(string file)
    {
        var circuit = Circuit.Load(Repository.PathOf("circuits", file));
        Picture.Checked(circuit, circuit.Schematic().Flattened());
        Picture.Checked(circuit, circuit.Schematic(SymbolStandard.Iec).Flattened());
    }

    [Fact]
    public void So_are_the_benchmarks_circuits() => Assert.All(
        Directory.GetFiles(Repository.PathOf("benchmarks", "circuits")).Select(path => Circuit.Load(path))
            .Where(c => c.Elements.Count <= 300),
        circuit => Picture.Checked(circuit));

    [Theory]
    [InlineData(0, 200, 8)]
    [InlineData(1000, 85, 16)]
    [InlineData(2000, 15, 40)]
    public void So_are_random_circuits_of_every_kind_of_element(int firstSeed, int count, int mostElements)
    {
        for (var seed = firstSeed; seed < firstSeed + count; seed++)
            Picture.Checked(Tangle(seed, mostElements));
    }

    [Theory]
    [MemberData(nameof(TransistorCircuits.Names), MemberType = typeof(TransistorCircuits))]
    public void So_are_transistor_circuits_and_their_models(string name)
    {
        var circuit = TransistorCircuits.Load(name);
        Picture.Checked(circuit);
        Picture.Checked(circuit, circuit.Bias().Schematic());
        Picture.Checked(circuit.HybridPi(highFrequency: true));
    }

    [Fact]
    public void So_are_generated_amplifiers_and_their_models()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var amplifier = GeneratedAmplifier.Of(seed);
            Assert.NotEmpty(Picture.Checked(amplifier).Supplies);
            Assert.NotEmpty(Picture.Checked(amplifier.HybridPi(highFrequency: seed % 2 == 0, midBand: seed % 3 == 0)).Models);
        }
    }

    [Fact]
    public void So_are_transistors_and_models_that_are_wired_at_random()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var circuit = GeneratedAmplifier.Miswired(seed);
            Picture.Checked(circuit);
            if (seed % 2 == 0)
                Picture.Checked(circuit.HybridPi(highFrequency: true, early: true));
        }
    }

    [Fact]
    public void The_reader_notices_a_wrong_drawing()
    {
        var picture = new Picture(Netlist("V1 1 0 1|R1 1 2|R2 2 0").Schematic().ToSvg());

        Assert.Contains("Node 1 is in pieces.", picture.ConnectionFaults(Netlist("V1 1 0 1|R1 1 2|R2 1 0")));
        Assert.Contains("Nodes 2, 3 are shorted.", picture.ConnectionFaults(Netlist("V1 1 0 1|R1 1 2|R2 3 0")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void An_element_of_the_users_own_is_drawn_with_all_its_pins(int nodes) =>
        Picture.Checked(Netlist("V1 1 0 1|R1 1 2|R2 2 3|R3 3 0").Add(new Chip([.. Enumerable.Range(0, nodes).Select(i => (Node)(i % 5))])));

    // Any pin on any node: most of these are broken, with shorts, islands and loose ends.
    internal static Circuit Tangle(int seed, int mostElements)
    {
        var random = new Random(seed);
        var count = random.Next(1 + (mostElements / 3), mostElements + 1);
        var nodes = random.Next(2, 3 + (count * 2 / 3));
        List<string> lines = [$"V0 1 {random.Next(2) * 2} AC 1", ".model qp PNP", ".model mn NMOS", ".model jn NJF"];
        for (var i = 1; i < count; i++)
        {
            lines.Add(random.Next(22) switch
            {
                < 6 => $"R{i} {On(2)} 4.7k",
                < 9 => $"C{i} {On(2)}",
                9 => $"L{i} {On(2)} 1m",
                10 => $"V{i} {On(1)} 0 {random.Next(-1, 2) * 12}",
                11 => $"I{i} {On(2)} 1m",
                12 => $"{"EG"[random.Next(2)]}{i} {On(4)} 2",
                13 => $"{"FH"[random.Next(2)]}{i} {On(2)} V0",
                14 or 15 => $"O{i} {On(3)}",
                16 => random.Next(2) == 0 ? $"Q{i} {On(3)}" : $"Q{i} {On(3)} qp",
                17 => random.Next(2) == 0 ? $"M{i} {On(4)} mn" : $"J{i} {On(3)} jn",
                18 => $"D{i} {On(2)}",
                19 => $"X{i} {On(4)} {(random.Next(2) == 0 ? "transformer n=2" : "gyrator r=1k")}",
                20 => $"L{i}a {On(2)} 1m\nL{i}b {On(2)} 2m\nK{i} L{i}a L{i}b 0.5",
                _ => random.Next(2) == 0 ? $"S{i} {On(2)} opens=1m" : $"Z{i} {On(2)} 1/(s+1)",
            });
        }
        return Circuit.Parse(string.Join('\n', lines));

        string On(int pins) => string.Join(' ', Enumerable.Range(0, pins).Select(_ => random.Next(nodes)));
    }

    private sealed class Chip(Node[] nodes) : Element("U1", nodes, 1)
    {
        protected override void Stamp(Stamper mna)
        {
            foreach (var node in Nodes)
                mna.Admittance(node, 0, Value);
        }
    }
}
