namespace ElabSharp.Tests;

/// <summary>The stages of a first course in electronics, each with textbook devices and with model cards.</summary>
public static class Amplifiers
{
    private const string Cards = """
        .model npn NPN(IS=1e-15 BF=150 VAF=100 RB=20 CJE=5p CJC=2p TF=0.3n)
        .model pnp PNP(IS=1e-15 BF=100 VAF=80 CJE=5p CJC=2p TF=0.5n)
        .model nch NMOS(VTO=0.7 KP=100u LAMBDA=0.02 GAMMA=0.3 PHI=0.7 TOX=15n CGSO=0.2n CGDO=0.2n)
        .model pch PMOS(VTO=-0.7 KP=40u LAMBDA=0.03 GAMMA=0.4 PHI=0.7 TOX=15n CGSO=0.2n CGDO=0.2n)
        """;

    private const string Divider = "VCC vcc 0 12|Vs in 0 AC 1|C1 in b 10u|R1 vcc b 47k|R2 b 0 10k|";
    private const string Inputs = "Vp inp 0 DC 0 AC 0.5|Vn inn 0 DC 0 AC -0.5|";
    private const string Ota = "VDD vdd 0 2.5|VSS vss 0 -2.5|" + Inputs +
        "Iref vdd ref 40u|n M8 ref ref vss 10|n M5 ref tail vss 10|n M1 inp x tail 20|n M2 inn y tail 20|p M3 x x vdd 25|p M4 x y vdd 25";

    /// <summary>
    /// A transistor is written as its kind, its name, its base or gate, collector or drain, emitter or source, and its W/L.
    /// </summary>
    private static readonly Dictionary<string, string> Stages = new()
    {
        ["common emitter"] = Divider + "RC vcc c 3.3k|RE e 0 1k|CE e 0 100u|C2 c out 10u|RL out 0 10k|npn Q1 b c e",
        ["degenerated"] = Divider + "RC vcc c 3.3k|RE e 0 1k|C2 c out 10u|RL out 0 10k|npn Q1 b c e",
        ["follower"] = "VCC vcc 0 12|Vs in 0 AC 1|C1 in b 1u|R1 vcc b 100k|R2 b 0 100k|RE e 0 2.2k|C2 e out 47u|RL out 0 1k|npn Q1 b vcc e",
        ["common base"] = "VCC vcc 0 12|Vs in 0 AC 1|C1 in e 100u|R1 vcc b 47k|R2 b 0 10k|CB b 0 10u|RC vcc c 3.3k|RE e 0 1k|" +
            "C2 c out 10u|RL out 0 10k|npn Q1 b c e",
        ["cascode"] = "VCC vcc 0 15|Vs in 0 AC 1|C1 in b 10u|R1 vcc b2 18k|R2 b2 b 4k|R3 b 0 8k|CB b2 0 10u|RC vcc c 4k|RE e 0 3.3k|" +
            "CE e 0 100u|C2 c out 1u|RL out 0 4k|npn Q1 b m e|npn Q2 b2 c m",
        ["bipolar pair"] = "VCC vcc 0 12|VEE vee 0 -12|" + Inputs + "RC1 vcc x 5k|RC2 vcc y 5k|REE e vee 10k|npn Q1 inp x e|npn Q2 inn y e",
        ["mos pair"] = "VDD vdd 0 2.5|VSS vss 0 -2.5|" + Inputs +
            "RD1 vdd x 10k|RD2 vdd y 10k|RSS e vss 6k|n M1 inp x e 20|n M2 inn y e 20",
        ["five-transistor OTA"] = Ota + "|CL y 0 1p",
        ["two-stage op-amp"] = Ota + "|p M6 y out vdd 50|n M7 ref out vss 10|Cc y out 2p|CL out 0 5p",
    };

    public static Circuit Stage(string name, bool withCards)
    {
        var lines = Stages[name].Split('|').Select(line => line.Split(' ') switch
        {
            ["npn", var q, var b, var c, var e] => withCards ? $"{q} {c} {b} {e} npn" : $"{q} {b} {c} {e} 150 va=100 cpi=15p cmu=2p",
            ["n", var m, var g, var d, var s, var size] => withCards
                ? $"{m} {d} {g} {s} vss nch W={2 * int.Parse(size, null)}u L=2u"
                : $"{m} {g} {d} {s} {100 * int.Parse(size, null)}u vth=0.7 lambda=0.02 cgs=100f cgd=10f",
            ["p", var m, var g, var d, var s, var size] => withCards
                ? $"{m} {d} {g} {s} vdd pch W={2 * int.Parse(size, null)}u L=2u"
                : $"{m} {g} {d} {s} {40 * int.Parse(size, null)}u type=pmos vth=0.7 lambda=0.03 cgs=100f cgd=10f",
            _ => line,
        });
        return Circuit.Parse(string.Join('\n', lines) + (withCards ? "\n" + Cards : ""));
    }

    public static (string Input, string Output) Signals(string name) => name switch
    {
        "bipolar pair" or "mos pair" => ("V(inp,inn)", "V(y,x)"),
        "five-transistor OTA" => ("V(inp,inn)", "y"),
        "two-stage op-amp" => ("V(inn,inp)", "out"),
        _ => ("in", "out"),
    };

    public static IEnumerable<string> Names => Stages.Keys;
}
