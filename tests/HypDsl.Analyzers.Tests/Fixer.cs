using System.Collections.Immutable;
using HypDsl.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;

namespace HypDsl.Analyzers.Tests;

/// <summary>Offers and applies fixes as an editor would, on the first of a project's files.</summary>
internal sealed class Fixer : FixAllContext.DiagnosticProvider
{
    private static readonly CodeFixProvider[] Providers =
        [new AddPartialFix(), new ReplaceHalfSpaceFix(), new FlipInequalityFix(), new RemoveConstraintFix(), new DeclareNotConvexFix()];

    public static async Task<IEnumerable<string>> TitlesAsync(string source) =>
        (await OffersAsync(Open(source))).Select(offer => offer.Action.Title);

    /// <summary>The files after the fix whose title has these words. They must then build without any diagnostic.</summary>
    public static async Task<string[]> ApplyAsync(string title, bool everywhere, params string[] files)
    {
        var document = Open(files);
        var (provider, action) = (await OffersAsync(document))
            .Single(offer => offer.Action.Title.Contains(title, StringComparison.Ordinal));
        if (everywhere)
        {
            var context = new FixAllContext(
                document,
                provider,
                FixAllScope.Project,
                action.EquivalenceKey,
                provider.FixableDiagnosticIds,
                new Fixer(),
                default);
            action = (await provider.GetFixAllProvider()!.GetFixAsync(context))!;
        }

        var solution = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
        var texts = await Task.WhenAll(solution.Projects.Single().Documents.Take(files.Length).Select(each => each.GetTextAsync()));
        string[] result = [.. texts.Select(text => text.ToString())];
        await Analysis.ExpectSilenceAsync(string.Join("\n", result));
        return result;
    }

    public override async Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(
        Project project, CancellationToken cancellationToken) =>
        await AnalyseAsync(project);

    public override async Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(
        Document document, CancellationToken cancellationToken) =>
        (await AnalyseAsync(document.Project))
            .Where(diagnostic => document.Project.GetDocument(diagnostic.Location.SourceTree) == document);

    public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(
        Project project, CancellationToken cancellationToken) =>
        Task.FromResult<IEnumerable<Diagnostic>>([]);

    private static Document Open(params string[] files)
    {
        var compilation = Compiled.Project(files);
        var project = new AdhocWorkspace().AddProject("User", LanguageNames.CSharp)
            .WithCompilationOptions(compilation.Options)
            .WithParseOptions(Compiled.ParseOptions)
            .WithMetadataReferences(compilation.References);
        return compilation.SyntaxTrees.Aggregate(project, (grown, tree) => grown.AddDocument(tree.FilePath, tree.GetText()).Project)
            .Documents.First();
    }

    private static async Task<ImmutableArray<Diagnostic>> AnalyseAsync(Project project) =>
        await (await project.GetCompilationAsync())!.WithAnalyzers([new DeclarationAnalyzer()]).GetAnalyzerDiagnosticsAsync();

    private static async Task<List<(CodeFixProvider Provider, CodeAction Action)>> OffersAsync(Document document)
    {
        var first = (await AnalyseAsync(document.Project)).MinBy(diagnostic => diagnostic.Location.SourceSpan.Start)!;
        var offers = new List<(CodeFixProvider, CodeAction)>();
        foreach (var provider in Providers.Where(provider => provider.FixableDiagnosticIds.Contains(first.Id)))
            await provider.RegisterCodeFixesAsync(
                new CodeFixContext(document, first, (action, _) => offers.Add((provider, action)), default));
        return offers;
    }
}
