namespace ElabSharp.Tests;

/// <summary>Seeded amplifiers in symbols, whose transistors are Q1 or M1, Q2 or M2 and so on along the signal's path.</summary>
internal static class GeneratedAmplifier
{
    /// <summary>Up to four stages of any configuration, coupled directly or by capacitors, perhaps with feedback.</summary>
    public static Circuit Of(int seed, bool mayHaveFeedback = true)
    {
        var random = new Random(seed);
        List<string> lines = ["VCC vcc 0", "Vs in 0 AC 1", "Rs in n0"];
        var input = "n0";
        var stages = random.Next(1, 5);
        for (var stage = 1; stage <= stages; stage++)
            input = AddStage(lines, random, stage, input);

        lines.AddRange($"CO {input} out", "RL out 0");
        if (mayHaveFeedback && random.Next(3) == 0)
            lines.Add(random.Next(2) == 0 ? "RF out n0" : "RF out e1");
        return Circuit.Parse(string.Join('\n', lines));
    }

    /// <summary>Transistors and two-ended elements on any nodes, between two supplies.</summary>
    public static Circuit Miswired(int seed)
    {
        var random = new Random(seed);
        string[] nodes = ["vcc", "vcc", "vee", "0", "0", .. Enumerable.Range(1, random.Next(3, 9)).Select(number => $"n{number}")];
        List<string> lines = ["VCC vcc 0", "Vs n1 0 AC 1", random.Next(2) == 0 ? "VEE vee 0" : "REE vee 0", "RC vcc n2", "Q0 n2 n1 n3 npn"];
        lines.AddRange(".model npn NPN(RB=50 CJC=1p CJE=1p)", ".model pnp PNP(RE=1 CJS=1p)", ".model nmos NMOS(GAMMA=0.4 CBS=1f CBD=1f)");
        for (var i = random.Next(2, 14); i > 0; i--)
        {
            random.Shuffle(nodes);
            var pins = nodes.Distinct().ToArray();
            lines.Add(random.Next(10) switch
            {
                < 2 => $"Q{i} {pins[0]} {pins[1]} {pins[2]} {(random.Next(2) == 0 ? "pnp" : "npn")}",
                2 => $"M{i} {pins[0]} {pins[random.Next(2)]} {pins[2]} {pins[random.Next(2, 4)]} nmos",
                var kind => $"{"RRRCCLD"[kind - 3]}{i} {pins[0]} {pins[1]}",
            });
        }
        return Circuit.Parse(string.Join('\n', lines));
    }

    /// <returns>The stage's output node.</returns>
    private static string AddStage(List<string> lines, Random random, int i, string input)
    {
        var configuration = random.Next(4);
        var isCommonBase = configuration == 0;
        var isFollower = configuration == 1;
        var isDirect = i > 1 && !isCommonBase && random.Next(2) == 0;
        var gate = isDirect ? input : $"b{i}";
        if (!isDirect)
            lines.AddRange($"RA{i} vcc b{i}", $"RB{i} b{i} 0", $"C{i} {input} {(isCommonBase ? 'e' : 'b')}{i}");

        lines.Add($"{(random.Next(3) == 0 ? 'M' : 'Q')}{i} {gate} {(isFollower ? "vcc" : $"c{i}")} e{i}");
        lines.Add($"RE{i} e{i} 0");
        if (isFollower)
            return $"e{i}";

        lines.Add($"RC{i} vcc c{i}");
        if (isCommonBase || (i > 1 && random.Next(2) == 0))
            lines.Add($"CB{i} {(isCommonBase ? 'b' : 'e')}{i} 0");
        return $"c{i}";
    }
}
