namespace ElabSharp;

/// <summary>Finds the equal resistors on the same pin of twin transistors, such as the two loads of a differential pair.</summary>
internal static class MatchedPassives
{
    /// <summary>The groups of such resistors in a small-signal circuit.</summary>
    public static List<List<Element>> In(Circuit linear)
    {
        var transistors = linear.Elements.Where(element => element.Origin?.Role == PartRole.Gm);
        var resistors = linear.Declared.Where(element => element is Resistor && element.Origin is null).ToList();
        List<List<Element>> groups = [];
        foreach (var twins in transistors.GroupBy(element => element.Origin!.Twin ?? element.Origin.Device))
        {
            // The nodes of a g_m are the collector, the emitter and the base, and then the emitter again.
            foreach (var pin in Enumerable.Range(0, 3))
            {
                var onPin = twins.Select(twin => Outer(linear, twin, pin)).Where(node => !node.IsGround).Distinct()
                    .SelectMany(node => resistors.Where(resistor => resistor.Nodes.Contains(node)), (node, resistor) => (node, resistor));
                var equal = onPin.Where(each => !groups.Exists(group => group.Contains(each.resistor)))
                    .GroupBy(each => linear.ValueOf(each.resistor.MainValue))
                    .Select(same => same.DistinctBy(each => each.node).Select(each => each.resistor).Distinct().ToList()).ToList();
                groups.AddRange(equal.Where(group => group.Count > 1));
            }
        }
        return groups;
    }

    /// <summary>A transistor's pin, outside any resistance that its model has in series with it.</summary>
    private static Node Outer(Circuit linear, Element transconductance, int pin)
    {
        var inner = transconductance.Nodes[pin];
        var attached = linear.Elements.Where(element => element.Nodes.Contains(inner)).ToList();
        if (attached.Exists(element => element.Origin?.Device != transconductance.Origin!.Device))
            return inner;

        var series = attached.Find(element => element is Resistor && element.Nodes[1] == inner && !element.Origin!.Role.IsOfCore);
        return series?.Nodes[0] ?? inner;
    }
}
