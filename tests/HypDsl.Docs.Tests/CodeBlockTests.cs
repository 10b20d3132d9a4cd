using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace HypDsl.Tests.Docs;

/// <summary>Each C# block is built alone, as a program. It may give only the diagnostics that its comments name, on their lines.</summary>
public partial class CodeBlockTests
{
    private const string ImplicitUsings = "global using System.IO; global using System.Threading; global using System.Threading.Tasks;";

    public static TheoryData<string, int> Blocks
    {
        get
        {
            var blocks = new TheoryData<string, int>();
            foreach (string page in Manual.Pages)
            {
                foreach (int line in Manual.CodeOf(page).Keys)
                    blocks.Add(page, line);
            }

            return blocks;
        }
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public async Task A_block_builds_as_its_comments_say(string page, int line)
    {
        string code = Manual.CodeOf(page)[line];
        var expected =
            from numbered in code.Split('\n').Index()
            from note in DiagnosticNote().Matches(numbered.Item)
            select $"line {line + numbered.Index}: {note.Groups[1].Value}";

        var diagnostics = await BuildAsync(code);

        string Describe(Diagnostic diagnostic) =>
            $"line {line + diagnostic.Location.GetLineSpan().StartLinePosition.Line}: "
            + $"{diagnostic.Severity.ToString().ToLowerInvariant()} {diagnostic.Id}";
        Assert.True(
            expected.ToHashSet().SetEquals(diagnostics.Select(Describe)),
            $"Expected [{string.Join(", ", expected)}], but found:\n"
            + string.Join("\n", diagnostics.Select(found => $"{Describe(found)} {found.GetMessage(CultureInfo.InvariantCulture)}")));
    }

    [Fact]
    public async Task The_generator_and_the_analyzer_take_part()
    {
        var diagnostics = await BuildAsync("""
            IConvexSet set = new Unit();
            [HyperbolicSet, Ball(1)] partial class Unit;
            [HyperbolicSet] partial class Dented { [Constraint] bool Right(HPoint p) => p[0] >= 0.5; }
            """);

        Assert.Equal("HYP001", Assert.Single(diagnostics).Id);
    }

    private static async Task<List<Diagnostic>> BuildAsync(string code)
    {
        var project = Compiled.Project(code, ImplicitUsings).AddReferences(ReferenceTo("HypDsl.Plots"), ReferenceTo("ScottPlot"));
        if (project.SyntaxTrees[0].GetRoot().ChildNodes().OfType<GlobalStatementSyntax>().Any())
            project = project.WithOptions(project.Options.WithOutputKind(OutputKind.ConsoleApplication));

        var built = new Compiled(project, InstancesIn<IIncrementalGenerator>("HypDsl.Generators"));
        var analysed = await built.AnalyseAsync(InstancesIn<DiagnosticAnalyzer>("HypDsl.Analyzers"));

        // The SDK hides CS1701, which says only that a library was built for an older .NET.
        var all = built.CompilerDiagnostics.Concat(analysed);
        return [.. all.Where(found => found is { Severity: >= DiagnosticSeverity.Warning, Id: not "CS1701" })];
    }

    private static PortableExecutableReference ReferenceTo(string assembly) =>
        MetadataReference.CreateFromFile(Assembly.Load(assembly).Location);

    private static T[] InstancesIn<T>(string assembly) =>
    [
        .. Assembly.Load(assembly).GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T)))
            .Select(type => (T)Activator.CreateInstance(type)!),
    ];

    [GeneratedRegex(@"(?<=//.*)\b((?:error|warning) [A-Z]+[0-9]+)")]
    private static partial Regex DiagnosticNote();
}
