namespace ElabSharp.Benchmarks;

/// <summary>Gives the algebra systems a circuit's nodal matrix, ready-made in conductances. Each times only its two determinants.</summary>
internal sealed class Peers(double limit) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("elab-benchmarks-");

    public static string[] Names { get; } = ["Singular", "GiNaC", "SymPy"];

    private string Ginac => field ??= Compile();

    /// <summary>The best of three runs, or of one if that is slow.</summary>
    public Measurement? Measure(string peer, Circuit circuit)
    {
        var (size, variables, numerator, denominator) = Matrices(circuit);
        var plain = $"{size} {variables}\n{string.Join(' ', numerator)}\n{string.Join(' ', denominator)}\n";
        var script = $"""
            ring r = 0, ({variables}), dp;
            matrix a[{size}][{size}] = {string.Join(",\n", numerator)};
            matrix b[{size}][{size}] = {string.Join(",\n", denominator)};
            system("--ticks-per-sec", 10000); int start = rtimer;
            poly n = det(a); poly d = det(b);
            print(string(rtimer - start) + "e-4 " + string(size(d))); quit;
            """;
        var first = Once();
        return first is { Seconds: < 3 } ? new[] { first, Once(), Once() }.MinBy(run => run?.Seconds) : first;

        Measurement? Once() => peer switch
        {
            "Singular" => Measurement.Of("Singular", ["-q"], script, limit),
            "GiNaC" => Measurement.Of(Ginac, [], plain, limit),
            _ => Measurement.Of("python3", [Beside("charpoly.py")], plain, limit),
        };
    }

    /// <summary>What SymPy's simplify makes of a formula, and the seconds that it takes.</summary>
    public (string Text, double Seconds)? Simplify(string formula) =>
        Measurement.Of("python3", [Beside("simplify.py")], formula, limit) is { } run ? (run.Terms, run.Seconds) : null;

    public void Dispose() => scratch.Delete(recursive: true);

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);

    // With V(in) = 1 moved to the right-hand side, Cramer's rule gives V(out).
    private static (int Size, string Variables, string[] Numerator, string[] Denominator) Matrices(Circuit circuit)
    {
        List<Node> nodes = [.. circuit.Nodes.Where(node => node != 0 && node != "in")];
        Dictionary<(Node Row, Node Column), string> entries = [];
        SortedSet<string> variables = new(StringComparer.Ordinal) { "s" };
        foreach (var element in circuit.Elements.Where(element => element.Name[0] != 'V'))
        {
            var value = element.Value.Symbols.Count > 0
                ? "y" + element.Name
                : $"({(element.Name[0] == 'R' ? 1 / element.Value : element.Value)})";
            variables.UnionWith(value[0] == 'y' ? [value] : []);
            for (var i = 0; i < 4; i++)
            {
                var (row, column) = (element.Nodes[i / 2], element.Nodes[^(2 - (i % 2))]);
                var sign = (i / 2 == i % 2) == (column != "in") ? "+" : "-";
                entries[(row, column)] =
                    $"{entries.GetValueOrDefault((row, column), "0")}{sign}{value}{(element.Name[0] == 'C' ? "*s" : "")}";
            }
        }
        return (nodes.Count, string.Join(',', variables), Matrix(column => column == "out" ? "in" : column), Matrix(column => column));

        string[] Matrix(Func<Node, Node> source) =>
            [.. nodes.SelectMany(row => nodes.Select(column => entries.GetValueOrDefault((row, source(column)), "0")))];
    }

    private string Compile()
    {
        var program = Path.Combine(scratch.FullName, "ginac");
        Measurement.Run("g++", ["-O2", Beside("ginac.cpp"), "-o", program, "-lginac", "-lcln"], "", 300);
        return program;
    }
}
