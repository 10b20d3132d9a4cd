using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace HypDsl.CodeFixes;

/// <summary>A fix that replaces one node.</summary>
public abstract class SyntaxFix : CodeFixProvider
{
    private protected SyntaxFix()
    {
    }

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            if (Target(diagnostic) is not { } target || context.Document.Project.GetDocument(target.SourceTree) is not { } document)
                continue;

            var root = (await document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false))!;
            var node = root.FindNode(target.SourceSpan, getInnermostNodeForTie: true);
            foreach (var (title, old, replacement) in Offer(node, diagnostic))
            {
                Task<Solution> Apply(CancellationToken _) =>
                    Task.FromResult(
                        document.WithSyntaxRoot(root.ReplaceNode(old, replacement.WithTriviaFrom(old))).Project.Solution);
                context.RegisterCodeFix(CodeAction.Create(title, Apply, equivalenceKey: title), diagnostic);
            }
        }
    }

    private protected virtual Location? Target(Diagnostic diagnostic) => diagnostic.Location;

    private protected abstract IEnumerable<(string Title, SyntaxNode Old, SyntaxNode New)> Offer(
        SyntaxNode node, Diagnostic diagnostic);
}
