using System.Collections.Immutable;
using System.Composition;
using HypDsl.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HypDsl.CodeFixes;

/// <summary>Reverses a comparison whose opposite is convex.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class FlipInequalityFix : SyntaxFix
{
    internal const string Title = "Flip the inequality (keeps the other side)";

    private static readonly Dictionary<SyntaxKind, (SyntaxKind Expression, SyntaxKind Token)> Opposites = new()
    {
        [SyntaxKind.LessThanExpression] = (SyntaxKind.GreaterThanExpression, SyntaxKind.GreaterThanToken),
        [SyntaxKind.LessThanOrEqualExpression] = (SyntaxKind.GreaterThanOrEqualExpression, SyntaxKind.GreaterThanEqualsToken),
        [SyntaxKind.GreaterThanExpression] = (SyntaxKind.LessThanExpression, SyntaxKind.LessThanToken),
        [SyntaxKind.GreaterThanOrEqualExpression] = (SyntaxKind.LessThanOrEqualExpression, SyntaxKind.LessThanEqualsToken),
    };

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["HYP001"];

    private protected override IEnumerable<(string, SyntaxNode, SyntaxNode)> Offer(SyntaxNode node, Diagnostic diagnostic)
    {
        if (diagnostic.Properties.ContainsKey(FixFacts.Flipped)
            && node.EnclosingConstraint() is not null
            && Unwrap(node) is BinaryExpressionSyntax comparison
            && Opposites.TryGetValue(comparison.Kind(), out var opposite))
        {
            var symbol = SyntaxFactory.Token(opposite.Token).WithTriviaFrom(comparison.OperatorToken);
            var flipped = SyntaxFactory.BinaryExpression(opposite.Expression, comparison.Left, symbol, comparison.Right);
            yield return (Title, comparison, flipped);
        }
    }

    private static SyntaxNode Unwrap(SyntaxNode node) => node switch
    {
        ParenthesizedExpressionSyntax parenthesised => Unwrap(parenthesised.Expression),
        PrefixUnaryExpressionSyntax negation when negation.IsKind(SyntaxKind.LogicalNotExpression) => Unwrap(negation.Operand),
        _ => node,
    };
}
