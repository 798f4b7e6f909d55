namespace ElabSharp;

/// <summary>How a net's pins are joined: by wires, or by a mark at each.</summary>
internal enum NetKind
{
    Wired,
    Ground,
    Supply,
    NegativeSupply,
    Named,
}

/// <summary>A circuit's nodes, numbered, with the part that each plays in the drawing.</summary>
internal sealed class Nets
{
    private readonly Dictionary<Node, int> numbers = [];
    private readonly Dictionary<Element, int[]> drawn = [];
    private readonly List<Element>[] touching;
    private readonly NetKind[] kinds;

    /// <param name="circuit">The circuit.</param>
    /// <param name="named">The nets that get a label at each pin in place of wires.</param>
    public Nets(Circuit circuit, IReadOnlySet<int> named)
    {
        Circuit = circuit;
        foreach (var node in circuit.Nodes)
            numbers[node] = numbers.Count;
        touching = [.. circuit.Nodes.Select(_ => new List<Element>())];
        foreach (var element in circuit.Elements)
        {
            drawn[element] = Array.ConvertAll(Symbols.Drawn(element), index => numbers[element.Nodes[index]]);
            foreach (var net in drawn[element])
                touching[net].Add(element);
        }
        kinds = [.. circuit.Nodes.Select((node, net) => node.IsGround ? NetKind.Ground : named.Contains(net) ? NetKind.Named : default)];
        foreach (var source in circuit.Elements.OfType<Source>().Where(IsSupply))
        {
            var isReversed = source.Nodes[0].IsGround;
            var isNegative = Signs.Of(source.DcValue.Fraction) == -1 ||
                IsNamedLike(source, "VEE", "VSS") && source.DcValue.Symbols.Count > 0;
            kinds[Of(source)[isReversed ? 1 : 0]] = isNegative != isReversed ? NetKind.NegativeSupply : NetKind.Supply;
        }
    }

    public Circuit Circuit { get; }

    public int Count => kinds.Length;

    public int this[Node node] => numbers[node];

    /// <summary>The nets of an element's drawn pins.</summary>
    public int[] Of(Element element) => drawn[element];

    /// <summary>The elements on a net, each once for every pin that it has there.</summary>
    public List<Element> At(int net) => touching[net];

    public NetKind KindOf(int net) => kinds[net];

    public bool IsWired(int net) => kinds[net] == NetKind.Wired;

    /// <summary>Up for a supply, down for ground and negative supplies, and no way for other nets.</summary>
    public Spot WayTo(int net) => kinds[net] switch
    {
        NetKind.Supply => Spot.Up,
        NetKind.Ground or NetKind.NegativeSupply => Spot.Down,
        _ => default,
    };

    /// <summary>The net at the far end of a two-ended element.</summary>
    public int Across(Element element, int net) => drawn[element][drawn[element][0] == net ? 1 : 0];

    /// <summary>Whether the element takes its signal from this net, as an op-amp's inputs, a base and a gate do.</summary>
    public bool IsInput(Element element, int net) => element switch
    {
        OpAmp => Of(element)[0] == net || Of(element)[1] == net,
        Device { Letter: not 'D' } device => Of(element)[Symbols.Terminals(device).Gate] == net,
        _ => false,
    };

    /// <summary>Whether the net is an op-amp's output, or an end of a transistor's channel.</summary>
    public bool IsOutput(Element element, int net) => element switch
    {
        OpAmp => Of(element)[2] == net,
        Device { Letter: not 'D' } device => Of(element)[Symbols.Terminals(device).Drain] == net || Of(element)[2] == net,
        _ => false,
    };

    /// <summary>Whether its name, or that of a load on it, says that the signal ends here.</summary>
    public bool IsExit(int net) => IsWired(net) && (Circuit.Nodes[net].Name.ToUpperInvariant() is "OUT" or "OUTPUT" or "VOUT" or "VO" ||
        At(net).Exists(load => load.Name.ToUpperInvariant() is "RL" or "RLOAD"));

    private static bool IsNamedLike(Source source, params string[] names) => names.Any(name =>
        source.Name.Equals(name, StringComparison.OrdinalIgnoreCase) || source.Nodes.Contains(name));

    // A steady voltage from ground that feeds a transistor's channel, directly or through one element.
    private bool IsSupply(Source source)
    {
        if (!source.IsVoltage || source.IsSignal || source.Nodes[0].IsGround == source.Nodes[1].IsGround)
            return false;
        var net = Of(source)[source.Nodes[0].IsGround ? 1 : 0];
        return At(net).Count > 1 && (IsNamedLike(source, "VCC", "VDD", "VEE", "VSS") && Circuit.Elements.Any(Symbols.IsTransistor) ||
            IsChannel(net) || At(net).Exists(other => other != source && Symbols.HasTwoEnds(other) && IsChannel(Across(other, net))));

        bool IsChannel(int at) => kinds[at] != NetKind.Ground && At(at).Exists(other => other is Device && IsOutput(other, at));
    }
}
