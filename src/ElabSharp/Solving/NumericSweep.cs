using System.Numerics;

namespace ElabSharp;

/// <summary>
/// Evaluates a problem in floating point at one value of s after another, by sparse LU with iterative refinement.
/// The pivot order is kept while it works. Not safe across threads.
/// </summary>
internal sealed class NumericSweep
{
    private readonly Problem problem;
    private readonly (Wide[] Top, Wide[]? Bottom)[] polynomials;
    private readonly Wide[] weights, x, residual, step;
    private (Elimination Plan, Wide[] Workspace)? last;

    /// <param name="problem">The system and its output.</param>
    /// <param name="valueOf">The values of the variables other than s.</param>
    public NumericSweep(Problem problem, Func<Variable, Ball> valueOf)
    {
        this.problem = problem;
        Dictionary<Fraction, (Wide[], Wide[]?)> known = [];
        polynomials = Array.ConvertAll(problem.Atoms, atom =>
            known.TryGetValue(atom.Weight, out var seen) ? seen : known[atom.Weight] = Convert(atom.Weight));
        (weights, x, residual, step) = (new Wide[polynomials.Length], new Wide[problem.Border + 1], new Wide[problem.Border + 1],
            new Wide[problem.Border + 1]);

        (Wide[], Wide[]?) Convert(Fraction weight) => weight.Bottom.Has(Variable.S)
            ? (Coefficients(weight.Top, Poly.One), Coefficients(weight.Bottom, Poly.One))
            : (Coefficients(weight.Top, weight.Bottom), null);

        Wide[] Coefficients(Poly top, Poly bottom) =>
            Array.ConvertAll(top.CoefficientsOf(Variable.S), c => (c.Evaluate(valueOf, 128) / bottom.Evaluate(valueOf, 128)).ToWide());
    }

    /// <summary>The output, or null where the matrix is singular.</summary>
    public Wide? At(Complex s)
    {
        Budget.Check();
        for (var i = 0; i < weights.Length; i++)
            weights[i] = polynomials[i].Bottom is { } bottom ? Horner(polynomials[i].Top) / Horner(bottom) : Horner(polynomials[i].Top);
        if (last is not null && Solve(last.Value.Plan, last.Value.Workspace) is (var reused, true))
            return reused;

        var plan = Elimination.Plan(default(WideField), problem, weights);
        if (plan.Pivots.Length < problem.Size)
            return null;
        last = (plan, new Wide[plan.SlotCount]);
        return Solve(plan, last.Value.Workspace).Output is var output && Complex.IsFinite(output.Mantissa) ? output : null;

        Wide Horner(Wide[] coefficients)
        {
            var value = coefficients[^1];
            for (var i = coefficients.Length - 2; i >= 0; i--)
                value = (value * new Wide(s)) + coefficients[i];
            return value;
        }
    }

    private (Wide Output, bool Settled) Solve(Elimination plan, Wide[] workspace)
    {
        var lu = new SparseLu<Wide, WideField>(default, problem, plan, weights, workspace);
        Array.Clear(x);
        x[problem.Border] = Wide.One;
        Wide output = default;
        for (var pass = 0; pass < 6; pass++)
        {
            // Taking each difference first keeps what the matrix's diagonal rounds away: a small admittance beside large ones.
            Array.Clear(residual);
            for (var i = 0; i < weights.Length; i++)
            {
                var (_, rows, columns) = problem.Atoms[i];
                var flow = weights[i] * (x[columns.Plus] - x[columns.Minus]);
                residual[rows.Plus] += flow;
                residual[rows.Minus] -= flow;
            }
            (var previous, output) = (output, residual[problem.Border]);
            if (pass > 1 && (output - previous).Log2 <= output.Log2 - 30)
                return (output, true);
            lu.Correct(x, residual, step);
        }
        return (output, false);
    }
}
