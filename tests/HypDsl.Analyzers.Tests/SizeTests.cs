using static HypDsl.Analyzers.Tests.Analysis;

namespace HypDsl.Analyzers.Tests;

/// <summary>Declarations that grow with every line get a verdict like any other, and their generated code compiles.</summary>
public class SizeTests
{
    [Theory]
    [InlineData("x = Math.Abs(x - 1);", 30, "HYP001")]
    [InlineData("x = Math.Max(x, p[1]) + 1;", 60, "HYP003")]
    [InlineData("x = Math.Min(x, 3) + Math.Sqrt(p.Time);", 40, "HYP003")]
    [InlineData("x = x * x + p[1];", 8, "HYP001")]
    [InlineData("x = x * (x + r);", 10, "HYP002")]
    [InlineData("x = x * x + p[1];", 40, "HYP006")]
    [InlineData("x = x < r ? x * x : x;", 5, "HYP002")]
    [InlineData("x = Math.Log(1 + Math.Exp(x - r));", 20, "")]
    [InlineData("ok = ok ? p[0] <= 1 : p[1] <= 1;", 40, "HYP006")]
    [InlineData("ok = ok && p[0] <= r;", 100, "")]
    public async Task A_repeated_statement(string statement, int repeats, string ids)
    {
        var project = Build($$"""
            [HyperbolicSet({{Plane}})]
            partial class S(double r)
            {
                public double R => r;

                [Constraint] bool Test(HPoint p)
                {
                    double x = Distance(p, p.Space.Origin);
                    bool ok = p[1] <= 5;
                    {{string.Concat(Enumerable.Repeat(statement, repeats))}}
                    return ok && x <= 0.5;
                }
            }
            """);
        Assert.Empty(project.CompilerDiagnostics);
        Assert.Equal(ids, string.Join(" ", (await project.DiagnoseAsync()).Select(diagnostic => diagnostic.Id)));
    }

    [Fact]
    public Task A_hundred_half_spaces_in_dimension_fifty()
    {
        var normals = Enumerable.Range(1, 100).Select(k => Enumerable.Range(1, 51).Select(i => i * k % 7 + i % 3));
        return ExpectSilenceAsync(
            $"[HyperbolicSet] {string.Concat(normals.Select(a => $"[HalfSpace({string.Join(", ", a)}, Offset = -1)]"))} partial class S;");
    }
}
