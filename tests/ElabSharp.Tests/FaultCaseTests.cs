using System.Numerics;
using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ElabSharp.Tests;

/// <summary>Inputs that could give a wrong number in silence. Each check's "ask" is C#, with the circuit as c.</summary>
public class FaultCaseTests
{
    private const string File = "faults.json";

    private static readonly Lazy<Dictionary<string, Func<Circuit?, object>>> Asks = new(CompileAsks);

    public static TheoryData<string> Names => [.. Cases(File).Where(item => !IsAboutSaving(item!)).Select(item => (string)item!["name"]!)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_answer_is_right_or_says_why_there_is_none(string name)
    {
        var item = Case(File, name);
        var circuit = CircuitOf(item);
        foreach (var check in item["checks"]!.AsArray())
        {
            var ask = Asks.Value[(string)check!["ask"]!];
            if (Record.Exception(() => ask(circuit)) is { } refusal)
                CheckRefusal(check, Assert.IsAssignableFrom<ElabException>(refusal).Message);
            else
                CheckAnswer(check, ask(circuit));
        }
    }

    [Needs("ngspice")]
    public void What_is_saved_gives_the_right_value_in_ngspice()
    {
        Assert.All(Cases(File).Where(item => IsAboutSaving(item!)), item =>
        {
            var check = item!["checks"]![0]!;
            var volts = Ngspice.Samples(Ngspice.Deck(CircuitOf(item)!), "tran 1u 4m", "v(a)", [3e-3]);

            Close((double)check["expect"]!, volts![0], (double)check["tolerance"]!);
        });
    }

    private static bool IsAboutSaving(JsonNode item) => item["checks"]![0]!["saved_runs_in_ngspice"] is not null;

    private static Circuit? CircuitOf(JsonNode item) =>
        (string?)item["netlist"] is { } netlist ? Circuit.Parse(netlist, Enum.Parse<Dialect>((string)item["dialect"]!)) : null;

    private static void CheckRefusal(JsonNode check, string message)
    {
        if (check["is_not"] is not null)
            return;
        var words = check["mentions"] ?? check["or_mentions"];
        Assert.True(words is not null, message);
        Assert.All(words.AsArray(), word => Assert.Contains((string)word!, message, StringComparison.Ordinal));
    }

    private static void CheckAnswer(JsonNode check, object answer)
    {
        if (check["mentions"] is { } words)
        {
            Assert.All(words.AsArray(), word => Assert.Contains((string)word!, answer.ToString(), StringComparison.Ordinal));
            return;
        }

        var value = answer switch { double number => number, TransferFunction function => function.Expression, _ => (Expr)answer };
        if (check["is_not"] is { } wrong)
        {
            Assert.NotEqual(E((string)wrong!), value);
            return;
        }

        var expected = E(check["expect"]!.ToString());
        if ((double?)check["tolerance"] is { } tolerance)
            Close(expected.ToComplex(), value.ToComplex(), tolerance, expected.IsZero ? tolerance : 0);
        else
            Assert.Equal(expected, value);
    }

    private static Dictionary<string, Func<Circuit?, object>> CompileAsks()
    {
        var asks = Cases(File).SelectMany(item => item!["checks"]!.AsArray()).Select(check => (string?)check!["ask"]).OfType<string>()
            .Distinct().ToList();
        var lambdas = string.Join(", ", asks.Select(ask => $"c => {ask}"));
        var source = $"using ElabSharp; public static class Asks {{ public static System.Func<Circuit, object>[] All = [{lambdas}]; }}";
        Assembly[] used = [typeof(object).Assembly, typeof(Complex).Assembly, Assembly.Load("System.Runtime"), typeof(Circuit).Assembly];
        var compilation = CSharpCompilation.Create(
            "Asks", [CSharpSyntaxTree.ParseText(source)], used.Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));

        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        var compiled = (Func<Circuit?, object>[])Assembly.Load(image.ToArray()).GetType("Asks")!.GetField("All")!.GetValue(null)!;
        return asks.Zip(compiled).ToDictionary();
    }
}
