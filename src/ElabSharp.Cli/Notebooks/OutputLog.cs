using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace ElabSharp;

/// <summary>Turns a kernel's events into the outputs of cells, as Jupyter would keep them.</summary>
internal sealed class OutputLog
{
    private readonly List<List<Output>> cells = [];

    /// <summary>The outputs of one more cell. A later cell can still update a value shown there, and the list follows.</summary>
    public IReadOnlyList<Output> Add(IEnumerable<KernelEvent> events)
    {
        List<Output> outputs = [];
        cells.Add(outputs);
        foreach (var happening in events)
        {
            switch (happening)
            {
                case StandardOutputValueProduced written:
                    Write(outputs, "stdout", TextOf(written));
                    break;
                case StandardErrorValueProduced or ErrorProduced:
                    Write(outputs, "stderr", TextOf((DisplayEvent)happening));
                    break;
                case DiagnosticsProduced found:
                    foreach (var warning in found.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Warning))
                        Write(
                            outputs,
                            "stderr",
                            Invariant($"Line {warning.LinePositionSpan.Start.Line + 1}: warning {warning.Code}: {warning.Message}\n"));
                    break;
                case DisplayedValueUpdated update:
                    Update(update);
                    break;
                case ReturnValueProduced { Value: DisplayedValue }:
                    // The cell ended in a call of Display, which has shown the value already.
                    break;
                case DisplayEvent shown:
                    outputs.Add(new DataOutput(DataOf(shown), shown is ReturnValueProduced, shown.ValueId));
                    break;
                case CommandFailed failure:
                    outputs.Add(ErrorOf(failure));
                    break;
            }
        }
        return outputs;
    }

    private void Update(DisplayedValueUpdated update)
    {
        foreach (var outputs in cells)
        {
            var index = outputs.FindIndex(output => output is DataOutput data && data.DisplayId == update.ValueId);
            if (index >= 0)
                outputs[index] = (DataOutput)outputs[index] with { Data = DataOf(update) };
        }
    }

    private static void Write(List<Output> outputs, string name, string text)
    {
        if (outputs is [.., StreamOutput last] && last.Name == name)
            last.Written.Append(text);
        else
            outputs.Add(new StreamOutput(name, new StringBuilder(text)));
    }

    private static string TextOf(DisplayEvent shown) => shown.FormattedValues.FirstOrDefault()?.Value ?? shown.Value?.ToString() ?? "";

    private static Dictionary<string, string> DataOf(DisplayEvent shown) =>
        shown.FormattedValues.DistinctBy(value => value.MimeType).ToDictionary(value => value.MimeType, value => value.Value ?? "");

    private static ErrorOutput ErrorOf(CommandFailed failure)
    {
        if (failure.Exception is not { } error || error is CodeSubmissionCompilationErrorException)
            return new ErrorOutput("Error", failure.Message, failure.Message.ReplaceLineEndings("\n").Split('\n'));

        // The frames below the cell are the kernel's own.
        var lines = error.ToString().ReplaceLineEndings("\n").Split('\n');
        var cell = Array.FindLastIndex(lines, line => line.Contains("Submission#"));
        return new ErrorOutput(error.GetType().Name, error.Message, cell < 0 ? lines : lines[..(cell + 1)]);
    }
}
