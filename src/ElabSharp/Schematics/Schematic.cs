namespace ElabSharp;

/// <summary>The standard that a schematic's symbols follow.</summary>
public enum SymbolStandard
{
    /// <summary>As in American textbooks: zigzag resistors, and sources with signs or an arrow inside.</summary>
    Ansi,

    /// <summary>As in European textbooks: resistors as boxes, and sources with a line along or across them.</summary>
    Iec,
}

/// <summary>A circuit diagram, laid out from the netlist alone. A circuit always gives the same one.</summary>
public sealed class Schematic
{
    /// <summary>The most elements that are drawn on request, and the most that are drawn just to show a circuit.</summary>
    internal const int MostElements = 1000, MostShown = 200;

    private readonly SymbolStandard standard;

    internal Schematic(Circuit circuit, Solution? solution, SymbolStandard standard, ICaptionBlanks? blanks = null)
    {
        if (circuit.Elements.Count > MostElements)
        {
            throw new ElabException(Invariant($"The circuit has {circuit.Elements.Count:N0} elements, and a schematic holds at most ") +
                Invariant($"{MostElements:N0}. Draw a part of it, such as one subcircuit."));
        }
        using var call = Budget.Begin("Drawing the schematic");
        (Drawing, this.standard) = (Drawing.Of(circuit, solution, standard, blanks), standard);
        Solution = solution;
    }

    internal Drawing Drawing { get; }

    /// <summary>The solution whose voltages and currents are written on it, if any.</summary>
    internal Solution? Solution { get; }

    internal SymbolStandard Standard => standard;

    /// <summary>An SVG document that needs no other file, which turns dark for a reader with a dark theme.</summary>
    public string ToSvg() => SchematicSvg.Write(Drawing, ToString());

    /// <summary>The same layout as a <c>circuitikz</c> environment, for a LaTeX document that loads amsmath and circuitikz.</summary>
    public string ToCircuitikz() => SchematicTikz.Write(Drawing, standard);

    /// <summary>Writes a picture for <c>.svg</c>, and for <c>.tex</c> a LaTeX document that compiles as it is.</summary>
    /// <exception cref="ElabException">The name has another ending, or the file cannot be written.</exception>
    public void Save(string path) => SafeFile.WriteText(path, Path.GetExtension(path)?.ToUpperInvariant() switch
    {
        ".SVG" => ToSvg(),
        ".TEX" => SchematicTikz.Document(ToCircuitikz(), Drawing.Bounds),
        _ => throw new ElabException(
            $"Cannot save a schematic as {Wording.Quote(path ?? "")}: end the name with .svg for a picture or .tex for LaTeX."),
    });

    /// <summary>What it shows, in a sentence, and the fault that it marks if there is one.</summary>
    public override string ToString() => Drawing.Circuit.Elements.Count == 0
        ? "An empty schematic."
        : $"A schematic of {Wording.List(Drawing.Circuit.Elements.Select(element => element.Name))}. {Drawing.Fault?.Message}".TrimEnd();
}
