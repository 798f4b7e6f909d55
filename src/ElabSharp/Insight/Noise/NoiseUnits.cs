namespace ElabSharp;

/// <summary>How sizes of noise are written: 4.07 nV/√Hz.</summary>
internal static class NoiseUnits
{
    private static readonly string[] Prefixes = ["", "m", "µ", "n", "p", "f", "a"];

    public static string PerRootHertz(string unit) => unit + "/√Hz";

    /// <summary>The prefix that suits a size, and what a value is multiplied by to go with it.</summary>
    public static (string Prefix, double Scale) PrefixFor(double size)
    {
        var step = size > 0 && double.IsFinite(size) ? (int)Math.Clamp(-Math.Floor(Math.Log10(size) / 3), 0, Prefixes.Length - 1) : 0;
        return (Prefixes[step], Math.Pow(1000, step));
    }

    public static Notation Measure(double size, string unit)
    {
        var (prefix, scale) = PrefixFor(size);
        return Figures.Measure(size * scale, prefix + unit);
    }
}
