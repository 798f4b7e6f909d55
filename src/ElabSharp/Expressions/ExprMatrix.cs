namespace ElabSharp;

/// <summary>An immutable matrix of expressions. Rows and columns count from 0.</summary>
public sealed class ExprMatrix : IDisplayable
{
    private readonly Expr[] entries;

    internal ExprMatrix(int rows, int columns, Func<int, int, Expr> entry) =>
        (RowCount, ColumnCount, entries) = (rows, columns,
            [.. Enumerable.Range(0, rows * columns).Select(i => entry(i / columns, i % columns))]);

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>One entry.</summary>
    public Expr this[int row, int column] => (uint)row < RowCount && (uint)column < ColumnCount
        ? entries[(row * ColumnCount) + column]
        : throw new ElabException(
            Invariant($"This matrix is {RowCount} by {ColumnCount} and counts from 0, so it has no entry [{row}, {column}]."));

    /// <summary>The rows in brackets, such as <c>[[1, 0], [0, R1]]</c>.</summary>
    public override string ToString() => TextWriting.Write(ToNotation(entry => entry.ToNotation()));

    /// <summary>LaTeX for math mode, without dollar signs.</summary>
    public string ToLatex() => LatexWriter.Write(ToNotation(entry => entry.ToNotation()));

    Sheet IDisplayable.ToSheet() => new([entries.Length > 900
        ? new Sheet.Note(Invariant($"A matrix of {RowCount} by {ColumnCount}, too large to show. Read its entries with [row, column]."))
        : new Sheet.Formula(null, [new(ToNotation(entry => entry.ToShortNotation()))])]);

    internal Notation ToNotation(Func<Expr, Notation> cell) =>
        new Notation.Matrix([.. entries.Chunk(Math.Max(ColumnCount, 1)).Select(row => Array.ConvertAll(row, entry => cell(entry)))]);
}
