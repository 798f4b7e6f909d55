namespace ElabSharp.Tests;

public class DumpTests
{
    [Fact]
    public void Cards()
    {
        var text = new List<string>();
        void Run(string name, Func<object> f)
        {
            var w = System.Diagnostics.Stopwatch.StartNew();
            try { var r = f(); text.Add($"=== {name} {w.ElapsedMilliseconds} ms\n" + ((IDisplayable)r).ToSheet().ForDisplay().ToText()); }
            catch (Exception e) { text.Add($"=== {name} FAILED {(e is ElabException ? e.Message : e.ToString())}"); }
        }
        foreach (var name in Amplifiers.Names)
            foreach (var cards in new[] { false, true })
                Run($"{name} {cards}", () => Amplifiers.Stage(name, cards).Amplifier(Amplifiers.Signals(name).Input, Amplifiers.Signals(name).Output));
        text.Add("#########");
        foreach (var (n, k) in new[] { ("common emitter", false), ("degenerated", true), ("five-transistor OTA", false) })
            Run(n, () => Amplifiers.Stage(n, k).Amplifier(Amplifiers.Signals(n).Input, Amplifiers.Signals(n).Output).Explain());
        foreach (var n in new[] { "V1 a 0 12|SW1 a b|R1 b c 4k|R2 c 0 2k|R3 c d 1k|C1 d 0 10u IC=1", "V1 a 0 {10*u(t)}|R1 a b 20|L1 b c 1m|C1 c 0 1u",
          "V1 a 0 {24*u(t)}|R1 a b 5|L1 b c 1|C1 c 0 0.25", "I1 0 a {2*u(t)}|R1 a 0 1|L1 a 0 1|C1 a 0 0.25", "V1 a 0 {V0*u(t)}|R1 a b|R2 b 0|L1 b 0" })
            Run(n, () => Netlist(n).Transient().Explain());
        File.WriteAllLines("/tmp/dump.txt", text);
    }
}
