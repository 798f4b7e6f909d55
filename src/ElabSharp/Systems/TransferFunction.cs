using System.Numerics;

namespace ElabSharp;

/// <summary>The ratio of two signals as a function of s, in lowest terms. Immutable.</summary>
public sealed partial class TransferFunction : IEquatable<TransferFunction>, IDisplayable
{
    /// <summary>The transfer function that an expression in s is.</summary>
    /// <exception cref="ElabException">It depends on t, or is infinite.</exception>
    public TransferFunction(Expr expression)
    {
        if (expression.DependsOn(Variable.T) || expression.IsInfinite)
            throw new ElabException($"A transfer function is a finite expression in s, but {expression.Brief()} {(expression.IsInfinite ? "is infinite" : "depends on the time t")}.");
        Expression = expression;
    }

    /// <summary>The formula.</summary>
    public Expr Expression { get; }

    /// <summary>The numerator, in lowest terms.</summary>
    public Expr Numerator => Expression.Numerator;

    /// <summary>The denominator, in lowest terms.</summary>
    public Expr Denominator => Expression.Denominator;

    /// <summary>
    /// The poles in rad/s, a repeated one once for each time. They are exact for factors of degree 1 and 2, and numeric beyond.
    /// If a factor of higher degree holds symbols, all are given at the design point.
    /// </summary>
    /// <exception cref="ElabException">Numbers are needed, and some symbols have none.</exception>
    public IReadOnlyList<Expr> Poles => field ??= Roots(ofTop: false);

    /// <summary>The finite zeros in rad/s, given as the <see cref="Poles"/> are.</summary>
    /// <exception cref="ElabException">Numbers are needed, and some symbols have none.</exception>
    public IReadOnlyList<Expr> Zeros => field ??= Roots(ofTop: true);

    /// <summary>The circuit that it came from, if any.</summary>
    internal Circuit? Circuit { get; init; }

    /// <summary>What it is the ratio of, such as V(out)/V(in).</summary>
    internal Notation Name { get; init; } = new Notation.Signal("H", new Notation.Name("s"));

    /// <summary>What was assumed in working it out.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    internal IReadOnlyList<string> Warnings => Circuit?.Warnings ?? [];

    /// <summary>The same function with the design point put in.</summary>
    internal TransferFunction AtDesignPoint => field ??= Like(Expression.AtDesignPoint());

    /// <summary>The negative.</summary>
    public static TransferFunction operator -(TransferFunction value) => new(-value.Expression);

    /// <summary>The two in parallel.</summary>
    public static TransferFunction operator +(TransferFunction left, TransferFunction right) => new(left.Expression + right.Expression);

    /// <summary>The difference.</summary>
    public static TransferFunction operator -(TransferFunction left, TransferFunction right) => new(left.Expression - right.Expression);

    /// <summary>The two in cascade.</summary>
    public static TransferFunction operator *(TransferFunction left, TransferFunction right) => new(left.Expression * right.Expression);

    /// <summary>The quotient.</summary>
    public static TransferFunction operator /(TransferFunction left, TransferFunction right) => new(left.Expression / right.Expression);

    /// <summary>Mathematical equality.</summary>
    public static bool operator ==(TransferFunction? left, TransferFunction? right) => left?.Expression == right?.Expression;

    /// <summary>The opposite of mathematical equality.</summary>
    public static bool operator !=(TransferFunction? left, TransferFunction? right) => !(left == right);

    /// <summary>The transfer function that an expression in s is.</summary>
    public static implicit operator TransferFunction(Expr expression) => new(expression);

    /// <summary>A constant gain.</summary>
    public static implicit operator TransferFunction(double gain) => new(gain);

    /// <summary>Reads an expression in s, as <see cref="Expr.Parse"/> does.</summary>
    public static TransferFunction Parse(string text) => new(Expr.Parse(text));

    /// <summary>Puts in a value for a symbol.</summary>
    public TransferFunction Subs(string name, Expr value) => Like(Expression.Subs(name, value));

    /// <inheritdoc cref="Subs(string, Expr)"/>
    public TransferFunction Subs(string name, string value) => Subs(name, Expr.Parse(value));

    /// <summary>The value at s = j·2π·hz, with the symbols at the design point.</summary>
    /// <exception cref="ElabException">Some symbols have no value, or there is a pole at that frequency.</exception>
    public Complex At(double hz)
    {
        using var call = Budget.Begin("Evaluating the transfer function");
        if (!double.IsFinite(hz))
            throw new ElabException("A frequency must be a finite number. For the gain at infinity, take Expression.Limit(\"s\", \"inf\").");
        Expression.Remarks.Point.RequireNumbers(Expression.Ratio.Variables, "The value at a frequency", Variable.S);

        // A value of zero at the design point, such as a gain, may leave a common factor that vanishes too.
        return (ValueAt(hz) ?? AtDesignPoint.ValueAt(hz))?.ToComplex() ?? throw new ElabException(Invariant($"There is a pole at {hz} Hz, so the value there is infinite."));
    }

    /// <summary>The text of <see cref="Expression"/>.</summary>
    public override string ToString() => Expression.ToString();

    /// <summary>The LaTeX of <see cref="Expression"/>.</summary>
    public string ToLatex() => Expression.ToLatex();

    /// <summary>Whether the two formulas are mathematically equal.</summary>
    public bool Equals(TransferFunction? other) => this == other;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as TransferFunction);

    /// <inheritdoc/>
    public override int GetHashCode() => Expression.GetHashCode();

    Sheet IDisplayable.ToSheet() =>
        new([Expression.ToRow(Name), .. Notes.Select(note => new Sheet.Note(note)), .. Warnings.Select(warning => new Sheet.Warning(warning))]);

    /// <summary>The value at a frequency, or null at a pole. Every symbol has a value.</summary>
    internal Wide? ValueAt(double hz)
    {
        try
        {
            var s = Functions.J * Functions.Pi * (Rational.FromDouble(hz) * 2);
            return Numerics.Evaluate(Expression.Ratio, Expression.Remarks.Point.With(Variable.S, s)).ToWide();
        }
        catch (DivisionByZeroException)
        {
            return null;
        }
    }

    private TransferFunction Like(Expr expression) => ReferenceEquals(expression, Expression) ? this : new(expression) { Circuit = Circuit, Name = Name, Notes = Notes };

    private List<Expr> Roots(bool ofTop)
    {
        using var call = Budget.Begin(ofTop ? "Finding the zeros" : "Finding the poles");
        var what = ofTop ? "zeros" : "poles";
        if (Expression.Ratio.Written is not null || Expression.Symbols.All(symbol => symbol == "s"))
        {
            var side = ofTop ? Expression.Fraction.Top : Expression.Fraction.Bottom;
            if (side.IsZero)
                return [];

            // A pure delay has no roots.
            var delay = side.MonomialContent();
            if (side.Variables.Any(v => v is Application && v.DependsOn(Variable.S) && !(v.Is(Function.Exp) && delay.Degree(v) == side.Degree(v))))
                throw new ElabException($"This is not a ratio of polynomials in s, so its {what} cannot be listed.");
            if (PolynomialRoots.Of(side, Variable.S) is { } roots)
                return roots.ConvertAll(root => root.With(Expression.Remarks.Merge(root.Remarks) with { Unit = "rad/s" }));
        }
        Expression.Remarks.Point.RequireNumbers(Expression.Ratio.Variables, $"Beyond the second degree, finding the {what}", Variable.S);
        return [.. ofTop ? AtDesignPoint.Zeros : AtDesignPoint.Poles];
    }
}
