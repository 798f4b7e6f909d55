namespace ElabSharp;

/// <summary>What is written beside the elements and nodes. What is too long for the drawing goes under it.</summary>
internal sealed class Captions
{
    private const double Widest = 170, WidestNote = 900;

    private readonly Dictionary<Element, TextLine[]> lines = [];
    private readonly Dictionary<Element, Notation> currents = [];
    private readonly Dictionary<Node, (Notation Short, Notation Whole)> voltages = [];
    private readonly List<TextLine> footnotes = [];
    private readonly ICaptionBlanks? blanks;

    /// <param name="circuit">The circuit that is drawn.</param>
    /// <param name="solution">The voltages and currents to write, if any.</param>
    /// <param name="blanks">What to write in place of values that are filled in later, if they are.</param>
    public Captions(Circuit circuit, Solution? solution, ICaptionBlanks? blanks = null)
    {
        this.blanks = blanks;
        foreach (var element in circuit.Elements)
        {
            var name = NameOf(element.Name);
            var values = Values(blanks?.WithBlanks(element) ?? element).Where(value => Fits(value, name, ":", Role.Element));
            lines[element] = [new(name), .. values.Select(value => new TextLine(value))];
        }
        if (solution is null)
            return;
        RequireOwn(circuit, solution.Circuit);
        foreach (var probe in Probe.OfNodes(circuit))
            AddVoltage(solution, probe.Plus, probe.Minus);
        foreach (var element in circuit.Elements.Where(element => Symbols.HasTwoEnds(element) || element is OpAmp or Device))
        {
            if (solution.Circuit.Find(element.Name)?.Kind != element.Kind || element is Device { Letter: 'M', Model: null })
                continue;
            var value = Reading(solution, solved => solved.I(element.Name));
            if (Fits(value, CircuitDisplay.Current(element), "=", Role.Reading))
                currents[element] = element is Device { Letter: not 'D' } device ? AtFirstPin(device, value) : value;
        }
    }

    public IReadOnlyList<TextLine> Footnotes => footnotes;

    /// <summary>The room to leave for a node's voltage.</summary>
    public double VoltageWidth => voltages.Values.Select(value => new TextLine(value.Short, Role.Reading).Width).DefaultIfEmpty().Max();

    public static Notation NameOf(string name) => ExprParser.IsName(name) ? new Notation.Name(name) : new Notation.Words(name);

    /// <summary>An element's name, value and current. The last is counted along <paramref name="way"/>.</summary>
    public TextLine[] Of(Element element, Spot way) => !currents.TryGetValue(element, out var current)
        ? lines[element]
        : [.. lines[element], new(current, Role.Reading, way)];

    public TextLine[] Of(Node node) =>
    [
        new(new Notation.Words(node.Name), Role.Node),
        .. voltages.TryGetValue(node, out var value) ? new[] { new TextLine(value.Short, Role.Reading) } : [],
    ];

    /// <summary>A node's voltage as a footnote, for when the drawing has no room for it.</summary>
    public TextLine? Footnote(Node node) => voltages.TryGetValue(node, out var value) ? new(value.Whole, Role.Reading) : null;

    // Linearising drops supplies and swaps devices for their models, so those may be missing from the circuit that was solved.
    private static void RequireOwn(Circuit drawn, Circuit solved)
    {
        var stranger = drawn.Elements.Any(element => element is Device)
            ? drawn.Elements.FirstOrDefault(element => element is not (Device or Source) && solved.Find(element.Name) is null)
            : drawn.Elements.Concat(solved.Elements).FirstOrDefault(element =>
                (drawn.Find(element.Name), solved.Find(element.Name)) is not ({ } a, { } b) || !a.Nodes.SequenceEqual(b.Nodes));
        if (stranger is not null)
        {
            throw new ElabException($"The solution is that of another circuit: the two differ in {stranger.Name}. " +
                "Solve the circuit that is drawn, as in c.Schematic(c.Dc()).");
        }
    }

    // A transistor has three currents, so an arrow would not say which this is.
    private static Notation.Phrase AtFirstPin(Device device, Notation current) =>
        new([new Notation.Name(device.Letter != 'Q' ? "ID" : device.Model is null ? "IB" : "IC"), new Notation.Words("="), current]);

    private Notation Reading(Solution solution, Func<Solution, Expr> read) => blanks?.BlankFor(read) ?? Reading(read(solution));

    // A number is given in decimals, and a phasor in polar form.
    private static Notation Reading(Expr value) =>
        value.ToRow(null) is Sheet.Formula formula ? formula.Sides[^1].Value : new Notation.Words("(too long to show)");

    private static Notation Short(Expr value) => value.ToShortNotation();

    private static Notation.Phrase Said(string words, Notation value) => new([new Notation.Words(words), value]);

    private static IEnumerable<Notation> Values(Element element)
    {
        switch (element)
        {
            case Source source:
                if (source.Dc is { } dc && (source.IsSignal ? !dc.IsZero : !IsOwnName(dc)))
                    yield return source.IsSignal ? Said("DC", Short(dc.WithUnit(source.Unit))) : Short(dc.WithUnit(source.Unit));
                if (source.Ac?.WithUnit(source.Unit) is { } ac && !(IsOwnName(ac) && source.Degrees.IsZero))
                    yield return Said("AC", source.Degrees.IsZero ? Short(ac) : new Notation.Polar(Short(ac), Short(source.Degrees)));
                if (source.Waveform is { Shape: Shape.Formula } formula)
                    yield return Short(formula.Expression);
                else if (source.Waveform is { } waveform)
                    yield return new Notation.Words(ElementLines.Of(waveform, ValueText.Elab));
                break;
            case ControlledSource source:
                var control = source.Control is { } name ? new Notation.Signal("I", NameOf(name))
                    : source.Nodes[3].IsGround ? CircuitDisplay.Voltage(source.Nodes[2])
                    : CircuitDisplay.Voltage(source.Nodes[2], source.Nodes[3]);
                yield return Notation.Multiply([Short(source.Value), control]);
                break;
            case BehaviouralSource:
                yield return new Notation.Words(ElementLines.Formula(element, ValueText.Elab));
                break;
            case Device device:
                if (device.Model is { } model)
                    yield return new Notation.Words(model.Name);
                else if (device.Letter == 'Q' && device.Value.Symbols.Count == 0)
                    yield return Said("β =", Short(device.Value));
                if (device is { Letter: 'Q', Nodes: [_, _, _, { IsGround: false } substrate] })
                    yield return new Notation.Words($"substrate: {substrate}");
                break;
            case Switch toggle:
                yield return Said(toggle.Closes ? "closes at" : "opens at", Short(toggle.Value));
                break;
            case Transformer:
                yield return new Notation.Phrase([Notation.Multiply([Short(element.Value)]), new Notation.Words(": 1")]);
                break;
            case Coupling coupling:
                yield return new Notation.Phrase([.. coupling.Inductors.Select(NameOf)]);
                if (!IsOwnName(element.Value))
                    yield return Said("k =", Short(element.Value));
                break;
            case { HasValue: true }:
                if (!IsOwnName(element.Value))
                    yield return Short(element.Value);
                if (element is Storage { Initial: { } initial })
                    yield return Said("starts at", Short(initial.WithUnit(element is Capacitor ? "V" : "A")));
                break;
        }

        bool IsOwnName(Expr value) => value.Ratio.Written == Fraction.Of(element.Symbol);
    }

    // A part that only a transformer joins to the rest has no voltage from ground, so its readings say where they are measured from.
    private void AddVoltage(Solution solution, Node node, Node reference)
    {
        var name = reference.IsGround ? CircuitDisplay.Voltage(node) : CircuitDisplay.Voltage(node, reference);
        var value = Reading(solution, solved => solved.V(node, reference));
        var whole = new Notation.Phrase([name, new Notation.Words("="), value]);
        if (Fits(value, name, "=", Role.Reading))
            voltages[node] = (reference.IsGround ? value : whole, whole);
    }

    private bool Fits(Notation value, Notation name, string sign, Role role)
    {
        var width = new TextLine(value, role).Width;
        var shown = width > WidestNote ? new Notation.Words("(too long to show)") : value;
        if (width > Widest)
            footnotes.Add(new(new Notation.Phrase([name, new Notation.Words(sign), shown]), role));
        return width <= Widest;
    }
}
