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
        var coils = circuit.Elements.OfType<Coupling>().SelectMany(coupling => coupling.Inductors).Select(name => circuit[name]);
        var windings = circuit.Elements.Where(element => element is Transformer or Gyrator).Concat(coils).SelectMany(Ports).ToList();
        if (windings.Count == 0 || !circuit.Has(Node.Ground))
            return [];

        var parts = new NodeGroups();
        foreach (var port in circuit.Elements.SelectMany(Ports))
            Array.ForEach(port, node => parts.Join(port[0], node));
        var references = windings.Select(winding => winding[1]).Where(node => !parts.AreJoined(node, Node.Ground))
            .DistinctBy(parts.Find).ToDictionary(parts.Find);
        return circuit.Nodes.Where(node => references.ContainsKey(parts.Find(node)))
            .ToDictionary(node => node, node => references[parts.Find(node)]);
    }

    // The sets of an element's nodes whose voltages matter only among themselves. A kind that is not known may refer to ground.
    private static IEnumerable<Node[]> Ports(Element element) =>
        element is Resistor or Storage or GenericImpedance or Source or Switch or Transformer or Gyrator or ControlledSource or
            BehaviouralSource
            ? element.Nodes.Chunk(2)
            : [[Node.Ground, .. element.Nodes]];
}
