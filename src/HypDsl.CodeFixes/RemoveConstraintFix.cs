using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FindSymbols;

namespace HypDsl.CodeFixes;

/// <summary>
/// Removes a constraint that excludes nothing: an attribute, one side of an <c>&amp;&amp;</c>, or a whole method.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RemoveConstraintFix : CodeFixProvider
{
    private const string Title = "Remove the constraint";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["HYP004"];

    /// <summary>Removals change what the next one has to remove, so they are made in turn rather than merged.</summary>
    public override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(
        async (context, document, diagnostics) =>
            await RemoveAsync(document, diagnostics, context.CancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false))!;
        foreach (var diagnostic in context.Diagnostics.Where(diagnostic => Find(root, diagnostic) is not null))
            context.RegisterCodeFix(
                CodeAction.Create(Title, cancellation => RemoveAsync(context.Document, [diagnostic], cancellation), Title),
                diagnostic);
    }

    /// <summary>The attribute, or the operand of a chain of <c>&amp;&amp;</c> that is all a constraint method returns.</summary>
    private static SyntaxNode? Find(SyntaxNode root, Diagnostic diagnostic)
    {
        var node = root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
        if (node.FirstAncestorOrSelf<AttributeSyntax>() is { } attribute)
            return attribute;
        var holder = node.Ancestors()
            .FirstOrDefault(
                parent => parent is not ParenthesizedExpressionSyntax && !parent.IsKind(SyntaxKind.LogicalAndExpression));
        bool isReturned = holder is ArrowExpressionClauseSyntax { Parent: MethodDeclarationSyntax }
            || (holder is ReturnStatementSyntax { Parent: BlockSyntax { Parent: MethodDeclarationSyntax } block }
                && block.Statements.All(statement => statement == holder || statement is LocalDeclarationStatementSyntax));
        return isReturned && node.EnclosingConstraint() is not null ? node : null;
    }

    private static async Task<Document> RemoveAsync(
        Document document, ImmutableArray<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        var original = (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        var nodes = diagnostics.Select(diagnostic => Find(original, diagnostic)).OfType<SyntaxNode>().ToList();
        var root = original.TrackNodes(nodes);
        foreach (var tracked in nodes)
        {
            if (root.GetCurrentNode(tracked) is not { } node)
                continue;
            while (node.Parent is ParenthesizedExpressionSyntax parentheses)
                node = parentheses;

            if (node is AttributeSyntax attribute)
                root = Without(root, attribute);
            else if (node.Parent is BinaryExpressionSyntax both)
                root = root.ReplaceNode(both, (both.Left == node ? both.Right : both.Left).WithTriviaFrom(both));
            else if (await IsCalledAsync(document, tracked.EnclosingConstraint()!, cancellation).ConfigureAwait(false))
                root = Without(root, node.EnclosingConstraint()!.ConstraintAttribute()!);
            else
                root = root.RemoveNode(node.EnclosingConstraint()!, SyntaxRemoveOptions.KeepUnbalancedDirectives)!;
        }

        return document.WithSyntaxRoot(root);
    }

    private static async Task<bool> IsCalledAsync(Document document, MethodDeclarationSyntax method, CancellationToken cancellation)
    {
        var model = await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
        var symbol = model.GetDeclaredSymbol(method, cancellation)!;
        var references = await SymbolFinder.FindReferencesAsync(symbol, document.Project.Solution, cancellation)
            .ConfigureAwait(false);
        return references.Any(reference => reference.Locations.Any());
    }

    private static SyntaxNode Without(SyntaxNode root, AttributeSyntax attribute)
    {
        var list = (AttributeListSyntax)attribute.Parent!;
        if (list.Attributes.Count > 1)
            return root.ReplaceNode(list, list.WithAttributes(list.Attributes.Remove(attribute)));

        // Comments above the attribute stay, and so does the line break after one that shared its line.
        var owner = list.Parent!;
        var (previous, next) = (list.GetFirstToken().GetPreviousToken(), list.GetLastToken().GetNextToken());
        bool startsLine = !owner.Span.Contains(previous.Span) || previous.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia);
        var mended = startsLine
            ? owner.ReplaceToken(
                next, next.WithLeadingTrivia(list.GetLeadingTrivia().AddRange(next.LeadingTrivia.SkipWhile(IsBlank))))
            : owner.ReplaceToken(previous, previous.WithTrailingTrivia(list.GetTrailingTrivia()));
        var declaration = (MemberDeclarationSyntax)mended;
        int index = ((MemberDeclarationSyntax)owner).AttributeLists.IndexOf(list);
        return root.ReplaceNode(owner, declaration.WithAttributeLists(declaration.AttributeLists.RemoveAt(index)));
    }

    private static bool IsBlank(SyntaxTrivia trivia) => trivia.IsKind(SyntaxKind.WhitespaceTrivia);
}
