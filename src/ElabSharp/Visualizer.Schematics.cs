namespace ElabSharp;

public static partial class Visualizer
{
    /// <summary>Draws the circuit. One that has no solution is drawn too, with the floating nodes or the faulty loop in red.</summary>
    /// <exception cref="ElabException">The circuit has more than 1,000 elements.</exception>
    public static Schematic Schematic(this Circuit circuit, SymbolStandard symbols = SymbolStandard.Ansi) => new(circuit, null, symbols);

    /// <summary>Draws the circuit with the voltages and currents of one of its solutions: <c>c.Schematic(c.Dc())</c>.</summary>
    /// <exception cref="ElabException">The solution is that of another circuit, or the circuit has more than 1,000 elements.</exception>
    public static Schematic Schematic(this Circuit circuit, Solution solution, SymbolStandard symbols = SymbolStandard.Ansi) =>
        new(circuit, solution, symbols);
}
