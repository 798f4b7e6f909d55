namespace ElabSharp;

/// <summary>The data of a Bode plot.</summary>
internal static class BodePlot
{
    public static Plot Of(TransferFunction transfer, double? fromHz, double? toHz)
    {
        var samples = new FrequencyResponse(transfer, "A Bode plot").Over(fromHz, toHz);
        var (name, hz) = (TextWriting.Write(transfer.Name), samples.ConvertAll(sample => sample.Hz));
        var unit = "dB" + transfer.Expression.Remarks.Unit switch { "Ω" or "S" or "V" or "A" => transfer.Expression.Remarks.Unit, _ => "" };
        return new Plot(
            $"Bode plot of {name}",
            new Axis("Frequency", "Hz") { IsLog = true, Range = (hz[0], hz[^1]) },
            [new(new Axis("Magnitude", unit) { TickMultiple = 20, MinimumSpan = 10 }), new(new Axis("Phase", "°") { TickMultiple = 45, MinimumSpan = 45 })],
            [
                new PlotTrace("Magnitude", hz, samples.Select(sample => sample.Decibels)) { Series = name },
                new PlotTrace("Phase", hz, samples.Select(sample => sample.Degrees)) { Series = name, Panel = 1 },
            ],
            transfer.Warnings);
    }
}
