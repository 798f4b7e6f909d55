namespace ElabSharp.Tests;

public class StepResponseWorkingTests
{
    [Fact]
    public void A_first_order_circuit_goes_by_its_initial_value_its_final_value_and_tau()
    {
        var worked = Netlist("V1 a 0 12|S1 a b closes=0|R1 b c 6k|R2 c 0 3k|R3 c d 1k|C1 d 0 10u IC=1").Transient().Explain();

        var found = WorkedEquationTests.Holds(worked);

        Assert.Equal(E("4 - 3*exp(-t/0.03)"), found["v_C1_t"]);
        Assert.Contains("v_C1(inf) = V1*R2/(R1 + R2) = 4 V", worked.ToString());
        Assert.Contains("R_th = R3 + (R1 || R2) = 3 kΩ", worked.ToString());
        Assert.Contains("tau = R_th*C1 = 30 ms", worked.ToString());
    }

    [Theory]
    [InlineData("V1 a 0 {10*u(t)}|R1 a b 20|L1 b c 1m|C1 c 0 1u", "Underdamped",
        "10 - exp(-10000*t)*(10*cos(30000*t) + 10/3*sin(30000*t))")]
    [InlineData("V1 a 0 {24*u(t)}|R1 a b 5|L1 b c 1|C1 c 0 0.25", "Overdamped", "24 - 32*exp(-t) + 8*exp(-4*t)")]
    [InlineData("I1 0 a {2*u(t)}|R1 a 0 1|L1 a 0 1|C1 a 0 0.25", "Critically damped", "8*t*exp(-2*t)")]
    [InlineData("L1 a 0 1|C1 a 0 0.25 IC=3", "Undamped", "3*cos(2*t)")]
    public void A_second_order_circuit_goes_by_its_damping(string lines, string damping, string expected)
    {
        var worked = Netlist(lines).Transient().Explain();

        Assert.Equal(E(expected), WorkedEquationTests.Holds(worked)["v_C1_t"]);
        Assert.Contains(worked.Steps, step => step.Title == damping);
        Assert.Contains("omega_0 = 1/sqrt(C1*L1)", worked.ToString());
        Assert.DoesNotContain("1000000000", worked.ToString());
    }

    [Fact]
    public void Every_equation_holds_in_random_circuits_with_one_or_two_stores()
    {
        var inTime = 0;
        foreach (var seed in Enumerable.Range(0, 60))
        {
            var random = new RandomCircuit(seed, mostNodes: 3, kinds: "RRCLG");
            if (random.Solve(7919) is null || random.Parts.Count(part => part.Kind is 'C' or 'L') is not (1 or 2))
                continue;

            var worked = random.Circuit.Transient(fromRest: true).Explain();

            WorkedEquationTests.Holds(worked, tolerance: 1e-9);
            inTime += worked.Steps.Any(step => step.Title == "The final value") ? 1 : 0;
        }
        Assert.True(inTime > 10, $"Only {inTime} were worked in time.");
    }

    [Theory]
    [InlineData("V1 a 0 {sin(t)*u(t)}|R1 a b 1|C1 b 0 1")]
    [InlineData("I1 0 a {u(t)}|C1 a 0 1 IC=0")]
    [InlineData("V1 a 0 {u(t)}|C1 a b 1|C2 b 0 1|R1 b 0 1")]
    public void Other_transients_are_worked_by_the_Laplace_transform(string lines) =>
        Assert.Contains(Netlist(lines).Transient().Explain().Steps, step => step.Title == "Back to time");
}
