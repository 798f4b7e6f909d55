using System.Text;
using ElabSharp.Cells;
using Microsoft.CodeAnalysis;

namespace ElabSharp.Editing;

/// <summary>Writes the help on a member, a type or a variable: how it is called, what it does, and examples.</summary>
internal static class SymbolHelp
{
    private const string Indent = "    ";

    private static readonly SymbolDisplayFormat Signature = SymbolDisplayFormat.MinimallyQualifiedFormat
        .RemoveMemberOptions(SymbolDisplayMemberOptions.IncludeContainingType | SymbolDisplayMemberOptions.IncludeType)
        .RemoveMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <param name="symbols">The overloads of one method, or any one symbol.</param>
    /// <param name="code">The code that names them.</param>
    public static string Of(IReadOnlyList<ISymbol> symbols, ParsedCode code)
    {
        var text = new StringBuilder();
        var documented = symbols
            .Select(symbol => (Symbol: symbol, Comment: DocComment.Of(Subject(symbol), code.Model.Compilation)))
            .ToList();

        // A method that takes an Expr has a twin that takes a string, and the two share a comment.
        foreach (var twins in documented.GroupBy(entry => entry.Comment.Summary))
        {
            foreach (var (symbol, _) in twins)
                text.Append(Heading(symbol)).Append('\n');
            foreach (var line in twins.First().Comment.Lines)
                text.Append(Indent).Append(line).Append('\n');
            text.Append('\n');
        }

        var ownExamples = documented.SelectMany(entry => entry.Comment.Examples).Distinct().ToList();
        var examples = ownExamples.Count > 0 ? ownExamples : ManualExamples.For([.. symbols.Select(Subject)], code.State);
        if (examples.Count > 0)
            text.Append(examples.Count == 1 ? "Example:\n" : "Examples:\n");
        foreach (var line in examples.SelectMany(example => example.Split('\n')))
            text.Append(Indent).Append(line).Append('\n');
        return text.ToString().TrimEnd();
    }

    /// <summary>A variable has no comment, so its type's stands in.</summary>
    private static ISymbol Subject(ISymbol symbol) => symbol switch
    {
        IFieldSymbol { ContainingType.IsScriptClass: true } variable => variable.Type.OriginalDefinition,
        ILocalSymbol local => local.Type.OriginalDefinition,
        IParameterSymbol parameter => parameter.Type.OriginalDefinition,
        IMethodSymbol { ReducedFrom: { } extension } => extension.OriginalDefinition,
        _ => symbol.OriginalDefinition,
    };

    private static string Heading(ISymbol symbol) => symbol switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {symbol.ToDisplayString(Signature)}",
        IMethodSymbol { ReturnsVoid: false } method => WithType(symbol.ToDisplayString(Signature), method.ReturnType),
        IPropertySymbol property => WithType(symbol.Name, property.Type),
        IFieldSymbol field => WithType(symbol.Name, field.Type),
        ILocalSymbol local => WithType(symbol.Name, local.Type),
        _ => symbol.ToDisplayString(Signature),
    };

    private static string WithType(string heading, ITypeSymbol type) => $"{heading} → {type.ToDisplayString(Signature)}";
}
