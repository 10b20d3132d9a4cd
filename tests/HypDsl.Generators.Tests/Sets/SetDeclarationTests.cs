using System.Globalization;
using HypDsl.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static HypDsl.Generators.Tests.SetTests.DeclaredSets;

namespace HypDsl.Generators.Tests.SetTests;

/// <summary>Awkward ways to declare the unit ball. Each builds without a warning and projects correctly.</summary>
public class SetDeclarationTests
{
    private const string Close = "[Constraint] bool Close(HPoint p) => Distance(p, p.Space.Origin)";
    private const string Twice =
        "[Constraint] bool Close(HPoint p) => Distance(p, p.Space.Origin) + Math.Pow(Distance(p, p.Space.Origin), 2)";

    private static readonly HyperbolicSpace Plane = new(2);

    public static TheoryData<string, string> Declarations => new()
    {
        { "new A.S(), new B.S()", "namespace A { [HyperbolicSet, Ball(1)] partial class S; } namespace B { [HyperbolicSet, Ball(1)] partial class S; }" },
        { "new A.S(), new B.S()", "partial class A { [HyperbolicSet, Ball(1)] public partial class S; } partial class B { [HyperbolicSet, Ball(1)] public partial class S; }" },
        { "new S(), new S<int>(), new s1(), new S1()", "[HyperbolicSet, Ball(1)] partial class S; [HyperbolicSet, Ball(1)] partial class S<T>; [HyperbolicSet, Ball(1)] partial class s1; [HyperbolicSet, Ball(1)] partial class S1;" },
        { "new A.B.I.G<int>.S()", "partial struct A { public partial record B { public partial interface I { public partial class G<T> where T : struct { [HyperbolicSet, Ball(1), Ball(2)] public partial class S; } } } }" },
        { "new S(2)", $"[HyperbolicSet] readonly partial record struct S(double Limit) {{ {Twice} <= Limit; }}" },
        { "new S(1)", $"[HyperbolicSet] partial record S(double Radius) {{ {Close} <= Radius; }}" },
        { "new S { Radius = 1 }", $"[HyperbolicSet] partial class S {{ public required double Radius {{ get; init; }} {Close} <= Radius; }}" },
        { "new S()", $"[HyperbolicSet] partial class S {{ static readonly double Radius = Math.Cos(0); {Close} <= Radius; }}" },
        { "new S()", "[HyperbolicSet] partial class S { [Constraint] static bool Close(HPoint p) => Distance(p, p.Space.Origin) <= 1; }" },
        { "new @class(1)", "[HyperbolicSet] partial class @class(double @base) { [Constraint] bool @if(HPoint @this) => Distance(@this, @this.Space.Origin) + @this.Time <= @base + Math.Cosh(1); }" },
        { "new S(1, 1, 1, 1, 1)", "[HyperbolicSet] partial class S(double p, double space, double destination, double error, double x) { [Constraint] bool Close(HPoint q) => Distance(q, q.Space.Origin) <= p * space * destination * error * x; }" },
        { "new S(2, 1, 1, 1)", $"[HyperbolicSet] partial class S(double parts, double self, double gradient, double ResolveSet) {{ {Twice} <= parts * self * gradient * ResolveSet; }}" },
        { "new S()", $"[HyperbolicSet] partial class S {{ public int ResolveSet = 0, BuildSet = 0, CloseExcess = 0, IsConvex = 0; {Twice} <= 2; }}" },
        { "new N.S()", $"namespace N {{ static class Math {{ public static double Sqrt(double x) => x / 4; }} class Sets; class System; [HyperbolicSet] partial class S {{ {Close} <= Math.Sqrt(4); }} }}" },
        { "new S()", "using Point = HypDsl.HPoint; using Round = HypDsl.BallAttribute; using static System.Math; [HyperbolicSet, Round(2)] partial class S { [Constraint] bool Close(Point p) => Sqrt(Distance(p, p.Space.Origin)) <= 1; }" },
        { "new S()", $"[HyperbolicSet] partial class S {{ {Close} <= 1 / 2 + 2 * (1.0 / 2) + 1e-300; }}" },
        { "new S()", "[HyperbolicSet, Ball(1, Center = [-0.0, 1e-300])] partial class S;" },
        { "new S()", "[HyperbolicSet, Ball(1, Center = null)] partial class S;" },
        { "new S()", $"#nullable disable\r\n[HyperbolicSet]\r\npartial class S\r\n{{\r\n{Twice}\r\n// limit\r\n<= 2;\r\n}}" },
        { "new S()", "[HyperbolicSet, Objective, Ball(1)] partial class S { public double Value(HPoint p) => p.Time; }" },
    };

    [Theory]
    [MemberData(nameof(Declarations))]
    public Task A_declaration_compiles_cleanly(string instances, string source) => AssertUnitBalls(instances, source);

    [Fact]
    public Task A_declaration_may_be_spread_over_files() => AssertUnitBalls(
        "new S()",
        "[HyperbolicSet] partial class S;",
        "partial class S { [Constraint] bool Close(HPoint p) => Helpers.Gap(p) <= Limits.Radius; }",
        "static class Helpers { public static double Gap(HPoint p) => Distance(p, p.Space.Origin); }",
        "static class Limits { public const double Radius = 1; }");

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public async Task The_compilers_culture_changes_nothing(string culture)
    {
        const string Source = """
            [HyperbolicSet(Kappa = 0.5), HalfSpace(-1.5, 2e-7, 0.25, Offset = -0.5)] partial class S;
            [HyperbolicSet] partial class T { [Constraint] bool Right(HPoint p) => p[0] <= -0.5; }
            """;
        static async Task<string> Outputs()
        {
            var project = Build(Source);
            return project.GeneratedCode + (await project.AnalyseAsync(new DeclarationAnalyzer()))
                .Single()
                .GetMessage(CultureInfo.InvariantCulture);
        }

        string invariant = await Outputs();
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        Assert.Equal(invariant, await Outputs());
    }

    [Theory]
    [InlineData("[HyperbolicSet(Dimension = ), Ball()] partial class S;")]
    [InlineData("[HyperbolicSet(Kappa = \"1\"), Ball(1, Center = [1, x]), HalfSpace(1, , 2), Horoball(Level = )] partial class S;")]
    [InlineData("[HyperbolicSet(1), CircularCone, EntailmentCone(1, Apex = 3)] partial class S;")]
    [InlineData("[HyperbolicSet] partial class S { [Constraint] bool Close(HPoint p) => Distance(p, missing) <= ; }")]
    [InlineData("[HyperbolicSet] partial class S { [Constraint] bool Close(HPoin p) => true; }")]
    [InlineData("[HyperbolicSet] partial class S { [Constraint] bool Close(HPoint p) { } }")]
    [InlineData("[HyperbolicSet, Ball(1)] partial class S; [HyperbolicSet] partial class S;")]
    public async Task Half_typed_code_gets_only_the_compilers_own_errors(string source)
    {
        var project = Build(source, "class User { public IConvexSet Set = new S(); }");
        Assert.NotEmpty(project.CompilerDiagnostics);
        Assert.All(project.CompilerDiagnostics, diagnostic => Assert.Equal("File0.cs", diagnostic.Location.SourceTree!.FilePath));
        Assert.Empty(await project.AnalyseAsync(new DeclarationAnalyzer()));
    }

    [Fact]
    public void Two_projects_that_share_internals_do_not_collide()
    {
        var library = Build(
            """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Friend")] [HyperbolicSet, Ball(1), Orthant] partial class S;""");
        var friend = Compiled.Project("[HyperbolicSet, Ball(1), Orthant] partial class T { public IConvexSet Other = new S(); }")
            .WithAssemblyName("Friend")
            .AddReferences(library.Output.ToMetadataReference());
        Assert.Empty(new Compiled(friend, new SetGenerator()).CompilerDiagnostics);
    }

    [Theory]
    [InlineData("class Other { }", "class Other { int x; }", 0)]
    [InlineData("[HyperbolicSet, Ball(1)]", "// moved\n[HyperbolicSet, Ball(1)]", 0)]
    [InlineData("Ball(1)", "Ball(2)", 1)]
    [InlineData("Limit = 3", "Limit = 4", 1)]
    public void An_edit_regenerates_only_what_it_changes(string before, string after, int regenerated)
    {
        const string Source = """
            [HyperbolicSet, Ball(1)] partial class S;
            [HyperbolicSet] partial class T(PointCloud cloud, HPoint a)
            {
                [Constraint] bool Close(HPoint p) => cloud.All(q => Distance(p, q) + Distance(p, a) <= Limits.Limit);
            }
            class Limits { public const double Limit = 3; }
            class Other { }
            """;
        var project = Compiled.Project(Source);
        var tree = project.SyntaxTrees[0];
        var edited = project.ReplaceSyntaxTree(
            tree, CSharpSyntaxTree.ParseText(Source.Replace(before, after), Compiled.ParseOptions, tree.FilePath));

        var outputs = new Compiled(project, new SetGenerator()).Driver.RunGenerators(edited).GetRunResult().Results.Single()
            .TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs).ToList();
        Assert.Equal(2, outputs.Count);
        Assert.Equal(regenerated, outputs.Count(output => output.Reason != IncrementalStepRunReason.Cached));
    }

    private static async Task AssertUnitBalls(string instances, params string[] files)
    {
        var project =
            Build([.. files, $"public class Instances : List<IConvexSet> {{ public Instances() => AddRange([{instances}]); }}"]);
        Assert.Empty(await project.AnalyseAsync(new DeclarationAnalyzer()));
        Assert.All(
            project.Create<List<IConvexSet>>("Instances"),
            set => AssertSameSet(Sets.Ball(Plane.Origin, 1), set, Plane, tolerance: 1e-7));
    }
}
