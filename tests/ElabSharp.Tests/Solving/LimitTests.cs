namespace ElabSharp.Tests;

public class LimitTests
{
    private readonly Circuit dense = Ladders.Complete(30);

    [Fact]
    public void A_hopeless_circuit_is_stopped_with_advice_and_the_next_call_works()
    {
        using (Limits.Use(memoryBytes: 50 << 20))
            Refused(() => dense.Transfer("in", "out"), "memory", "Symbolic(", "Limits.Use");

        Assert.Equal(E("R2_0/(R2_0 + R2_1)"), Ladders.Complete(3).Transfer("in", "out").Expression);
    }

    [Fact]
    public void The_time_limit_stops_a_call()
    {
        using (Limits.Use(time: TimeSpan.FromMilliseconds(20)))
            Refused(() => dense.Transfer("in", "out"), "0.02 s", "Symbolic(");
    }

    [Fact]
    public void A_cancelled_token_counts_in_inner_scopes_and_no_longer_than_its_own()
    {
        using (Limits.Use(cancellation: new CancellationToken(canceled: true)))
        using (Limits.Use(time: TimeSpan.FromHours(1)))
            Assert.Throws<OperationCanceledException>(() => dense.Transfer("in", "out"));

        Assert.Equal(2, E("1 + 1"));
    }

    [Fact]
    public void A_long_call_reports_progress_and_can_be_cancelled_from_there()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Lines(stop);

        using (Limits.Use(memoryBytes: long.MaxValue, progress: progress, cancellation: stop.Token))
            Assert.Throws<OperationCanceledException>(() => dense.Transfer("in", "out"));

        Assert.StartsWith("Solving the circuit: building the decision diagram", progress.Seen[0], StringComparison.Ordinal);
        Assert.Equal("", progress.Seen[^1]);
    }

    private sealed class Lines(CancellationTokenSource stop) : IProgress<string>
    {
        public List<string> Seen { get; } = [];

        public void Report(string value)
        {
            Seen.Add(value);
            stop.Cancel();
        }
    }
}
