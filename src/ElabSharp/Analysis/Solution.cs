using System.Collections.Concurrent;

namespace ElabSharp;

/// <summary>The voltages and currents of a circuit. Each is worked out when it is first asked for.</summary>
public sealed partial class Solution : IDisplayable
{
    /// <summary>The most voltages, and the most currents, that are shown; and the most unknowns for which any are worked out just to be shown.</summary>
    private const int MostShown = 40, MostUnknownsShown = 60;

    private readonly Mna mna;
    private readonly Expr? s;
    private readonly Engine engine = new();
    private readonly ConcurrentDictionary<Pair, Expr> known = new();

    /// <param name="mna">The equations.</param>
    /// <param name="s">The value of s, for phasors.</param>
    internal Solution(Mna mna, Expr? s = null)
    {
        Diagnosis.RequireSolvable(mna);
        (this.mna, this.s) = (mna, s);
    }

    /// <summary>The modified nodal equations that it solves.</summary>
    public Equations Equations => field ??= new Equations(mna, AtFrequency);

    internal Circuit Circuit => mna.Circuit;

    /// <summary>Whether the values are peak phasors.</summary>
    internal bool IsPhasor { get; init; }

    /// <summary>What was assumed.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Doubts about this analysis, beside those about the circuit.</summary>
    internal IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The voltage of a node, from ground.</summary>
    public Expr V(Node node) => V(node, Node.Ground);

    /// <summary>The voltage of node a less that of node b.</summary>
    public Expr V(Node a, Node b)
    {
        using var call = Budget.Begin("Solving the circuit");
        return AtFrequency(Unknown(mna.Across(Circuit.NodeNamed(a), Circuit.NodeNamed(b)))).WithUnit("V");
    }

    /// <summary>
    /// The current into an element's first node and through it, so that a source that delivers power has a negative one.
    /// An op-amp's flows into its output.
    /// </summary>
    public Expr I(string name)
    {
        using var call = Budget.Begin("Solving the circuit");
        return Current(mna.CurrentOf(Circuit[name])).WithUnit("A");
    }

    /// <summary>
    /// The power that an element absorbs: V·I over all its ports, or the complex V·I*/2 for phasors.
    /// Where the values hold s, this is the product of the two transforms, which is not the transform of the power.
    /// </summary>
    public Expr Power(string name)
    {
        using var call = Budget.Begin("Solving the circuit");
        var ports = mna.FlowsOf(Circuit[name]).GroupBy(flow => (flow.From, flow.To));
        var power = Expr.Sum(ports.Select(port => V(port.Key.From, port.Key.To) * (IsPhasor ? Conjugate(Current(port)) / 2 : Current(port))));
        return power.WithUnit(Signs.IsReal(power.Ratio.Written ?? 0) ? "W" : "VA");
    }

    /// <summary>Every voltage and current, one on each line.</summary>
    public override string ToString() => ((IDisplayable)this).ToSheet().ToText();

    Sheet IDisplayable.ToSheet()
    {
        using var call = Budget.Begin("Solving the circuit");
        List<Sheet.Row> rows = [];
        var carriers = Circuit.Elements.Where(element => mna.FlowsOf(element).Count > 0).ToList();
        var count = mna.Size > MostUnknownsShown ? 0 : MostShown;
        foreach (var node in mna.Nodes.Take(count))
        {
            rows.Add(V(node).ToRow(CircuitDisplay.Voltage(node)));

            // Once one is too long to show, most are.
            if (rows[^1] is Sheet.Note)
            {
                count = 0;
                break;
            }
        }
        rows.AddRange(carriers.Take(count).Select(element => I(element.Name).ToRow(CircuitDisplay.Current(element))));
        if (rows.Count < mna.Nodes.Length + carriers.Count)
            rows.Add(new Sheet.Note(Invariant($"The circuit has {mna.Nodes.Length:N0} node voltages and {carriers.Count:N0} currents. Ask for any of them with V(node) or I(name).")));
        return new([.. rows, .. Notes.Select(note => new Sheet.Note(note)), .. Circuit.Warnings.Concat(Doubts).Select(warning => new Sheet.Warning(warning))]);
    }

    private static Expr Conjugate(Expr value) => value.Ratio.Variables.All(variable => variable.Equals(Variable.J) || Signs.IsReal(variable))
        ? value.Substitute(new Dictionary<Variable, Fraction> { [Variable.J] = -Functions.J })
        : value.Re - (Expr.Symbol("j") * value.Im);

    private Expr Unknown(Pair columns) => known.GetOrAdd(columns, _ => Outputs.Solve(engine, mna.ProblemFor([mna.Output(1, columns)]), Circuit, null));

    private Expr Current(IEnumerable<Flow> flows) => AtFrequency(Expr.Sum(flows.Select(flow =>
        mna.Output(flow.Weight, flow.Of) is { IsVoid: false } atom ? new Expr(atom.Weight) * Unknown(atom.Columns) : Expr.Zero)));

    private Expr AtFrequency(Expr value)
    {
        try
        {
            return s is null ? value : value.Substitute(new Dictionary<Variable, Fraction> { [Variable.S] = s.Fraction });
        }
        catch (DivisionByZeroException)
        {
            var storing = Circuit.Elements.Where(element => element is Storage or GenericImpedance).Select(element => element.Name);
            throw new ElabException($"The circuit ({Wording.List(storing)}) resonates without loss at just this frequency, so it has no steady state. Add a little resistance, or choose another frequency.");
        }
    }
}
