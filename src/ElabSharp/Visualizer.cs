namespace ElabSharp;

/// <summary>Plots of results. Symbols take their values from the design point.</summary>
public static partial class Visualizer
{
    /// <summary>
    /// Gain and phase against frequency: the first trace is decibels and the second unwrapped degrees, both against hertz.
    /// The range is the netlist's <c>.ac</c>, or else comes from the poles and zeros.
    /// </summary>
    /// <exception cref="ElabException">Some symbols have no value; the message names them.</exception>
    public static Plot Bode(this TransferFunction transfer, double? fromHz = null, double? toHz = null)
    {
        using var call = Budget.Begin("Drawing the Bode plot");
        return BodePlot.Of(transfer, fromHz, toHz);
    }

    /// <inheritdoc cref="Bode(TransferFunction, double?, double?)"/>
    public static Plot Bode(this Expr transfer, double? fromHz = null, double? toHz = null) => new TransferFunction(transfer).Bode(fromHz, toHz);

    /// <summary>The poles and zeros in the s-plane, in rad/s: the first trace is the poles and the second the zeros, each once for each time.</summary>
    /// <exception cref="ElabException">Some symbols have no value; the message names them.</exception>
    public static Plot PoleZeroMap(this TransferFunction transfer)
    {
        using var call = Budget.Begin("Drawing the pole-zero map");
        return PoleZeroPlot.Of(transfer);
    }

    /// <inheritdoc cref="PoleZeroMap(TransferFunction)"/>
    public static Plot PoleZeroMap(this Expr transfer) => new TransferFunction(transfer).PoleZeroMap();
}
