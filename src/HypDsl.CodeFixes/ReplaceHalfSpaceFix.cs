using System.Collections.Immutable;
using System.Composition;
using HypDsl.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HypDsl.CodeFixes;

/// <summary>Replaces a half-space that has a positive offset by a convex one.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ReplaceHalfSpaceFix : SyntaxFix
{
    private static readonly (string Fact, string Title)[] Replacements =
    [
        (FixFacts.Hull, "Use its convex hull, with offset 0 (grows the set)"),
        (FixFacts.Inscribed, "Use the geodesic half-space inside it that touches its boundary (shrinks the set)"),
        (FixFacts.Flipped, FlipInequalityFix.Title),
    ];

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["HYP001"];

    private protected override IEnumerable<(string, SyntaxNode, SyntaxNode)> Offer(SyntaxNode node, Diagnostic diagnostic)
    {
        foreach (var (fact, title) in Replacements)
        {
            if (!diagnostic.Properties.TryGetValue(fact, out string? encoded) || encoded is null)
                continue;

            string[] numbers = encoded.Split(FixFacts.Separator);
            string[] normal = [.. numbers.Take(numbers.Length - 1)];
            if (node.FirstAncestorOrSelf<AttributeSyntax>() is { } attribute)
                yield return (title, attribute, AsAttribute(attribute, normal, offset: numbers[numbers.Length - 1]));
            else if (node is ExpressionSyntax && node.EnclosingConstraint() is { ParameterList.Parameters: [var point] })
                yield return (title, node, AsComparison(normal, point.Identifier.Text));
        }
    }

    private static AttributeSyntax AsAttribute(AttributeSyntax attribute, string[] normal, string offset) =>
        attribute.WithArgumentList(
        SyntaxFactory.ParseAttributeArgumentList($"({string.Join(", ", normal)}{(offset == "0" ? "" : ", Offset = " + offset)})"));

    private static ExpressionSyntax AsComparison(string[] normal, string point)
    {
        var terms = normal
            .Select((coefficient, i) => (coefficient, Coordinate: i == normal.Length - 1 ? $"{point}.Time" : $"{point}[{i}]"))
            .Where(term => term.coefficient != "0")
            .Select(term => term.coefficient switch { "1" => "", "-1" => "-", var other => other + " * " } + term.Coordinate);
        return SyntaxFactory.ParseExpression(string.Join(" + ", terms).Replace("+ -", "- ") + " >= 0");
    }
}
