namespace ElabSharp;

/// <summary>A formula of the Elab dialect: the arithmetic of <see cref="Expr.Parse"/>, in which 2s is a product and j4 is 4j.</summary>
internal sealed class ElabFormula(string text, Scope scope, Card card, FormulaReader.Context context)
    : FormulaReader(text, scope, card, context)
{
    protected override Expr Arithmetic() => Sum();

    protected override Expr Signed() => Take("!") ? 1 - Truth(Nested(Signed)) : base.Signed();

    protected override Rational? Scaled(string digits, string letters)
    {
        var scaled = base.Scaled(digits, letters);
        if (scaled is null && Numbers.IsSuffix(letters) && Numbers.Scale(letters).Scale != 1 && Scope.Parameter(letters) is null)
        {
            Warn($"Inside a formula, {digits}{letters} is {digits} times the symbol {letters}. " +
                "The scales there are f, p, n, u, m, k and meg.");
        }
        return scaled;
    }
}
