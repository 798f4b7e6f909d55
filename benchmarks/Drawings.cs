namespace ElabSharp.Benchmarks;

/// <summary>Circuits for timing schematics.</summary>
internal static class Drawings
{
    /// <summary>The shipped op-amp; or 30 elements, which are four common-emitter stages or four Sallen-Key sections.</summary>
    public static Circuit Of(string kind)
    {
        if (kind == "bipolar-op-amp")
            return Circuit.Load(Path.Combine(AppContext.BaseDirectory, "bipolar-op-amp.cir"));

        string[] lines = kind == "transistors"
            ? [.. Enumerable.Range(1, 4).Select(Stage), "VCC vcc 0 12", "CE1 e1 0 100u", "CE3 e3 0 100u", "RF n5 e3 22k", "RL n5 0 10k"]
            : [.. Enumerable.Range(1, 4).Select(Section), "RL n5 0 10k"];
        return Circuit.Parse(string.Join('\n', ["Vs n1 0 AC 1", .. lines]));
    }

    private static string Stage(int i) => $"""
        C{i} n{i} b{i} 1u
        RA{i} vcc b{i} 47k
        RB{i} b{i} 0 10k
        Q{i} b{i} n{i + 1} e{i} 100
        RC{i} vcc n{i + 1} 4.7k
        RE{i} e{i} 0 1k
        """;

    private static string Section(int i) => $"""
        RA{i} n{i} a{i} 10k
        RB{i} a{i} p{i} 10k
        CA{i} a{i} n{i + 1} 10n
        CB{i} p{i} 0 10n
        O{i} p{i} m{i} n{i + 1}
        RF{i} m{i} n{i + 1} 5.6k
        RG{i} m{i} 0 10k
        """;
}
