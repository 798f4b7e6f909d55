namespace ElabSharp;

/// <summary>Decides whether a value is written in its condensed form, and lays that out.</summary>
internal static class TextbookForm
{
    /// <summary>How many times as many symbols a function of s may take for the sake of showing its gain and time constants.</summary>
    private const double AllowanceForTimeConstants = 1.6;

    /// <summary>Past this many terms, the usual form is longer than any tree of the same value, and is not laid out to compare.</summary>
    private const int MostTermsToCompare = 400;

    private const int DigitsReadAtAGlance = 4;

    /// <summary>The condensed form, or null if the usual one is better.</summary>
    /// <param name="value">The value.</param>
    /// <param name="remarks">Its names and its exactness.</param>
    /// <param name="effort">How hard to try. Unless it is asked for, a function of s with no C or L keeps its usual form.</param>
    /// <param name="present">The layout that it has, if that is not the usual one.</param>
    public static Form? Of(Fraction value, Remarks remarks, Effort effort, Notation? present = null)
    {
        if (remarks.IsApproximate || Condenser.Condense(value, remarks.Book, effort) is not { } tree)
            return null;

        var layout = LayOut(tree, remarks, []);
        var form = Form.Shortest with { Layout = layout, Tree = tree, IsSettled = true };
        if (value.Size > MostTermsToCompare)
            return form;

        var usual = present ?? new Typesetter(null).Of(value, Form.Shortest);
        if (!effort.IsAskedFor && layout.LongestNumber > Math.Max(usual.LongestNumber, DigitsReadAtAGlance))
            return null;

        var symbols = SymbolsIn(layout);
        var usualSymbols = SymbolsIn(usual);
        if (value.Has(Variable.S))
        {
            var hasReactances = value.Variables.Any(IsReactance);
            var isWanted = hasReactances ? symbols <= AllowanceForTimeConstants * usualSymbols : symbols < usualSymbols;
            return isWanted || (effort.IsAskedFor && !value.Variables.Any(variable => variable is Application)) ? form : null;
        }

        // The usual layout knows more about waveforms and complex numbers, so there it wins a tie.
        var isPlain = value.Variables.All(variable => variable.Rank == VariableRank.Symbol);
        return symbols < usualSymbols || (isPlain && symbols == usualSymbols) ? form : null;
    }

    /// <summary>A tree as it is typeset, with the named groups below its root as their names.</summary>
    public static Notation LayOut(FormulaTree tree, Remarks remarks, Dictionary<ulong, Notation> groupNames) =>
        new TreeLayout(remarks.Book, groupNames, function => LayOut(function, remarks)).InFull(tree);

    private static bool IsReactance(Variable variable) =>
        Dimension.Of(variable) == Dimension.Capacitance || Dimension.Of(variable) == Dimension.Inductance;

    private static int SymbolsIn(Notation notation) => notation.Names.Count(name => name.Text is not ("s" or "t"));

    private static Notation LayOut(Application function, Remarks remarks)
    {
        var usual = new Typesetter(null).Of(Fraction.Of(function), Form.Shortest);
        if (usual is not Notation.Call { Arguments: [_] } call || call.Function != function.Function)
            return usual;

        var condensed = Of(function.Argument, remarks, Effort.ForDisplay());
        return condensed is { Layout: { } argument } ? call with { Arguments = [argument] } : usual;
    }
}
