using ElabSharp;
using ElabSharp.Benchmarks;

// Usage: [--limit SECONDS] [--no-peers] [NETLIST…]. Each netlist, driven at "in" and read at "out", is solved fully symbolically too.
if (args is ["--job", var ownJob, var subject])
{
    Jobs.Run(ownJob, subject);
    return;
}

var limit = args.SkipWhile(argument => argument != "--limit").Skip(1).Select(double.Parse).FirstOrDefault(40);
(string Job, string Path)[] jobs =
[
    .. Shipped("expand", "rc-ladder-10", "bjt-stages-3", "rc-ladder-12", "r-grid-3x4", "r-grid-4x4"),
    .. Shipped("values", "semi-ladder-100", "semi-grid-10x10", "semi-ladder-1000"),
    .. Shipped("evaluate", "r-grid-8x8", "rc-ladder-100"),
    .. args.Where(File.Exists).Select(path => ("evaluate", path)),
];

using var peers = new Peers(limit);
Console.WriteLine($"Peers are stopped after {limit} s. A peer that is not installed shows as -.\n");
Console.WriteLine($"| Circuit | Job | Terms | ElabSharp | Peak memory | {string.Join(" | ", Peers.Names)} | Speed-up |");
Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
foreach (var (job, path) in jobs)
{
    var ours = Own(job, path);
    var circuit = job == "values" ? Circuit.Load(path) : Circuit.Load(path).Symbolic();
    var theirs = Array.ConvertAll(Peers.Names, peer => job == "evaluate" || args.Contains("--no-peers")
        ? null
        : peers.Measure(peer, circuit));
    if (theirs.FirstOrDefault(peer => peer is { Terms.Length: > 0 } && peer.Terms != ours.Terms) is { } other)
        throw new InvalidOperationException($"On {path}, a peer has {other.Terms} terms and ElabSharp {ours.Terms}.");
    var speedUp = theirs.Min(peer => peer?.Seconds) is { } best && double.IsFinite(best) ? $"{best / ours.Seconds:0}×" : "";
    var times = string.Join(" | ", theirs.Select(peer => peer?.ToString() ?? "-"));
    Console.WriteLine(
        $"| {Path.GetFileNameWithoutExtension(path)} | {job} | {ours.Terms} | {ours} | {ours.Megabytes:0} MB | {times} | {speedUp} |");
}

Console.WriteLine("\n| Job | Time | Peak memory |\n| --- | --- | --- |");
foreach (var (label, job, what) in new[]
{
    ("State-variable filter, one transfer function", "classroom", "one"),
    ("The same, every voltage and current", "classroom", "all"),
    ("The transfer function as a process's first call", "cold", "one"),
    ("Every voltage and current as a process's first call", "cold", "all"),
    ("Bode plot of an RC ladder, 1,000 nodes", "bode", "1000"),
    ("Bode plot of an RC ladder, 10,000 nodes", "bode", "10000"),
    ("Schematic of a transistor amplifier, 30 elements", "draw", "transistors"),
    ("Schematic of an active filter, 30 elements", "draw", "op-amps"),
})
{
    var result = Own(job, what);
    Console.WriteLine($"| {label} | {result} | {result.Megabytes:0} MB |");
}

static Measurement Own(string job, string what) => Jobs.Measure(job, what)
    ?? throw new InvalidOperationException($"The job {job} failed on {what}.");

static IEnumerable<(string, string)> Shipped(string job, params string[] names) =>
    names.Select(name => (job, Path.Combine(AppContext.BaseDirectory, "circuits", name + ".circ")));
