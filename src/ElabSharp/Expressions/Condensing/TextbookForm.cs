namespace ElabSharp;

/// <summary>Decides whether a value is written in its condensed form, and lays that out.</summary>
internal static class TextbookForm
{
    /// <summary>How many times as many symbols a function of s may take for the sake of showing its gain and time constants.</summary>
    private const double AllowanceForTimeConstants = 1.6;

    /// <summary>Past this many terms, the usual form is longer than any tree of the same value, and is not laid out to compare.</summary>
    private const int MostTermsToCompare = 400;

    /// <summary>The condensed form, or null if the usual one is better.</summary>
    /// <param name="value">The value.</param>
    /// <param name="remarks">Its names and its exactness.</param>
    /// <param name="isAskedFor">Whether the user called Condense. If not, a function of s with no C or L keeps its usual form.</param>
    public static Form? Of(Fraction value, Remarks remarks, bool isAskedFor)
    {
        if (remarks.IsApproximate || Condenser.Condense(value, remarks.Book) is not { } tree)
            return null;

        var layout = LayOut(tree, remarks);
        var form = Form.Shortest with { Layout = layout, Tree = tree };
        if (value.Size > MostTermsToCompare)
            return form;

        var symbols = SymbolsIn(layout);
        var usualSymbols = SymbolsIn(new Typesetter(null).Of(value, Form.Shortest));
        if (value.Has(Variable.S))
        {
            var hasReactances = value.Variables.Any(IsReactance);
            var isWanted = hasReactances ? symbols <= AllowanceForTimeConstants * usualSymbols : symbols < usualSymbols;
            return isWanted || (isAskedFor && !value.Variables.Any(variable => variable is Application)) ? form : null;
        }

        // The usual layout knows more about waveforms and complex numbers, so there it wins a tie.
        var isPlain = value.Variables.All(variable => variable.Rank == VariableRank.Symbol);
        return symbols < usualSymbols || (isPlain && symbols == usualSymbols) ? form : null;
    }

    public static Notation LayOut(FormulaTree tree, Remarks remarks) =>
        new TreeLayout(remarks.Book, function => LayOut(function, remarks)).Of(tree);

    private static bool IsReactance(Variable variable) =>
        Dimension.Of(variable) == Dimension.Capacitance || Dimension.Of(variable) == Dimension.Inductance;

    private static int SymbolsIn(Notation notation) => notation.Names.Count(name => name.Text is not ("s" or "t"));

    private static Notation LayOut(Application function, Remarks remarks)
    {
        var usual = new Typesetter(null).Of(Fraction.Of(function), Form.Shortest);
        if (usual is not Notation.Call { Arguments: [_] } call || call.Function != function.Function)
            return usual;
        return Of(function.Argument, remarks, isAskedFor: false) is { Layout: { } argument } ? call with { Arguments = [argument] } : usual;
    }
}
