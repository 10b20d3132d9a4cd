using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HypDsl.CodeFixes;

internal static class ConstraintSyntax
{
    /// <summary>
    /// The constraint method that a node is written in. A helper is left alone, because other code may rely on it.
    /// </summary>
    public static MethodDeclarationSyntax? EnclosingConstraint(this SyntaxNode node) =>
        node.FirstAncestorOrSelf<MethodDeclarationSyntax>() is { } method && method.ConstraintAttribute() is not null
            ? method
            : null;

    public static AttributeSyntax? ConstraintAttribute(this MethodDeclarationSyntax method) => method.AttributeLists
        .SelectMany(list => list.Attributes)
        .FirstOrDefault(attribute => attribute.Name.GetLastToken().ValueText is "Constraint" or "ConstraintAttribute");
}
