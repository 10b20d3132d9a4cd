using System.Globalization;
using Microsoft.CodeAnalysis;

namespace HypDsl.Generators.Tests;

/// <summary>Wherever and however an objective is declared, it builds without a warning and gives the right numbers.</summary>
public class DeclarationTests
{
    private const string Value = "public double Value(HPoint p) => p[0] * p.Time;";

    [Fact]
    public void One_name_may_be_used_in_two_namespaces_parents_arities_and_cases() => AssertAllRight(
        Batch.Build($$"""
            [Objective] partial class F { {{Value}} }
            [Objective] partial class f_ { {{Value}} }
            [Objective] partial class F_ { {{Value}} }
            [Objective] partial class F<T> { {{Value}} }
            partial class A { [Objective] partial class F { {{Value}} } }
            partial class B { [Objective] partial class F { {{Value}} } }
            namespace X { [Objective] partial class F { {{Value}} } }
            namespace Y.@event { [Objective] partial class F { {{Value}} } }
            """),
        "F", "f_", "F_", "F`1[A]", "A+F", "B+F", "X.F", "Y.event.F");

    [Fact]
    public void It_may_be_nested_in_any_kind_of_type_and_be_of_any_kind_itself() => AssertAllRight(
        Batch.Build($$"""
            namespace N;
            partial struct S { [Objective] partial record F { {{Value}} } }
            partial record R(int X) { [Objective] readonly partial struct F { {{Value}} } }
            readonly partial record struct V { [Objective] partial record struct F { {{Value}} } }
            partial interface J { [Objective] sealed partial class F : IObjective { {{Value}} } }
            static partial class G<T> where T : struct
            {
                [Objective] partial class F<TLanes> { public double Value(HPoint p) => new PointCloud([p.Space.Origin]).Sum(q => Distance(p, q) * typeof(T).Name.Length); }
            }
            """),
        "N.S+F", "N.R+F", "N.V+F", "N.J+F", "N.G`1+F`1[N.S,N.R]");

    [Fact]
    public void Attribute_method_helper_and_constant_may_be_in_four_files() => AssertAllRight(
        Batch.Build(
            "[Objective] partial class F;",
            "using H = Far.Helpers; partial class F { public partial double Value(HPoint p); public partial double Value(HPoint x) => H.Bend(x[0]) + Own(x); }",
            "using static Farther.Constants; using Farther; namespace Far; static class Helpers { internal static double Bend(double x) => Math.Sin(Rate * x) * Table.Twice()[1]; }",
            """
            namespace Farther
            {
                static class Constants { public const double Rate = 1.5; public static double[] Table = [1, 2]; }
                static class Extensions { public static double[] Twice(this double[] xs) => [.. xs.Select(x => 2 * x)]; }
            }
            partial class F { private partial double Own(HPoint a); private partial double Own(HPoint a) => a[1].Squared(); }
            file static class Local { public static double Squared(this double x) => x * x; }
            """),
        "F");

    [Fact]
    public void Values_may_come_from_any_kind_of_member()
    {
        var project = Batch.Build("""
            [Objective] partial record F(double Positional = 2)
            {
                public F() : this(3) { }
                static readonly double s_fixed = 0.5, s_computed = Math.Sqrt(2);
                readonly double _field = 4;
                public required double Required { get; init; } = 5;
                double Computed => _field * 2;
                double this[int i] => i;
                public double Value(HPoint p) => Positional * p[0] + s_fixed * p[1] * s_computed + _field * p[2] + Required * Computed * this[2] * p.Time;
            }
            abstract class Base { protected double Weight { get; } = 2; protected double Loss(double x) => Weight * x * x; public abstract double Value(HPoint p); }
            [Objective] partial class G : Base { public override double Value(HPoint p) => Loss(p[0]) + base.Loss(p[1]) * base.Weight; }
            [Objective] partial class H : G { public new double Value(HPoint p) => p[2] * _inner.Value(p); readonly G _inner = new(); }
            """);
        AssertAllRight(project, "F", "G", "H");
    }

    [Fact]
    public void A_helper_may_use_the_private_state_of_its_own_class() => AssertAllRight(
        Batch.Build("""
            namespace N;
            sealed class Huber(double delta)
            {
                readonly double[] _scale = [2];
                double Shift { get; } = 0.1;
                public double Loss(double r) => _scale[0] * (r < delta ? r * r : delta * (2 * r - delta)) + Shift * this._scale.Length * Twice(delta) * r;
                static double Twice(double x) => 2 * x;
            }
            readonly struct Slope(double rate) { public double Of(double x) => rate * x; }
            static class Series
            {
                static readonly double[] s_terms = [1, 0.5, 0.25];
                public static double At(double x) { double sum = 0; foreach (double c in s_terms) sum = sum * x + c; return sum; }
            }
            abstract class Base(double weight) { readonly double _offset = 4; protected double Weigh(double x) => weight * x * (x + _offset); }
            [Objective] partial class F() : Base(3)
            {
                readonly Huber _huber = new(0.4);
                public double Value(HPoint p) => _huber.Loss(p[0]) + Series.At(p[1]) + Weigh(p[2]) + new Slope(2).Of(p.Time);
            }
            """),
        "N.F");

    [Fact]
    public void No_name_of_the_users_collides_with_generated_ones()
    {
        var project = Batch.Build("""
            using M = System.Math;
            using static System.Math;
            namespace N;
            static class Math { public static double Sqrt(double x) => x * x * x; }
            class Calculus; class Tape; class System; class HypDsl; class HypRuntime; class Span<T>;
            [Objective] partial class @class(double p, double gradient, double space, PointCloud @base, double tape, double maxThreads)
            {
                struct CloudTerm;
                public double Value(HPoint @this)
                {
                    double value = p * @this[0], byValue = gradient * value, @int = space * @this.Space.Kappa, index = tape, sum = maxThreads, distance = 2;
                    foreach (var @in in @base) sum += distance * index * Distance(@this, @in) * @int;
                    for (int TLanes = 0; TLanes < 2; TLanes++) byValue *= Math.Sqrt(value) + M.Cos(sum) + Sin(byValue);
                    return byValue + sum;
                }
            }
            """);
        var scene = new Scene(1);
        Oracle.AssertMatches(project.Create<IObjective>("N.class", 0.5, 0.6, 0.7, scene.Cloud, 0.08, 0.9), scene);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void The_compilers_culture_changes_nothing(string culture)
    {
        string source = Batch.Declare(
            "F", "cloud.Sum(q => -1.5e-300 * Inner(p, q) * Inner(p, q)) + (n > -2 ? -0.25f * p[0] : (double)(1.5m * n))");
        string expected = Batch.Build(source).GeneratedCode;
        var usual = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equal(expected, Batch.Build(source).GeneratedCode);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Literals_keep_every_bit()
    {
        string[] literals = ["1e-300", "-0.0", "double.NaN", "double.NegativeInfinity", "1 / 2", "1.0 / 2", "double.Epsilon", "double.MaxValue", "0.1f", "1e22", "Math.PI", "long.MinValue"];
        string[] bodies = [.. literals.Select(literal => $"p.Time * ({literal})")];
        var (batch, scene) = (new Batch(bodies), new Scene(1));
        Assert.All(bodies.Select(body => batch.Create(body, scene)), objective => Assert.Equal(
            objective.Value(scene.Space.Origin).ToString("R", CultureInfo.InvariantCulture),
            objective.Evaluate(scene.Space.Origin, [], 1).ToString("R", CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData(NullableContextOptions.Disable)]
    [InlineData(NullableContextOptions.Enable)]
    public void Strict_options_documentation_and_CRLF_give_no_warning(NullableContextOptions nullable)
    {
        var project = Compiled.Project("""
            /// <summary>Documented.</summary>
            [Objective] public partial class F
            {
                /// <summary>Documented.</summary>
                public double Value(HPoint p) => new PointCloud([p.Space.Origin]).Sum(q =>
                    // A comment, then a literal over two lines.
                    Distance(p, q) < 1 && q[0] < 1 ? @"a
            b".Length * p[0] : Inner(p, q));
            }
            """.ReplaceLineEndings("\r\n"));
        var strict = project.Options.WithNullableContextOptions(nullable).WithGeneralDiagnosticOption(ReportDiagnostic.Error).WithWarningLevel(9999);
        AssertAllRight(new Compiled(project.WithOptions(strict), new ObjectiveGenerator()), "F");
    }

    [Fact]
    public void Two_projects_may_see_each_others_internals()
    {
        var first = Compiled.Project(
            "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Second\")]",
            Batch.Declare("F", "cloud.Sum(q => Distance(p, q))"));
        var second = Compiled.Project(
            Batch.Declare("G", "cloud.Sum(q => Distance(p, q)) + new F(cloud, w, points, list, a, b, k, n).Value(p)"))
            .WithAssemblyName("Second")
            .AddReferences(new Compiled(first, new ObjectiveGenerator()).Output.ToMetadataReference());
        var built = new Compiled(second, new ObjectiveGenerator());
        Assert.Empty(built.CompilerDiagnostics);
        Assert.DoesNotContain("NotSupportedException", built.GeneratedCode);
    }

    private static void AssertAllRight(Compiled project, params string[] types) =>
        Assert.All(types, type => Oracle.AssertMatches(project.Create<IObjective>(type), new Scene(1)));
}
