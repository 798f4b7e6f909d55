namespace ElabSharp;

/// <summary>
/// Finds the parts of a circuit that only a transformer, a gyrator or coupled inductors join to the rest. Such a part has no voltage
/// from ground, but its currents and its own voltages are definite, so one of its nodes can stand for ground within it.
/// </summary>
internal static class Isolation
{
    /// <summary>For each node of such a part, the node that the part's voltages are measured from.</summary>
    public static Dictionary<Node, Node> References(Circuit circuit)
    {
        Dictionary<Node, Node> references = [];
        var coils = circuit.Elements.OfType<Coupling>().SelectMany(coupling => coupling.Inductors).Select(name => circuit[name]);
        var windings = circuit.Elements.Where(element => element is Transformer or Gyrator).Concat(coils).SelectMany(Ports).ToList();
        if (windings.Count == 0 || !circuit.Has(Node.Ground))
            return references;

        var ports = circuit.Elements.SelectMany(Ports).SelectMany(port => port.Select(node => (node, port)))
            .ToLookup(end => end.node, end => end.port);
        foreach (var start in windings.Select(winding => winding[1]).Prepend(Node.Ground).Where(node => references.TryAdd(node, node)))
        {
            for (var reached = new Stack<Node>([start]); reached.TryPop(out var node);)
            {
                foreach (var next in ports[node].SelectMany(port => port).Where(next => references.TryAdd(next, start)))
                    reached.Push(next);
            }
        }
        return references.Where(pair => !pair.Value.IsGround).ToDictionary();
    }

    // The sets of an element's nodes whose voltages matter only among themselves. A kind that is not known may refer to ground.
    private static IEnumerable<Node[]> Ports(Element element) =>
        element is Resistor or Storage or GenericImpedance or Source or Switch or Transformer or Gyrator or ControlledSource or
            BehaviouralSource
            ? element.Nodes.Chunk(2)
            : [[Node.Ground, .. element.Nodes]];
}
