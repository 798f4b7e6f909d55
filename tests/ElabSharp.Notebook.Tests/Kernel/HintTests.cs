namespace ElabSharp.Tests;

/// <summary>What people who know MATLAB or Python type.</summary>
[Collection(nameof(SharedKernel))]
public sealed class HintTests(SharedKernel shared)
{
    private readonly KernelClient kernel = shared.Client;

    [Theory]
    [InlineData("fresh = 3", "var fresh = 3;")]
    [InlineData("fresh = rc.Dc()\nfresh", "var fresh = rc.Dc();")]
    [InlineData("solution.V('out')", "\"out\"")]
    [InlineData("solution.V('2')", "\"2\"")]
    [InlineData("solution.V(out)", "\"out\"")]
    [InlineData("solution.I(RL)", "\"RL\"")]
    [InlineData("print(h)", "display(h);")]
    [InlineData("disp(number)", "Console.WriteLine(number);")]
    [InlineData("# gain\nh", "//")]
    [InlineData("var a = 1; # gain", "//")]
    [InlineData("% gain", "//")]
    [InlineData("formula^2", "formula.Pow(2)")]
    [InlineData("1 + number**2 * 3", "Math.Pow(number, 2)")]
    [InlineData("sqrt(2)", "Math.Sqrt(2)")]
    [InlineData("2*pi", "Math.PI")]
    [InlineData("bode(h)", "h.Bode()")]
    [InlineData("len(h.Poles)", "h.Poles.Count")]
    [InlineData("h.poles", "Write Poles.")]
    [InlineData("h.Poles(1)", "h.Poles[0]")]
    [InlineData("rc.Thevnin(\"RL\")", "Thevenin")]
    [InlineData("rc.With(\"R1\", 4.7k)", "\"4.7k\"")]
    [InlineData("V1 in 0 5\nR1 in 0 1k", "#!circuit")]
    [InlineData("import numpy as np", "Nothing needs importing")]
    [InlineData("var a = 1\nvar b = 2;", "semicolon")]
    [InlineData("var list = [1, 2];", "new[] { 1, 2 }")]
    public void An_error_ends_with_one_line_that_says_what_to_type(string code, string advice)
    {
        var lines = Assert.Single(kernel.Run(code).Outputs).Text.Split('\n');

        Assert.Equal(lines[^1], Assert.Single(lines, line => line.StartsWith("Hint: ", StringComparison.Ordinal)));
        Assert.Contains(advice, lines[^1]);
    }

    [Theory]
    [InlineData("int wrong = \"# a\";")]
    [InlineData("rc.Dc().V(\"nowhere\")")]
    public void Other_errors_get_no_hint(string code) => Assert.DoesNotContain("Hint", Assert.Single(kernel.Run(code).Outputs).Text);

    [Theory]
    [InlineData("10^3", "is 9. Write 1e3.")]
    [InlineData("var n = 3;\nn^2", "Line 2: warning: In C#, ^ is not a power")]
    [InlineData("1/3", "1/3 is 0")]
    [InlineData("Math.Pow(2, 1/2)", "Write 1.0/2.")]
    [InlineData("var r1 = 1000; var r2 = 2000; 5.0 * (r2/(r1 + r2))", "Write 1.0*r2/(r1 + r2).")]
    [InlineData("double Half(int k) => k/2;", "Write k/2.0.")]
    [InlineData("rc.With(\"R1\", '2');", "Use double quotes")]
    public void Arithmetic_that_misleads_runs_with_a_warning(string code, string warning)
    {
        var cell = kernel.Run(code);

        Assert.Equal("ok", cell.Status);
        Assert.Contains(warning, cell.Outputs[0].Text);
    }

    [Theory]
    [InlineData("6/3 + 1.0/3")]
    [InlineData("((ExprMatrix)new[,] { { 1 } }).ToMathNet().Evd().EigenValues[0].Real")]
    [InlineData("new[] { 1, 2, 3 }[3/2] + new[] { 1, 2, 3 }.Take(3/2).Count()")]
    [InlineData("int half = 7/2; half + (int)(7/2)")]
    [InlineData("var mask = 0xF0; (mask ^ 0x0F) > 0 ^ true")]
    [InlineData("\"10^3 + 1/3\"")]
    public void Arithmetic_that_is_meant_gets_none(string code) =>
        Assert.Equal("execute_result", Assert.Single(kernel.Run(code).Outputs).Type);
}
