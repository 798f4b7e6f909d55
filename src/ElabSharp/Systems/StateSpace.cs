namespace ElabSharp;

/// <summary>A system as x′ = A·x + B·u and y = C·x + D·u. For a sampled system, x′ is the next state. Immutable.</summary>
public sealed partial class StateSpace : ILinearSystem, IDisplayable
{
    private const int MostShown = 16;

    /// <summary>The system with these matrices. With a sampling period, it is in z.</summary>
    /// <exception cref="ElabException">Their sizes do not fit together, or an entry holds s, t or z.</exception>
    public StateSpace(Expr[,] a, Expr[,] b, Expr[,] c, Expr[,] d, Expr? period = null)
        : this(Matrix(a), Matrix(b), Matrix(c), Matrix(d), period) { }

    internal StateSpace(ExprMatrix a, ExprMatrix b, ExprMatrix c, ExprMatrix d, Expr? period)
    {
        var (n, inputs, outputs) = (a.RowCount, d.ColumnCount, d.RowCount);
        foreach (var (name, matrix, rows, columns) in new[] { ("A", a, n, n), ("B", b, n, inputs), ("C", c, outputs, n) })
        {
            if ((matrix.RowCount, matrix.ColumnCount) != (rows, columns))
            {
                throw new ElabException(
                    Invariant($"{name} is {matrix.RowCount} by {matrix.ColumnCount}, but must be {rows} by {columns}: ") +
                    "A has a row and a column for each state, and D a row for each output and a column for each input.");
            }
        }
        (A, B, C, D, SamplingPeriod) = (a, b, c, d, period is null ? null : TransferFunction.CheckedPeriod(period).WithUnit("s"));
        (States, Inputs, Outputs) = (Numbered("x", n), Numbered("u", inputs), Numbered("y", outputs));

        static string[] Numbered(string letter, int count) =>
            count == 1 ? [letter] : [.. Enumerable.Range(1, count).Select(i => Invariant($"{letter}{i}"))];
    }

    /// <summary>How the states drive one another.</summary>
    public ExprMatrix A { get; }

    /// <summary>How the inputs drive the states.</summary>
    public ExprMatrix B { get; }

    /// <summary>How the states make the outputs.</summary>
    public ExprMatrix C { get; }

    /// <summary>How the inputs reach the outputs directly.</summary>
    public ExprMatrix D { get; }

    /// <summary>The number of states.</summary>
    public int Order => A.RowCount;

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; internal init; }

    /// <summary>The names of the inputs.</summary>
    public IReadOnlyList<string> Inputs { get; internal init; }

    /// <summary>The names of the outputs.</summary>
    public IReadOnlyList<string> Outputs { get; internal init; }

    /// <summary>The time between samples in seconds, or null if time is continuous.</summary>
    public Expr? SamplingPeriod { get; }

    /// <summary>C·(sI − A)⁻¹·B + D in lowest terms, with a row for each output and a column for each input.</summary>
    public ExprMatrix TransferMatrix()
    {
        using var call = Budget.Begin("Working out the transfer matrix");
        var engine = new Engine();
        return new ExprMatrix(D.RowCount, D.ColumnCount, (output, input) => Transfer(engine, output, input));
    }

    /// <inheritdoc/>
    /// <exception cref="ElabException">It has more than one input or output.</exception>
    public TransferFunction ToTransferFunction()
    {
        using var call = Budget.Begin("Working out the transfer function");
        return (Inputs.Count, Outputs.Count) is (1, 1)
            ? new TransferFunction(Transfer(new Engine(), 0, 0), SamplingPeriod)
            : throw new ElabException(Invariant($"A transfer function has one input and one output, and this system has {Inputs.Count} ") +
                Invariant($"and {Outputs.Count}. Take one entry, as in TransferMatrix()[0, 0]."));
    }

    /// <summary>The four matrices, one on each line.</summary>
    public override string ToString() => $"A = {A}\nB = {B}\nC = {C}\nD = {D}";

    Sheet IDisplayable.ToSheet()
    {
        if (Order > MostShown)
            return new([new Sheet.Note(
                Invariant($"A system of {Order} states, too large to show. Read A, B, C and D with [row, column]."))]);
        var next = States.Select(name => SamplingPeriod is null
            ? Notation.Divide(new Notation.Phrase([new Notation.Words("d"), Label(name)]), new Notation.Words("dt"))
            : new Notation.Phrase([Label(name), new Notation.Words("[n+1]")]));
        return new([
            .. Order == 0 ? [] : new[] { Equation(next, A, B) },
            Equation(Outputs.Select(Label), C, D),
            .. TransferFunction.PeriodRows(SamplingPeriod)]);
    }

    /// <summary>The controllable canonical form, whose states are one signal and its derivatives.</summary>
    internal static StateSpace Of(TransferFunction transfer)
    {
        var (top, bottom) = transfer.Proper("A state-space form");
        var n = bottom.Length - 1;
        return new StateSpace(
            new ExprMatrix(n, n, (row, column) => row == n - 1 ? -bottom[column] : column == row + 1 ? 1 : 0),
            new ExprMatrix(n, 1, (row, _) => row == n - 1 ? 1 : 0),
            new ExprMatrix(1, n, (_, column) => top[column] - (top[n] * bottom[column])),
            new ExprMatrix(1, 1, (_, _) => top[n]),
            transfer.SamplingPeriod);
    }

    private static ExprMatrix Matrix(Expr[,] entries) => new(entries.GetLength(0), entries.GetLength(1), (row, column) =>
        entries[row, column] is { IsInfinite: false } entry && !entry.Symbols.Any(name => name is "s" or "t" or "z")
            ? entry
            : throw new ElabException(
                Invariant($"An entry of a state matrix is a finite value without s, t or z, and [{row}, {column}] is not.")));

    private static Notation Label(string name) => ExprParser.IsName(name) ? new Notation.Name(name) : new Notation.Words(name);

    private static Notation Column(IEnumerable<Notation> cells) =>
        cells.ToList() is var all && all.Count == 1 ? all[0] : new Notation.Matrix([.. all.Select(cell => new[] { cell })]);

    private Sheet.Formula Equation(IEnumerable<Notation> left, ExprMatrix ofStates, ExprMatrix ofInputs) =>
        new(Column(left),
            [new(Notation.Add(new[] { (ofStates, States), (ofInputs, Inputs) }.Where(term => term.Item2.Count > 0).Select(term =>
            new Notation.Phrase([term.Item1.ToNotation(entry => entry.ToShortNotation()), Column(term.Item2.Select(Label))]))))]);

    // The unknowns satisfy (sI − A)·x − B = 0.
    private Expr Transfer(Engine engine, int output, int input)
    {
        var (x, remarks) = (Fraction.Of(SamplingPeriod is null ? Variable.S : Sequences.Z), Remarks.None);
        List<Atom> atoms = [];
        for (var i = 0; i < Order; i++)
        {
            atoms.Add(new Atom(x, new Pair(i + 1, 0), new Pair(i + 1, 0)));
            Add(-B[i, input], i, Order);
            Add(C[output, i], Order, i);
            for (var k = 0; k < Order; k++)
                Add(-A[i, k], i, k);
        }
        return Order == 0 ? D[output, input] : new Expr(engine.Solve(new Problem(Order, atoms)), remarks) + D[output, input];

        void Add(Expr entry, int row, int column)
        {
            remarks = remarks.Merge(entry.Remarks);
            atoms.Add(new Atom(entry.Fraction, new Pair(row + 1, 0), new Pair(column + 1, 0)));
        }
    }
}
