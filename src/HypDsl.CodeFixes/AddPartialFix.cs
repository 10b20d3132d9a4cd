using System.Collections.Immutable;
using System.Composition;
using HypDsl.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HypDsl.CodeFixes;

/// <summary>Adds <c>partial</c> to a declared type or to one that contains it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPartialFix : SyntaxFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["HYP008"];

    private protected override IEnumerable<(string, SyntaxNode, SyntaxNode)> Offer(SyntaxNode node, Diagnostic diagnostic)
    {
        if (!diagnostic.Properties.ContainsKey(FixFacts.NeedsPartial) || node is not TypeDeclarationSyntax type)
            yield break;

        // It has to come last among the modifiers, so it takes over whatever stood before the keyword.
        var partial = SyntaxFactory.Token(type.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, [SyntaxFactory.Space]);
        yield return ("Make the type partial", type, type.WithKeyword(type.Keyword.WithLeadingTrivia()).AddModifiers(partial));
    }
}
