namespace ElabSharp.Tests;

public class DelayStabilityTests
{
    // Each limit is the gain at which the loop passes through −1.
    [Theory]
    [InlineData("K*exp(-s)/s", Math.PI / 2)]
    [InlineData("K*exp(-s/1000000)/s", Math.PI / 2 * 1e6)]
    [InlineData("K*exp(-s)/(s + 1)", 2.261826)]
    [InlineData("K*exp(-s)/((s + 1)*(s/1e9 + 1))", 2.261826)]
    [InlineData("K*exp(-s)", 1)]
    [InlineData("K*(1 - exp(-s))/s^2", Math.PI * Math.PI / 2)]
    public void A_loop_with_a_delay_is_stable_up_to_its_critical_gain(string loop, double limit)
    {
        Assert.True(IsStable(loop, 0.01 * limit));
        Assert.True(IsStable(loop, 0.99 * limit));
        Assert.False(IsStable(loop, 1.01 * limit));
        Assert.False(IsStable(loop, 4.5 * limit));
    }

    [Fact]
    public void An_unstable_plant_needs_enough_gain()
    {
        Assert.False(IsStable("K*exp(-s/10)/(s - 1)", 0.5));
        Assert.False(IsStable("K*exp(-s/10)/(s - 1)", 1));
        Assert.True(IsStable("K*exp(-s/10)/(s - 1)", 2));
    }

    [Fact]
    public void Each_display_says_what_is_known()
    {
        var loop = TransferFunction.Parse("7*exp(-s)/s");

        Assert.Contains("not stable", loop.StaticErrors().ToString(), StringComparison.Ordinal);
        Assert.Contains("not stable", loop.Feedback().Bandwidth().ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("stable", TransferFunction.Parse("exp(-s)/s").Margins().ToString(), StringComparison.Ordinal);
        Assert.Contains("could not be judged", TransferFunction.Parse("2/sqrt(s + 1)").Margins().ToString(), StringComparison.Ordinal);
    }

    private static bool? IsStable(string loop, double gain) => new TransferFunction(E(loop).Subs("K", gain)).IsStableWhenClosed();
}
