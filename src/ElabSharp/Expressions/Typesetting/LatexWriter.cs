namespace ElabSharp;

/// <summary>Spells a notation as LaTeX that MathJax, KaTeX and LaTeX itself all read.</summary>
internal static class LatexWriter
{
    private static readonly Dictionary<char, string> Commands = new(Spelling.Greek.Select(pair => KeyValuePair.Create(pair.Value[0], $"\\{pair.Key} ")))
    {
        ['µ'] = @"\mu ",
        ['∞'] = @"\infty ",
        ['°'] = @"{}^\circ ",
        ['\\'] = @"\backslash ",
        ['^'] = @"\wedge ",
        ['~'] = @"\sim ",
        ['<'] = @"{<}",
        ['>'] = @"{>}",
        ['-'] = @"\text{-}",
        [' '] = @"\ ",
    };

    public static string Write(Notation notation) => notation switch
    {
        Notation.Number { Exponent: 0 } number => number.Digits,
        Notation.Number number => Invariant($@"{number.Digits} \times 10^{{{number.Exponent}}}"),
        Notation.Name name => Name(name.Text),
        Notation.Words words => Upright(words.Text),
        Notation.Sum sum => string.Concat(sum.Terms.Select((term, i) => i == 0 ? Write(term) : term is Notation.Negative minus ? " - " + Write(minus.Inner) : " + " + Write(term))),
        Notation.Product product => string.Concat(product.Factors.Select((factor, i) =>
            (i == 0 ? "" : factor is Notation.Number or Notation.Power { Base: Notation.Number } ? @" \cdot " : " ") + Write(factor))),
        Notation.Negative negative => "-" + Write(negative.Inner),
        Notation.Brackets brackets => Bracketed(Write(brackets.Inner)),
        Notation.Quotient quotient => $@"\frac{{{Write(quotient.Top)}}}{{{Write(quotient.Bottom)}}}",
        Notation.Power power => $"{Write(power.Base)}^{{{Write(power.Exponent)}}}",
        Notation.Call call => Call(call.Function, string.Join(", ", call.Arguments.Select(Write))),
        Notation.Signal signal => $"{Name(signal.Letter)}({string.Join(", ", signal.Arguments.Select(Write))})",
        Notation.Measure measure => Write(measure.Value) + (measure.Unit == "°" ? @"^\circ" : @"\," + Upright(measure.Unit)),
        Notation.Phrase phrase => string.Join(@" \; ", phrase.Parts.Select(Write)),
        Notation.Polar polar => $@"{Write(polar.Magnitude)} \,\angle\, {{{Write(polar.Degrees)}}}^\circ",
        _ => $@"\begin{{bmatrix}} {string.Join(@" \\ ", ((Notation.Matrix)notation).Rows.Select(row => string.Join(" & ", row.Select(Write))))} \end{{bmatrix}}",
    };

    /// <summary>Any text, upright, with nothing in it taken as a command.</summary>
    public static string Upright(string text) => $@"\mathrm{{{Escape(text)}}}";

    private static string Escape(string text) => string.Concat(text.Select(c =>
        Commands.TryGetValue(c, out var command) ? command : "#$%&_{}".Contains(c) ? $"\\{c}" : char.IsControl(c) ? "?" : c.ToString())).TrimEnd() is var escaped &&
        escaped.EndsWith('\\') ? escaped + " " : escaped;

    private static string Bracketed(string inner) => $@"\left({inner}\right)";

    private static string Name(string name)
    {
        var (head, subscript) = Spelling.Split(name);
        var main = head.Length == 1 ? Escape(head) : $@"\mathit{{{Escape(head)}}}";
        return subscript.Length == 0 ? main : subscript.Length == 1 ? $"{main}_{Escape(subscript)}" : $"{main}_{{{Escape(subscript)}}}";
    }

    private static string Call(Function function, string arguments) => function switch
    {
        Function.Sqrt => $@"\sqrt{{{arguments}}}",
        Function.Abs => $@"\left|{arguments}\right|",
        Function.Floor => $@"\left\lfloor {arguments}\right\rfloor ",
        Function.Exp => $"e^{{{arguments}}}",
        Function.U => "u" + Bracketed(arguments),
        Function.Log => @"\ln" + Bracketed(arguments),
        Function.Atan => @"\arctan" + Bracketed(arguments),
        Function.Arg => @"\operatorname{atan2}" + Bracketed(arguments),
        _ => $"\\{Spelling.Of(function)}{Bracketed(arguments)}",
    };
}
