namespace ElabSharp.Tests;

/// <summary>The textbook transistor circuits that the drawings are tried on, which all come with the project.</summary>
public static class TransistorCircuits
{
    private static readonly string[] InTopFolder =
        ["common-emitter-stage", "cascode", "differential-pair", "cmos-two-stage", "bipolar-op-amp"];

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder).Select(path => Path.GetFileNameWithoutExtension(path)).Concat(InTopFolder).Order()];

    internal static string Folder => Repository.PathOf("circuits", "transistors");

    internal static Circuit Load(string name) =>
        Circuit.Load(Path.Combine(InTopFolder.Contains(name) ? Repository.PathOf("circuits") : Folder, name + ".cir"));

    /// <summary>The same circuit with its lines in another order, and with numbers for its nodes' names.</summary>
    internal static Circuit Scrambled(Circuit circuit, int seed)
    {
        var random = new Random(seed);
        var elements = circuit.Declared.ToArray();
        var nodes = circuit.Nodes.Where(node => !node.IsGround).ToArray();
        random.Shuffle(elements);
        random.Shuffle(nodes);
        return circuit.WithElements(elements.Select(element => element.WithNodes(element.Nodes.Select(Renamed))));

        Node Renamed(Node node) => Array.IndexOf(nodes, node) + 1;
    }
}
