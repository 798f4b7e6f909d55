using System.Net;

namespace ElabSharp;

internal sealed partial record Sheet
{
    public string ToText() => string.Join("\n", Rows.Select(row => row switch
    {
        Formula formula => Equation(formula, TextWriting.Write, " = ", " ≈ "),
        Note note => (note.Name is null ? "" : TextWriting.Write(note.Name) + ": ") + note.Text,
        Warning warning => "Warning: " + warning.Text,
        _ => Columns([((Table)row).Headings, .. ((Table)row).Cells.Select(cells => Array.ConvertAll(cells, TextWriting.Write))]),
    }));

    /// <summary>The whole of a text/latex output, dollar signs included.</summary>
    public string ToLatex() => @"$$\begin{array}{l}" + string.Join(@" \\[1ex] ", Rows.Select(row => row switch
    {
        Formula formula => @"\displaystyle " + Equation(formula, LatexWriter.Write, " = ", @" \approx "),
        Note note => (note.Name is null ? "" : LatexWriter.Write(note.Name) + @":\ ") + LatexWriter.Upright(note.Text),
        Warning warning => LatexWriter.Upright("Warning: " + warning.Text),
        _ => LatexTable((Table)row),
    })) + @"\end{array}$$";

    /// <summary>HTML with MathML, for a page of our own. A notebook would strip the MathML.</summary>
    public string ToHtml() => string.Concat(Rows.Select(row => row switch
    {
        Formula formula => $"<div>{Math(Equation(formula, MathMLWriter.Write, "<mo>=</mo>", "<mo>≈</mo>"))}</div>",
        Note note => $"<p>{(note.Name is null ? "" : Math(MathMLWriter.Write(note.Name)) + ": ")}{WebUtility.HtmlEncode(note.Text)}</p>",
        Warning warning => $"<p class=\"warning\">Warning: {WebUtility.HtmlEncode(warning.Text)}</p>",
        _ => HtmlTable((Table)row),
    }));

    private static string Math(string inner) => $"<math displaystyle=\"true\">{inner}</math>";

    private static string Equation(Formula formula, Func<Notation, string> write, string equals, string about) =>
        (formula.Name is null ? "" : write(formula.Name)) + string.Concat(formula.Sides.Select((side, i) =>
            (!side.IsExact ? about : i > 0 || formula.Name is not null ? equals : "") + write(side.Value))).TrimStart(formula.Name is null ? ' ' : '\0');

    private static string Columns(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];
        return string.Join("\n", rows.Select(row => string.Concat(row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
    }

    private static string LatexTable(Table table) =>
        $@"\begin{{array}}{{{new string('l', table.Headings.Length)}}} {string.Join(" & ", table.Headings.Select(LatexWriter.Upright))} \\ \hline " +
        string.Join(@" \\ ", table.Cells.Select(cells => string.Join(" & ", cells.Select(LatexWriter.Write)))) + @" \end{array}";

    private static string HtmlTable(Table table) =>
        $"<table><tr>{string.Concat(table.Headings.Select(heading => $"<th>{WebUtility.HtmlEncode(heading)}</th>"))}</tr>" +
        string.Concat(table.Cells.Select(cells => $"<tr>{string.Concat(cells.Select(cell => $"<td>{Math(MathMLWriter.Write(cell))}</td>"))}</tr>")) + "</table>";
}
