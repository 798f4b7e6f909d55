namespace ElabSharp.Tests;

public class ParallelTests
{
    [Theory]
    [InlineData("R1||R2", "R1*R2/(R1 + R2)")]
    [InlineData("R3 + R1 ∥ R2", "R3 + R1*R2/(R1 + R2)")]
    [InlineData("R3 - R1||R2", "R3 - R1*R2/(R1 + R2)")]
    [InlineData("-gm*(R1 || R2)", "-gm*R1*R2/(R1 + R2)")]
    [InlineData("3k||3k||3k", "1000")]
    [InlineData("R||(1/(s*C))", "R/(1 + s*R*C)")]
    [InlineData("R||inf", "R")]
    [InlineData("R||0", "0")]
    public void Bars_mean_in_parallel_and_bind_more_tightly_than_a_sum(string text, string expected) => Assert.Equal(E(expected), E(text));

    [Theory]
    [InlineData("gm*R1||R2")]
    [InlineData("R1||R2*gm")]
    [InlineData("1/gm||R")]
    [InlineData("R||2R")]
    public void Beside_a_product_they_need_brackets(string text) => Refused(() => E(text), "brackets");

    [Fact]
    public void With_takes_them_and_stays_tied()
    {
        var circuit = Netlist("V1 a 0 1|R1 a 0 2k|R2 a 0 2k|R3 a 0 5").With("R3", "R1||R2");

        Assert.Equal(1000, circuit["R3"].Value);
        Assert.Equal(1500, circuit.With("R1", "6k")["R3"].Value);
        Assert.Equal(7, circuit.With("R3", "if(R1 > 1 || R2 > 1, 7, 8)")["R3"].Value);
    }
}
