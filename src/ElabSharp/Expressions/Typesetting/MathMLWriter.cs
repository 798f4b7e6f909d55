using System.Net;

namespace ElabSharp;

/// <summary>Spells a notation as MathML Core, which browsers draw with no script.</summary>
internal static class MathMLWriter
{
    /// <summary>One element, to go inside a math element.</summary>
    public static string Write(Notation notation) => notation switch
    {
        Notation.Number { Exponent: 0 } number => Token("mn", number.Digits),
        Notation.Number number => Row(Token("mn", number.Digits), Token("mo", "×"), $"<msup><mn>10</mn>{Token("mn", Invariant($"{number.Exponent}").Replace('-', '−'))}</msup>"),
        Notation.Name name => Name(name.Text),
        Notation.Words words => Token("mtext", words.Text),
        Notation.Sum sum => Row([.. sum.Terms.Select((term, i) => i == 0 ? Write(term) : term is Notation.Negative minus ? "<mo>−</mo>" + Write(minus.Inner) : "<mo>+</mo>" + Write(term))]),
        Notation.Product product => Row([.. product.Factors.Select((factor, i) =>
            (i == 0 ? "" : factor is Notation.Number or Notation.Power { Base: Notation.Number } ? "<mo>·</mo>" : "<mspace width=\"0.12em\"></mspace>") + Write(factor))]),
        Notation.Negative negative => Row("<mo>−</mo>", Write(negative.Inner)),
        Notation.Brackets brackets => Fenced("(", Write(brackets.Inner), ")"),
        Notation.Quotient quotient => $"<mfrac>{Write(quotient.Top)}{Write(quotient.Bottom)}</mfrac>",
        Notation.Power power => $"<msup>{Write(power.Base)}{Write(power.Exponent)}</msup>",
        Notation.Call call => Call(call.Function, List(call.Arguments)),
        Notation.Signal signal => Row(Name(signal.Letter), Fenced("(", List(signal.Arguments), ")")),
        Notation.Measure measure => Row(Write(measure.Value), Token("mtext", (measure.Unit == "°" ? "" : "\u00A0") + measure.Unit)),
        Notation.Phrase phrase => Row(string.Join("<mspace width=\"0.4em\"></mspace>", phrase.Parts.Select(Write))),
        Notation.Polar polar => Row(Write(polar.Magnitude), Token("mtext", "\u00A0∠\u00A0"), Write(polar.Degrees), Token("mtext", "°")),
        _ => Fenced("[", $"<mtable>{string.Concat(((Notation.Matrix)notation).Rows.Select(row => $"<mtr>{string.Concat(row.Select(cell => $"<mtd>{Write(cell)}</mtd>"))}</mtr>"))}</mtable>", "]"),
    };

    private static string Token(string tag, string text) => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>";
    private static string Row(params string[] parts) => $"<mrow>{string.Concat(parts)}</mrow>";
    private static string Fenced(string open, string inner, string close) => Row(Token("mo", open), inner, Token("mo", close));
    private static string List(Notation[] items) => Row(string.Join("<mo>,</mo>", items.Select(Write)));

    private static string Name(string name)
    {
        var (head, subscript) = Spelling.Split(name);
        return subscript.Length == 0 ? Token("mi", head) : $"<msub>{Token("mi", head)}{Token(subscript.All(char.IsDigit) ? "mn" : "mi", subscript)}</msub>";
    }

    private static string Call(Function function, string arguments) => function switch
    {
        Function.Sqrt => $"<msqrt>{arguments}</msqrt>",
        Function.Abs => Fenced("|", arguments, "|"),
        Function.Exp => $"<msup><mi>e</mi>{arguments}</msup>",
        _ => Row(Token("mi", function switch { Function.Delta => "δ", Function.Log => "ln", Function.Atan => "arctan", _ => Spelling.Of(function) }), Fenced("(", arguments, ")")),
    };
}
