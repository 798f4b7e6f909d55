using System.Runtime.CompilerServices;

namespace ElabSharp;

// Operators and functions that take a formula as text. There is no such +, since in C# "V = " + x joins text.
// The operators give way to those on two formulas, so that an operand which converts to both keeps its meaning.
public sealed partial class Expr
{
    /// <summary>The difference, with text that is read as by <see cref="Parse"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr operator -(Expr left, string right) => left - left.ParseValue(right);

    /// <summary>The difference, with text that is read as by <see cref="Parse"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr operator -(string left, Expr right) => right.ParseValue(left) - right;

    /// <summary>The product, with text that is read as by <see cref="Parse"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr operator *(Expr left, string right) => left * left.ParseValue(right);

    /// <summary>The product, with text that is read as by <see cref="Parse"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr operator *(string left, Expr right) => right.ParseValue(left) * right;

    /// <summary>The quotient, with text that is read as by <see cref="Parse"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr operator /(Expr left, string right) => left / left.ParseValue(right);

    /// <summary>The quotient, with text that is read as by <see cref="Parse"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr operator /(string left, Expr right) => right.ParseValue(left) / right;

    /// <inheritdoc cref="Sqrt(Expr)"/>
    public static Expr Sqrt(string x) => Sqrt(Zero.ParseValue(x));

    /// <inheritdoc cref="Abs(Expr)"/>
    public static Expr Abs(string x) => Abs(Zero.ParseValue(x));

    /// <inheritdoc cref="Floor(Expr)"/>
    public static Expr Floor(string x) => Floor(Zero.ParseValue(x));

    /// <inheritdoc cref="Exp(Expr)"/>
    public static Expr Exp(string x) => Exp(Zero.ParseValue(x));

    /// <inheritdoc cref="Log(Expr)"/>
    public static Expr Log(string x) => Log(Zero.ParseValue(x));

    /// <inheritdoc cref="Log10(Expr)"/>
    public static Expr Log10(string x) => Log10(Zero.ParseValue(x));

    /// <inheritdoc cref="Sin(Expr)"/>
    public static Expr Sin(string x) => Sin(Zero.ParseValue(x));

    /// <inheritdoc cref="Cos(Expr)"/>
    public static Expr Cos(string x) => Cos(Zero.ParseValue(x));

    /// <inheritdoc cref="Tan(Expr)"/>
    public static Expr Tan(string x) => Tan(Zero.ParseValue(x));

    /// <inheritdoc cref="Asin(Expr)"/>
    public static Expr Asin(string x) => Asin(Zero.ParseValue(x));

    /// <inheritdoc cref="Acos(Expr)"/>
    public static Expr Acos(string x) => Acos(Zero.ParseValue(x));

    /// <inheritdoc cref="Atan(Expr)"/>
    public static Expr Atan(string x) => Atan(Zero.ParseValue(x));

    /// <inheritdoc cref="Sinh(Expr)"/>
    public static Expr Sinh(string x) => Sinh(Zero.ParseValue(x));

    /// <inheritdoc cref="Cosh(Expr)"/>
    public static Expr Cosh(string x) => Cosh(Zero.ParseValue(x));

    /// <inheritdoc cref="Tanh(Expr)"/>
    public static Expr Tanh(string x) => Tanh(Zero.ParseValue(x));

    /// <inheritdoc cref="Atan2(Expr, Expr)"/>
    public static Expr Atan2(string y, string x) => Atan2(Zero.ParseValue(y), Zero.ParseValue(x));

    /// <inheritdoc cref="Pow(Expr)"/>
    public Expr Pow(string exponent) => Pow(ParseValue(exponent));
}
