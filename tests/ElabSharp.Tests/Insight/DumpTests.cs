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
        File.WriteAllLines("/tmp/dump.txt", text);
    }
}
