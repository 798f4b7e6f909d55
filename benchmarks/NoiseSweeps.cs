using System.Diagnostics;

namespace ElabSharp.Benchmarks;

/// <summary>What a sweep of the noise costs beside a Bode sweep of the same circuit over the same band.</summary>
internal static class NoiseSweeps
{
    private const int Repeats = 7;
    private const double FromHz = 1, ToHz = 1e8;

    public static void Table()
    {
        Console.WriteLine("| Circuit | Noise sources | Points | Bode | Noise | Ratio |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        Row("bjt-stages-3", Circuit.Load(Tables.PathOf("bjt-stages-3")));
        Row("bipolar-op-amp", Circuit.Load(Path.Combine(AppContext.BaseDirectory, "bipolar-op-amp.cir")));
        Row("RC ladder of 30 sections", Ladder(30));
        Row("RC ladder of 1,000 sections", Ladder(1000));
    }

    private static void Row(string name, Circuit circuit)
    {
        // The two take turns, so that both meet the same load on the machine.
        var times = Enumerable.Range(0, Repeats).Select(_ => (Bode: Time(Bode), Noise: Time(Noise))).ToList();
        var (bode, noise) = (Median(times.Select(time => time.Bode)), Median(times.Select(time => time.Noise)));
        var sources = circuit.Noise("in", "out").Rank(FromHz).Count;
        Console.WriteLine($"| {name} | {sources} | {Noise().Traces[0].X.Count} | {bode:0.0} ms | {noise:0.0} ms | {noise / bode:0.0} |");

        Plot Bode() => circuit.Transfer("in", "out").Bode(FromHz, ToHz);
        Plot Noise() => circuit.Noise("in", "out").Plot(FromHz, ToHz);
    }

    private static Circuit Ladder(int sections)
    {
        var lines = Enumerable.Range(1, sections).Select(i => $"R{i} {Node(i - 1)} {Node(i)} {10 + (i % 7)}\nC{i} {Node(i)} 0 1p");
        return Circuit.Parse("V1 in 0 AC 1\n" + string.Join('\n', lines));

        string Node(int place) => place == 0 ? "in" : place == sections ? "out" : $"n{place}";
    }

    private static double Median(IEnumerable<double> times) => times.Order().ElementAt(Repeats / 2);

    private static double Time(Func<Plot> sweep)
    {
        var clock = Stopwatch.StartNew();
        sweep();
        return clock.Elapsed.TotalMilliseconds;
    }
}
