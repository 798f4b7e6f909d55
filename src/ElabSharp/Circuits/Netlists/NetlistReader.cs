namespace ElabSharp;

/// <summary>Reads a netlist: text, then cards, then blocks, then a flat circuit.</summary>
internal static class NetlistReader
{
    public static Circuit Read(string text, string? path, Dialect dialect)
    {
        using var call = Budget.Begin("Reading the netlist");
        if (string.IsNullOrWhiteSpace(text))
            throw new ElabException($"{(path is null ? "The netlist" : Wording.Quote(Path.GetFileName(path)))} is empty. Each line gives " +
                "an element, as in: R1 1 0 1k");
        if (path is null && !text.Trim().Contains(' ') && Path.HasExtension(text) && !text.Contains('\n'))
            throw new ElabException($"{Wording.Quote(text)} looks like the name of a file. Circuit.Parse takes the text of a netlist; " +
                "Circuit.Load reads a file.");

        if (text.StartsWith("Version 4", StringComparison.Ordinal) && text.Contains("SHEET ") ||
            text.StartsWith("(kicad_sch", StringComparison.Ordinal))
            throw new ElabException("This is a schematic, not a netlist. Export it as a SPICE netlist from the program that drew it.");

        var (findings, name) = (new Findings(), path is null ? null : Path.GetFileName(path));
        if (dialect == Dialect.Noel)
            return NoelReader.Read(text, name);
        var deck = new Deck(findings);
        if (dialect == Dialect.Elab)
        {
            deck.Read(text, path, dialect);
            if (deck.HasEnd && deck.Top.Cards is [{ Command: null } first, ..] &&
                first.Line == Card.Split(text, name, dialect).First().Line && !ReadsAsElement(first, deck))
            {
                findings.Warn(first, $"{Wording.Quote(first.Text)} is no element of this circuit, so it is taken as the title.");
                deck.Top.Cards.RemoveAt(0);
            }
        }
        else
        {
            var end = text.AsSpan().IndexOfAny('\r', '\n') is >= 0 and var index ? index : text.Length;
            deck.Read(text[end..], path, dialect);
            if (Card.Split(text[..end], name, dialect).FirstOrDefault() is { } title &&
                (title.Command is null ? ReadsAsElement(title, deck) : title.Command != ".TITLE"))
                findings.Warn(title, $"SPICE takes the first line as the title, so {Wording.Quote(title.Text)} is not part of the " +
                    "circuit. Put a title line above it.");
        }
        return new Flattening(deck, findings, null).Build();
    }

    /// <summary>A circuit with more lines.</summary>
    public static Circuit Extend(Circuit circuit, string lines)
    {
        using var call = Budget.Begin("Reading the netlist");
        if (string.IsNullOrWhiteSpace(lines))
            throw new ElabException("There is nothing to add. Give a netlist line, as in: R3 2 0 1k");
        var netlist = Continuing(circuit);
        netlist.Deck.Read(lines, null, Dialect.Elab);
        return netlist.Build();
    }

    /// <summary>One value, in the terms of a circuit.</summary>
    public static Expr ReadValue(Circuit circuit, string text)
    {
        if (text.Contains(' ') && text.Split(' ', '(')[0] is var word && SourceReader.IsKeyword(word) && word is not ("sin" or "exp"))
            throw new ElabException(
                $"{Wording.Quote(text)} is not one value. To give a source other parts, change its line in the netlist.");
        var netlist = Continuing(circuit);
        var formula = text.Trim().Replace('−', '-').Replace("∥", "||");
        var context = new FormulaReader.Context { HasParallels = FormulaReader.LooksParallel(formula) };
        var value = FormulaReader.Read(formula, netlist.Top, new Card("?", null, 1, Dialect.Elab), context);

        // There is no netlist for a doubt to be shown with.
        return netlist.Findings.Warnings is [var doubt, ..]
            ? throw new ElabException(doubt[(doubt.IndexOf(':') + 2)..].Replace(" is read as ", " would be read as "))
            : value;
    }

    private static Flattening Continuing(Circuit circuit)
    {
        var findings = new Findings();
        var deck = new Deck(findings);
        foreach (var name in circuit.Definitions.Parameters.Keys.Select(parameter => Definitions.Shown(parameter).Name))
            deck.Top.Parameters.TryAdd(name, new Definition(name, "", new Card("?", null, 1, Dialect.Elab), []));
        return new Flattening(deck, findings, circuit);
    }

    // "RC low pass" has the form of a resistor, but no other card has its nodes.
    private static bool ReadsAsElement(Card card, Deck deck)
    {
        if (new Fields(card).TakeWords() is not [var name, var first, var second, ..] words)
            return false;
        var letter = Statement.NameOf(name, card.Dialect).Letter;
        if (letter == 'X')
            return Deck.FindSubcircuit(deck.Top, words[^1]) is not null || words[^1].ToUpperInvariant() is "TRANSFORMER" or "GYRATOR";
        var others = deck.Top.Cards.Where(other => !ReferenceEquals(other, card) && other.Command is null).Take(1000)
            .SelectMany(other => new Fields(other).TakeWords())
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        if ((others.Contains(first) || first == "0") && (others.Contains(second) || second == "0"))
            return true;
        try
        {
            _ = ElementReader.Read(new Statement(new Fields(card), new Flattening(deck, new Findings(), null).Top)).ToList();
            return others.Count == 0 || others.Contains(first) || others.Contains(second);
        }
        catch (ElabException)
        {
            return false;
        }
    }
}
