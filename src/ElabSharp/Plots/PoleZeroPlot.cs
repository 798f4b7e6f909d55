namespace ElabSharp;

/// <summary>The data of a pole-zero map.</summary>
internal static class PoleZeroPlot
{
    public static Plot Of(TransferFunction transfer)
    {
        transfer.Expression.Remarks.Point.RequireNumbers(transfer.Expression.Ratio.Variables, "A pole-zero map", Variable.S);
        var numeric = transfer.AtDesignPoint;
        PlotTrace[] traces = [Trace("Poles", numeric.Poles, TraceStyle.Crosses), Trace("Zeros", numeric.Zeros, TraceStyle.Circles)];
        var sizes = traces.SelectMany(trace => trace.X.Zip(trace.Y, double.Hypot)).Where(size => size > 0).ToList();
        List<string> notes = [.. transfer.Warnings];
        if (traces.All(trace => trace.X.Count == 0))
            notes.Insert(0, "There are no poles or zeros.");
        else if (sizes.Count > 0 && sizes.Max() > 1000 * sizes.Min())
            notes.Insert(0, Invariant($"The roots span {Math.Log10(sizes.Max() / sizes.Min()):0} decades, so the slow ones crowd at the origin. Poles and Zeros list them."));

        var panel = new Panel(new Axis("Imaginary part", "rad/s") { Includes = 0 }) { EqualAspect = true, Horizontals = [new(0)], Verticals = [new(0)] };
        return new Plot($"Poles and zeros of {TextWriting.Write(transfer.Name)}", new Axis("Real part", "rad/s") { Includes = 0 }, [panel], traces, notes);
    }

    private static PlotTrace Trace(string name, IReadOnlyList<Expr> roots, TraceStyle style)
    {
        var points = roots.Select(root => root.ToComplex()).ToList();
        var counts = points.CountBy(point => point).ToDictionary();
        return new PlotTrace(name, points.Select(point => point.Real), points.Select(point => point.Imaginary), style)
        {
            Labels = [.. points.Select(point => counts.Remove(point, out var count) && count > 1 ? Invariant($"×{count}") : null)],
        };
    }
}
