namespace ElabSharp;

/// <summary>
/// An amplifier's cut-off frequencies by time constants. Each capacitor's is its capacitance times the resistance that it sees in the
/// mid-band circuit. Then ω_H ≈ 1/Στ over those that are open at mid-band, and ω_L ≈ Σ1/τ over those that are shorts.
/// </summary>
internal sealed class TimeConstants(TestBench bench, Signal output, MidBand midBand, ShortFormulas formulas, double tolerance)
{
    /// <summary>
    /// An element whose 1% moves the gain at the cut-off by less than this many per cent is left out, however long its time constant is.
    /// Such a one, as on a bias line, has a zero that cancels its pole.
    /// </summary>
    private const double LeastInfluence = 0.005;

    /// <summary>More time constants than this are no longer a short formula.</summary>
    private const int MostTerms = 8;

    /// <summary>The share of the tolerance that the time constants which are left out may take.</summary>
    private const double ShareLeftOut = 0.3;

    public AmplifierFigure Cutoff(bool isLow, Remarks remarks)
    {
        var name = new Notation.Name(isLow ? "f_L" : "f_H");
        remarks = remarks with { Unit = "Hz", IsApproximate = false };
        var hz = isLow ? midBand.Band?.FromHz : midBand.Band?.ToHz;
        var hasNumbers = bench.Circuit.FreeSymbols().Count == 0;
        var terms = hz is 0 or double.PositiveInfinity || (hasNumbers && hz is null) ? [] : Terms(isLow, hz);
        var value = hz is { } known ? ((Expr)known).With(remarks with { IsApproximate = known is > 0 and < double.PositiveInfinity }) : null;
        if (terms.Count == 0)
        {
            value ??= ((Expr)(isLow ? 0 : double.PositiveInfinity)).With(remarks);
            return new AmplifierFigure(name, value, value) { Details = [.. WhyThereIsNone(isLow, value).Select(why => new Sheet.Note(why))] };
        }

        var (one, twoPi) = (Notation.One, Notation.Multiply([new Notation.Number("2"), new Notation.Name("pi")]));
        var taus = terms.ConvertAll(term => term.Tau);
        var rate = isLow ? Expr.Sum(taus.Select(tau => 1 / tau)) : 1 / Expr.Sum(taus);
        var formula = rate / (2 * Expr.Symbol("pi"));
        var layout = Form.Shortest with { Layout = Outline([.. taus.Select(tau => tau.ToNotation())]), IsSettled = true };
        return new AmplifierFigure(name, new Expr(formula.Ratio, remarks with { Point = formula.Remarks.Point }, layout), value)
        {
            Outline = terms.Count == 1 ? null : Outline(terms.ConvertAll(term => term.Name)),
            Details = [.. terms.Count == 1 ? [] : terms.Select(term => term.Row), new Sheet.Note(Describe(terms, isLow))],
        };

        Notation Outline(List<Notation> each)
        {
            if (!isLow || each.Count == 1)
                return Notation.Divide(one, Notation.Multiply([twoPi, Notation.Add(each)]));
            var rates = Notation.Add(each.Select(tau => Notation.Divide(one, tau)));
            return new Notation.Product([Notation.Divide(one, twoPi), new Notation.Brackets(rates)]);
        }
    }

    private static string Describe(List<Term> terms, bool isLow)
    {
        var edge = isLow ? "lower" : "upper";
        if (terms[0].Share is not { } share)
            return $"This estimates the {edge} cut-off by time constants. With values, it is checked against the exact one.";
        return terms.Count == 1
            ? $"{terms[0].Element.Name} sets the {edge} cut-off."
            : Invariant($"{terms[0].Element.Name} matters most to the {edge} cut-off, with {100 * share:0}% of the sum.");
    }

    private IEnumerable<string> WhyThereIsNone(bool isLow, Expr value)
    {
        var elements = bench.Circuit.Elements;
        var hasTransistors = elements.Any(element => element.Origin is { IsOfTransistor: true });
        if (!isLow && value.IsInfinite && hasTransistors && !elements.Any(element => element is Capacitor && element.Origin is not null))
            yield return "The transistors have no capacitances. For an upper cut-off, give cpi= and cmu=, or cgs= and cgd=, on their lines.";
    }

    /// <summary>The time constants that matter, the one that matters most first.</summary>
    private List<Term> Terms(bool isLow, double? hz)
    {
        var elements = bench.Circuit.Elements.Where(element => element is Storage && midBand.ActsBelow(element) == isLow);
        if (hz is { } cutoff)
        {
            var influence = bench.Transfer(bench.Circuit, output).Sensitivities(cutoff).ToDictionary(rank => rank.Name, rank => rank.Sensitivity.Magnitude);
            elements = elements.Where(element => influence.GetValueOrDefault(element.Name) >= LeastInfluence);
        }

        var seen = elements.Select(element => (Element: element, Resistance: MidBand.SeenBy(midBand.Of(bench.Circuit, element.Name), element.Name)))
            .Where(each => each.Resistance is { Expression.IsZero: false }).Select(each => (each.Element, Resistance: each.Resistance!)).ToList();
        if (hz is null)
            return seen.ConvertAll(each => new Term(each.Element, TauOf(each.Element, each.Resistance), Share: null, bench.Circuit.Book));

        var weighed = seen.Select(each => (each.Element, each.Resistance, Weight: Weight(each.Element, each.Resistance.Expression.ToDouble())))
            .OrderByDescending(each => Math.Abs(each.Weight)).ToList();
        var total = weighed.Sum(each => each.Weight);
        return [.. weighed.TakeWhile((_, i) => i < MostTerms && Math.Abs(weighed.Skip(i).Sum(each => each.Weight) / total) > ShareLeftOut * tolerance)
            .Select(each => new Term(each.Element, TauOf(each.Element, each.Resistance), each.Weight / total, bench.Circuit.Book))];

        double Weight(Element element, double ohms)
        {
            var tau = element.MainValue.ToDouble() * (element is Capacitor ? ohms : 1 / ohms);
            return isLow ? 1 / tau : tau;
        }
    }

    private Expr TauOf(Element element, TransferFunction resistance)
    {
        var ohms = formulas.Of(resistance);
        var isNumber = element.MainValue.Symbols.Count == 0;
        var point = isNumber ? ohms.Remarks.Point.With(element.Symbol, element.MainValue.Fraction) : ohms.Remarks.Point;
        var size = isNumber ? new Expr(Fraction.Of(element.Symbol)) : element.MainValue;
        var tau = element is Capacitor ? size * ohms : size / ohms;
        return tau.With(ohms.Remarks with { Point = point, Unit = "s", Book = bench.Circuit.Book.Names }).Condense();
    }

    /// <summary>An element's time constant, and its share of the sum if there are numbers.</summary>
    private sealed record Term(Element Element, Expr Tau, double? Share, BookNotation Book)
    {
        public Notation Name => new Notation.Signal("tau", Book.NameOf(Element));

        public Sheet.Row Row
        {
            get
            {
                var row = Tau.ToRow(Name);
                if (Share is not { } share || row is not Sheet.Formula formula)
                    return row;
                var seconds = new Sheet.Side(AmplifierFigure.Rounded(Tau.AtDesignPoint(), "s"), IsExact: false);
                return formula with { Sides = [formula.Sides[0] with { IsExact = false }, seconds], Tag = Invariant($"{100 * share:0}%") };
            }
        }
    }
}
