namespace ElabSharp;

/// <summary>The analyses that give a <see cref="Solution"/>: what each makes of the sources, and what it says of that.</summary>
internal static class SteadyStates
{
    public static Solution Laplace(Circuit circuit)
    {
        var sources = Sources(circuit);
        var kinds = sources.Where(source => source.IsSignal || !source.Dc!.IsZero)
            .GroupBy(source => source.Ac is not null ? "AC value" : source.Waveform is not null ? "waveform's transform" : "DC value, not divided by s").ToList();
        List<string> doubts = [];
        if (kinds.Count > 1)
            doubts.Add("The sources are of different kinds, so their parts of each answer do not describe one and the same signal. Dc and Phasor each take one kind.");
        if (sources.FindAll(source => !source.Degrees.IsZero) is { Count: > 0 } phased)
            doubts.Add($"The phase of {Names(phased)} is not used here. Phasor uses it.");
        if (circuit.Elements.Any(element => element is Switch or Storage { Initial.IsZero: false }) || !circuit.Commands.InitialVoltages.IsEmpty)
            doubts.Add("This solution starts from rest with the switches as they are just after t = 0: it leaves out initial conditions and switching.");

        // Without s in the answers, there is nothing to say of how a DC value is taken.
        var mna = new Mna(circuit, new Conditions(source => source.LaplaceValue));
        var isStatic = !mna.Atoms.Any(atom => atom.Weight.DependsOn(Variable.S)) && kinds.Count == 1;
        return new Solution(mna)
        {
            Notes = isStatic || kinds.Count == 0 ? [] :
                [$"In the s-domain, from rest. {string.Join("; ", kinds.Select(kind => $"{Names(kind)} {(kind.Count() == 1 ? "counts" : "each count")} as its {kind.Key}"))}."],
            Doubts = doubts,
        };
    }

    public static Solution Dc(Circuit circuit)
    {
        var sources = Sources(circuit);
        return new Solution(new Mna(circuit, Conditions.Dc))
        {
            Notes = sources.Exists(source => source.IsSignal) && sources.TrueForAll(source => source.DcValue.IsZero) ? ["Every source is zero at DC."] : [],
        };
    }

    public static Solution Phasor(Circuit circuit, Expr hz)
    {
        if (hz.IsInfinite || !Signs.IsReal(hz.Fraction) || hz.DependsOn(Variable.T) || Signs.Of(hz.Fraction) == -1)
            throw new ElabException($"A frequency must be real, finite and not negative, and {hz.Brief()} is not.");
        var conditions = new Conditions(source => source.PhasorValue) { IsDc = hz.IsZero };
        var frequency = TextWriting.Write(hz.WithUnit("Hz").ToShortNotation());
        return new Solution(new Mna(circuit, conditions), 2 * Expr.Symbol("pi") * Expr.Symbol("j") * hz)
        {
            IsPhasor = true,
            Notes = [$"Peak phasors at {(frequency.EndsWith("Hz", StringComparison.Ordinal) ? frequency : frequency + " Hz")}."],
            Doubts = Sources(circuit).Exists(source => source.Ac is not null) ? [] : ["No source has an AC value, so every phasor is zero. Give one, as in: V1 in 0 AC 1"],
        };
    }

    private static List<Source> Sources(Circuit circuit) => [.. circuit.Elements.Select(element => element.Excitation).OfType<Source>()];

    private static string Names(IEnumerable<Source> sources) => Wording.List(sources.Select(source => source.Name));
}
