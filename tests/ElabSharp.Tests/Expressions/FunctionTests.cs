using System.Numerics;

namespace ElabSharp.Tests;

/// <summary>The functions of Expr, and text as an operand.</summary>
public class FunctionTests
{
    private static readonly Expr X = Expr.Parse("x");

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.95)]
    [InlineData(-0.7)]
    public void Each_function_has_the_value_of_its_namesake_in_Math(double x)
    {
        foreach (var name in "Sqrt Abs Floor Exp Log Log10 Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh".Split(' '))
        {
            var expected = (double)typeof(Math).GetMethod(name, [typeof(double)])!.Invoke(null, [x])!;
            if (double.IsNaN(expected))
                continue;
            foreach (var argument in new object[] { X, "x", (Expr)x })
            {
                var value = (Expr)typeof(Expr).GetMethod(name, [argument.GetType()])!.Invoke(null, [argument])!;
                Assert.Equal(expected, value.Subs("x", x).ToDouble(), tolerance: 1e-14);
            }
        }
        Assert.Equal(Math.Atan2(x, -2), Expr.Atan2("x", "-2").Subs("x", x).ToDouble(), tolerance: 1e-14);
        Assert.True((Complex.Pow(x, 1.7) - X.Pow(1.7).Subs("x", x).ToComplex()).Magnitude < 1e-14);
    }

    [Fact]
    public void Functions_are_exact()
    {
        Assert.Equal(Expr.Parse("2*j"), Expr.Sqrt(-4));
        Assert.Equal(Expr.Parse("1/2"), Expr.Sin("30°"));
        Assert.Equal(Expr.Parse("2*pi/3"), Expr.Acos(-0.5));
        Assert.Equal(-3, Expr.Log10("1m"));
        Assert.Equal(4, ((Expr)8).Pow("2/3"));
        Assert.Equal(Expr.Parse("R"), Expr.Parse("R^2").Pow(0.5));
        Assert.Equal(Expr.Parse("1/(1 - j*w)"), Expr.Parse("1/(1 + j*w)").Conjugate);
    }

    [Fact]
    public void Functions_and_text_keep_the_design_point()
    {
        var gain = Circuit.Parse("V1 in 0 1\nR1 in out 3k\nR2 out 0 1k").Symbolic().Dc().V("out");

        Assert.Equal(0.5, Expr.Sqrt(gain).AtDesignPoint());
        Assert.Equal(0.5, gain.Pow("1/2").AtDesignPoint());
        Assert.Equal(2, ((Expr)16).Pow(gain).AtDesignPoint());
        Assert.Equal(0.00025, (gain / "R2").AtDesignPoint());
    }

    [Fact]
    public void Text_stands_on_either_side_of_minus_times_and_over()
    {
        Expr[] results = [X - "a + 1", "a + 1" - X, X * "a + 1", "4.7k" * X, X / "a + 1", "a + 1" / X];

        Assert.Equal([-1, 1, 6, 9400, Expr.Parse("2/3"), 1.5], results.Select(result => result.Subs("x", 2).Subs("a", 2)));
    }

    [Fact]
    public void What_compiled_before_means_the_same()
    {
        Assert.Equal("gain = x", "gain = " + X);
        Assert.Equal("x V", X + " V");
        Assert.Equal(X * X, X * new BothTextAndFormula());
        Assert.Equal(X.Pow(20_000), X.Pow(10_000) * X.Pow((short)10_000));
    }

    [Fact]
    public void What_has_no_value_is_refused()
    {
        (Func<Expr> Call, string Words)[] cases =
        [
            (() => Expr.Log(0), "logarithm of zero"), (() => Expr.Asin(2), "from −1 to 1"), (() => Expr.Tan("90°"), "infinite"),
            (() => Expr.Exp("inf"), "Limit"), (() => X / "0", "zero"), (() => X * "10mH", "no unit"), (() => X - "", "empty"),
            (() => X * (string)null!, "empty"), (() => X.Pow(1e9), "at most 10,000"), (() => Expr.S.Conjugate, "j*w"),
        ];

        Assert.All(cases, bad => Assert.Contains(bad.Words, Assert.ThrowsAny<ElabException>(bad.Call).Message));
    }

    private sealed class BothTextAndFormula
    {
        public static implicit operator Expr(BothTextAndFormula _) => X;

        public static implicit operator string(BothTextAndFormula _) => "y";
    }
}
