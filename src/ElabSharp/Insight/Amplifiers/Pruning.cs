namespace ElabSharp;

/// <summary>
/// Shortens a formula without s as a designer would, one small step at a time: a symbol is taken as very large or very small, or a term
/// is dropped beside larger ones.
/// </summary>
/// <param name="valueOf">The design point.</param>
/// <param name="exact">The value that the formula stands for.</param>
/// <param name="tolerance">How far from that it may go.</param>
/// <param name="book">The textbook's names, which tell which products are a β.</param>
internal sealed class Pruning(Func<Variable, double> valueOf, double exact, double tolerance, BookNames book)
{
    /// <summary>A formula with more terms than this is not short, and is not condensed on the way.</summary>
    private const int MostTermsToCondense = 90;

    /// <summary>The shares of a polynomial's largest term below which its others are dropped, each as one step.</summary>
    private static readonly double[] Thresholds = [1e-6, 1e-4, 1e-3, 1e-2, 3e-2, 1e-1];

    /// <summary>The formula and ever shorter ones, as long as they are within the tolerance.</summary>
    public IEnumerable<Step> From(Fraction formula)
    {
        var value = ValueOf(formula.Top) / ValueOf(formula.Bottom);
        var drift = Math.Abs((value / exact) - 1);
        if (!(drift <= tolerance))
            yield break;

        while (true)
        {
            var tree = formula.Size <= MostTermsToCondense ? Condenser.Condense(formula, book, Effort.ForSearch()) : null;
            yield return new Step(formula, tree, drift);

            // The best step is the one that gives up least accuracy for how much shorter it makes the formula.
            var next = Limits(formula).Concat(WithoutSmallTerms(formula)).Concat(WithoutOnePart(tree))
                .Where(sides => !sides.Top.IsZero && !sides.Bottom.IsZero && sides.Top.Count + sides.Bottom.Count < formula.Size)
                .Select(sides => (sides.Top, sides.Bottom, Value: ValueOf(sides.Top) / ValueOf(sides.Bottom)))
                .Where(trial => Math.Abs((trial.Value / exact) - 1) <= tolerance * (1 - 1e-6))
                .OrderBy(trial => (Change(trial.Value) + 1e-12) / Math.Log((double)formula.Size / (trial.Top.Count + trial.Bottom.Count)))
                .FirstOrDefault();
            if (next.Top is null)
                yield break;

            drift += Change(next.Value);
            formula = Fraction.Of(next.Top, next.Bottom);
            value = next.Value;
        }

        double Change(double other) => Math.Abs((other / value) - 1);
    }

    /// <summary>What the formula tends to as each symbol becomes very small, and very large.</summary>
    private static IEnumerable<(Poly Top, Poly Bottom)> Limits(Fraction formula)
    {
        foreach (var symbol in formula.Variables)
        {
            Budget.Check();
            var (top, bottom) = (Powers(formula.Top), Powers(formula.Bottom));
            yield return (top[0], bottom[0]);
            yield return (top[^1], bottom[^1]);

            List<Poly> Powers(Poly poly) =>
                [.. poly.GroupBy(symbol.Equals).OrderBy(part => part.Monomial.Degree(symbol)).Select(part => part.Monomial * part.Coefficient)];
        }
    }

    /// <summary>The formula without one term of a sum or one branch of a parallel, wherever that sum or parallel occurs.</summary>
    private static IEnumerable<(Poly Top, Poly Bottom)> WithoutOnePart(FormulaTree? tree)
    {
        if (tree is null)
            yield break;

        foreach (var group in Groups(tree).DistinctBy(group => group.Fingerprint))
        {
            foreach (var part in group.Children)
            {
                if (Without(tree, group, part) is { } shorter)
                    yield return (shorter.Top, shorter.Bottom);
            }
        }

        static IEnumerable<FormulaTree> Groups(FormulaTree node) =>
            node.Children.SelectMany(Groups).Concat(node is FormulaTree.Sum or FormulaTree.Parallel ? [node] : []);
    }

    private static Fraction? Without(FormulaTree tree, FormulaTree group, FormulaTree part)
    {
        try
        {
            return tree.ToFraction((parent, child) => parent.Fingerprint != group.Fingerprint || child.Fingerprint != part.Fingerprint);
        }
        catch (DivisionByZeroException)
        {
            return null;
        }
    }

    private IEnumerable<(Poly Top, Poly Bottom)> WithoutSmallTerms(Fraction formula) =>
        Thresholds.Select(share => (Largest(formula.Top, share), Largest(formula.Bottom, share)));

    private Poly Largest(Poly poly, double share)
    {
        var sizes = Array.ConvertAll(TermValues(poly), Math.Abs);
        var least = share * sizes.Max();
        return Poly.Sum(Enumerable.Range(0, poly.Count).Where(term => sizes[term] >= least).Select(poly.Term));
    }

    private double ValueOf(Poly poly) => TermValues(poly).Sum();

    private double[] TermValues(Poly poly)
    {
        var point = Array.ConvertAll(poly.Variables, variable => valueOf(variable));
        var values = new double[poly.Count];
        for (var term = 0; term < values.Length; term++)
        {
            values[term] = (double)poly.Coefficients[term];
            for (var i = 0; i < point.Length; i++)
            {
                for (var power = poly.Exponent(term, i); power > 0; power--)
                    values[term] *= point[i];
            }
        }
        return values;
    }

    /// <summary>A formula on the way.</summary>
    /// <param name="Formula">Its value.</param>
    /// <param name="Tree">Its condensed form, unless it is long or has no symbols.</param>
    /// <param name="Drift">The errors of the steps that led to it, added without their signs so that none hides another.</param>
    public sealed record Step(Fraction Formula, FormulaTree? Tree, double Drift)
    {
        /// <summary>Whether it takes three or more elements to be equal.</summary>
        public bool MatchesBeyondPairs { get; init; }
    }
}
