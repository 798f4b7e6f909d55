namespace ElabSharp.Tests;

/// <summary>One kernel for the tests that do it no harm, since each start takes seconds. It has a few variables.</summary>
public sealed class SharedKernel : IDisposable
{
    public SharedKernel()
    {
        Assert.Null(Client.Run("#!circuit rc\nV1 in 0 AC 1\nR1 in out 1k\nC1 out 0 1u\nR2 out 2 1k\nRL 2 0 1k").Value);
        Assert.Null(Client.Run("""
            var other = Circuit.Parse("I1 0 top 1\nRtop top 0 1");
            var h = rc.Transfer("in", "out");
            var solution = rc.Analyze();
            var formula = h.Expression;
            var number = 2.5;
            """).Value);
    }

    public KernelClient Client { get; } = new();

    public void Dispose() => Client.Dispose();
}

[CollectionDefinition(nameof(SharedKernel))]
public sealed class SharedKernelUsers : ICollectionFixture<SharedKernel>;
