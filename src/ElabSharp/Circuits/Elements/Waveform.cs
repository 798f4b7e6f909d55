namespace ElabSharp;

internal enum Shape
{
    /// <summary>One argument: an expression in t, which is zero before t = 0, or its transform in s.</summary>
    Formula,

    /// <summary>Offset, amplitude, hertz, and then delay, damping, degrees and cycles if given.</summary>
    Sin,

    /// <summary>Low, high, and then delay, rise, fall, width, period and cycles if given.</summary>
    Pulse,

    /// <summary>Pairs of a time and a value.</summary>
    Pwl,

    /// <summary>Low, high, the rise's delay and time constant, and then the fall's if given.</summary>
    Exp,
}

/// <summary>How a source varies with time, with SPICE's arguments.</summary>
internal sealed record Waveform(Shape Shape, Expr[] Arguments)
{
    private static readonly Expr T = new(Fraction.Of(Variable.T));

    /// <summary>Whether it is a pulse that repeats, of which <see cref="Expression"/> is the first.</summary>
    public bool IsPeriodic => Shape == Shape.Pulse && !Argument(6).IsZero;

    /// <summary>The value that it starts from.</summary>
    public Expr BeforeZero => Shape switch
    {
        Shape.Formula => 0,
        Shape.Sin => Arguments[0] + (Arguments[1] * Radians(Argument(5)).Apply(Function.Sin)),
        Shape.Pwl => Arguments[1],
        _ => Arguments[0],
    };

    /// <summary>The waveform for t ≥ 0, in t; or in s, if it was given so. An edge with no rise or fall time is a step.</summary>
    public Expr Expression => field ??= Shape switch
    {
        Shape.Formula => Arguments[0],
        Shape.Sin => Sine(),
        Shape.Pulse => Pulse(),
        Shape.Pwl => Arguments[1] + Expr.Sum(Arguments.Chunk(2).Zip(Arguments.Chunk(2).Skip(1), (a, b) => (b[1] - a[1]) * Edge(a[0], b[0] - a[0]))),
        _ => Arguments[0] + ((Arguments[1] - Arguments[0]) * (Approach(Arguments[2], Arguments[3]) - (Arguments.Length > 4 ? Approach(Arguments[4], Arguments[5]) : 0))),
    };

    public static Waveform Of(Expr formula) => new(Shape.Formula, [formula]);

    /// <summary>The Laplace transform.</summary>
    /// <param name="source">The name of the source, for a refusal.</param>
    public Expr Transform(string source) => Shape == Shape.Formula && !Expression.DependsOn(Variable.T)
        ? (Expression.DependsOn(Variable.S) ? Expression : Expression / Expr.S)
        : throw new ElabException($"{source} has a waveform in t, and its transform is not available. Give it an AC value or an expression in s, or use Transfer.");

    public Waveform Map(Func<Expr, Expr> change) => new(Shape, [.. Arguments.Select(change)]);

    private static Expr Radians(Expr degrees) => degrees * Expr.Symbol("pi") / 180;
    private static Expr Step(Expr delay) => delay.IsZero ? 1 : (T - delay).Apply(Function.U);

    // From 0 to 1 in a straight line.
    private static Expr Edge(Expr start, Expr duration) =>
        duration.IsZero ? Step(start) : (((T - start) * Step(start)) - ((T - start - duration) * Step(start + duration))) / duration;

    private static Expr Approach(Expr start, Expr tau) => tau.IsZero ? Step(start) : (1 - ((start - T) / tau).Apply(Function.Exp)) * Step(start);

    private Expr Argument(int index) => index < Arguments.Length ? Arguments[index] : 0;

    private Expr Sine()
    {
        var (delay, cycles) = (Argument(3), Argument(6));
        var wave = Arguments[0] + (Arguments[1] * (Argument(4) * (delay - T)).Apply(Function.Exp) *
            (Radians(360 * Arguments[2] * (T - delay)) + Radians(Argument(5))).Apply(Function.Sin));
        return BeforeZero + ((wave - BeforeZero) * (Step(delay) - (cycles.IsZero ? 0 : Step(delay + (cycles / Arguments[2])))));
    }

    private Expr Pulse()
    {
        // With no width, it stays high.
        var falls = Arguments.Length > 5 && !(Arguments[5].IsZero && Argument(6).IsZero);
        var fall = falls ? Edge(Argument(2) + Argument(3) + Argument(5), Argument(4)) : 0;
        return Arguments[0] + ((Arguments[1] - Arguments[0]) * (Edge(Argument(2), Argument(3)) - fall));
    }
}
