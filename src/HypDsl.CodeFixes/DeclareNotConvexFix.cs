using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HypDsl.CodeFixes;

/// <summary>Sets <c>Convex = false</c> on a set or an objective.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DeclareNotConvexFix : SyntaxFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["HYP001", "HYP002", "HYP007"];

    private protected override Location? Target(Diagnostic diagnostic) =>
        diagnostic.AdditionalLocations is [var attribute, ..] ? attribute : null;

    private protected override IEnumerable<(string, SyntaxNode, SyntaxNode)> Offer(SyntaxNode node, Diagnostic diagnostic)
    {
        if (node.FirstAncestorOrSelf<AttributeSyntax>() is not { } attribute)
            yield break;

        var others = (attribute.ArgumentList?.Arguments ?? [])
            .Where(argument => argument.NameEquals?.Name.Identifier.ValueText != "Convex");
        string arguments = string.Join(", ", others.Select(argument => argument.ToString()).Append("Convex = false"));
        yield return (
            diagnostic.Id == "HYP007"
                ? "Declare Convex = false"
                : "Declare Convex = false (no projection; for the penalty solvers)",
            attribute,
            attribute.WithArgumentList(SyntaxFactory.ParseAttributeArgumentList($"({arguments})")));
    }
}
