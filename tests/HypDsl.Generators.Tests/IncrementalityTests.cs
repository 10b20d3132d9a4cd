using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HypDsl.Generators.Tests;

public class IncrementalityTests
{
    private const string Source = """
        // Top.
        [Objective] partial class First(PointCloud cloud) { public double Value(HPoint p) => cloud.Sum(q => Helpers.Loss(Distance(p, q))); }
        static class Helpers { public static double Loss(double d) { if (d < 1) return d * d; return d; } public static int Other => 1; }
        [Objective] partial class Second(double[] w) { public double Value(HPoint p) { double s = 0; foreach (var x in w) s += x * p[0]; return s; } }
        """;

    [Theory]
    [InlineData("// Top.", "// Everything below\n// moves down.", false, false)]
    [InlineData("Other => 1", "Other => 12", false, false)]
    [InlineData("d < 1", "d < 1.5", true, false)]
    [InlineData("p[0]", "p[1]", false, true)]
    public void An_edit_regenerates_only_the_objectives_whose_meaning_it_changes(
        string before, string after, bool first, bool second)
    {
        var project = Compiled.Project(Source);
        var tree = project.SyntaxTrees[0];
        var edited = project.ReplaceSyntaxTree(
            tree, CSharpSyntaxTree.ParseText(Source.Replace(before, after), Compiled.ParseOptions, tree.FilePath));

        var result = new Compiled(project, new ObjectiveGenerator()).Driver.RunGenerators(edited).GetRunResult().Results.Single();

        var reasons = result.TrackedOutputSteps.Single().Value.Select(step => step.Outputs.Single().Reason);
        Assert.Equal([first, second], reasons.Select(reason => reason != IncrementalStepRunReason.Cached));
    }
}
