namespace ElabSharp;

public sealed partial class Expr
{
    /// <summary>
    /// The same value in the form that a textbook would write, such as <c>R3 + (R1 || R2)</c>. A function of s becomes a gain times
    /// factors 1 + s·τ + …. If no better form is found within a short budget, it keeps the form that it has.
    /// </summary>
    /// <example><code>circuit.Thevenin("RL").Impedance.Condense()</code></example>
    public Expr Condense()
    {
        using var call = Budget.Begin("Condensing");
        if (Form.Tree is not null || Ratio.IsUnsolved || HasMoreTermsThan(Condenser.MostTerms))
            return this;
        return TextbookForm.Of(Fraction, Remarks, isAskedFor: true) is { } form ? new Expr(Ratio, Remarks, form) : this;
    }
}
