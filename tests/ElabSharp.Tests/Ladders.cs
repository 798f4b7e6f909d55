namespace ElabSharp.Tests;

/// <summary>Regular circuits, driven at "in" and read at "out". With no values, every element is a symbol.</summary>
public static class Ladders
{
    public static Circuit Rc(int sections, string r = "", string c = "")
    {
        return Netlist("V1 in 0 AC 1" + string.Concat(Enumerable.Range(1, sections)
            .Select(i => $"|R{i} {Node(i - 1)} {Node(i)} {r}|C{i} {Node(i)} 0 {c}")));

        string Node(int i) => i == 0 ? "in" : i == sections ? "out" : $"n{i}";
    }

    /// <summary>A resistor between each two of so many nodes, ground among them.</summary>
    public static Circuit Complete(int nodes)
    {
        var pairs = Enumerable.Range(0, nodes).SelectMany(a => Enumerable.Range(0, a).Select(b => $"|R{a}_{b} {Node(a)} {Node(b)}"));
        return Netlist("I1 0 in AC 1" + string.Concat(pairs));

        static string Node(int i) => i == 1 ? "in" : i == 2 ? "out" : $"{i}";
    }
}
