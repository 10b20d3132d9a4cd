using System.Globalization;
using System.Text.RegularExpressions;
using HypDsl.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace HypDsl.Analyzers.Tests;

/// <summary>Runs the generators and the analyzer on a user's source.</summary>
internal static partial class Analysis
{
    public const string Plane = "Dimension = 2, Kappa = 1";

    /// <summary>A set with one constraint, and with run-time values and constant points for it to use.</summary>
    public static string Set(string test, string options = Plane, string name = "S") => $$"""
        #pragma warning disable CS9113
        [HyperbolicSet({{options}})]
        public partial class {{name}}(HPoint a = null!, HPoint b = null!, double r = 0, double[] w = null!, PointCloud cloud = null!)
        {
            [Constraint] public bool Test(HPoint p) => {{WithPoints(test)}};
        }
        """;

    /// <summary>Spells out the constant points O, and A and B in the plane.</summary>
    public static string WithPoints(string code) => NamedPoint().Replace(code, name => name.Value switch
    {
        "O" => "p.Space.Origin",
        "A" => "p.Space.Point(1, 0)",
        _ => "p.Space.Point(-1, 0.5)",
    });

    public static Compiled Build(params IEnumerable<string> files) =>
        new(Compiled.Project(files), new SetGenerator(), new ObjectiveGenerator());

    public static Task<IReadOnlyList<Diagnostic>> DiagnoseAsync(this Compiled project) =>
        project.AnalyseAsync(new DeclarationAnalyzer());

    public static string Message(this Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>Asserts that the only diagnostic of any kind is this one, just at the code between [| and |].</summary>
    public static async Task<string> ExpectAsync(string id, string marked, string words)
    {
        var project = Build(marked.Replace("[|", "").Replace("|]", ""));
        var diagnostic = Assert.Single(await project.DiagnoseAsync());
        var span =
            TextSpan.FromBounds(marked.IndexOf("[|", StringComparison.Ordinal), marked.IndexOf("|]", StringComparison.Ordinal) - 2);

        Assert.True(
            diagnostic.Id == id && diagnostic.Message().Contains(words, StringComparison.Ordinal),
            $"{diagnostic.Id}: {diagnostic.Message()}");
        Assert.True(span == diagnostic.Location.SourceSpan, $"Reported at '{Compiled.CodeAt(diagnostic)}'");
        Assert.Empty(project.CompilerDiagnostics);
        return diagnostic.Message();
    }

    public static async Task ExpectSilenceAsync(string source)
    {
        var project = Build(source);
        Assert.Empty(
            (await project.DiagnoseAsync()).Concat(project.CompilerDiagnostics).Select(diagnostic => $"{diagnostic.Id}: {diagnostic.Message()}"));
    }

    /// <summary>Checks the witness in a message with the runtime's geometry and the user's own compiled predicate.</summary>
    public static void AssertWitnessHolds(string message, Func<HPoint, bool> isInSet)
    {
        var match = WitnessText().Match(message);
        Assert.True(match.Success, message);
        double[] Numbers(int group) =>
            [.. match.Groups[group].Value.Split(',').Select(entry => double.Parse(entry, CultureInfo.InvariantCulture))];

        var space = new HyperbolicSpace(Numbers(1).Length, Numbers(4)[0]);
        var (first, second, shown) = (space.Point(Numbers(1)), space.Point(Numbers(2)), space.Point(Numbers(3)));
        var midpoint = Hyp.Geodesic(first, second, 0.5);
        Assert.True(isInSet(first) && isInSet(second) && !isInSet(midpoint) && !isInSet(shown), message);
        Assert.InRange(Hyp.Distance(midpoint, shown), 0, 1e-5 * midpoint.Time);
    }

    public static T Method<T>(this object instance, string name)
        where T : Delegate =>
        instance.GetType().GetMethod(name)!.CreateDelegate<T>(instance);

    public static IConstraintSet CreateSet(this Compiled project, string name, HPoint? a = null, HPoint? b = null, double r = 0) =>
        project.Create<IConstraintSet>(name, a, b, r, null, null);

    [GeneratedRegex(@"\b[OAB]\b")]
    private static partial Regex NamedPoint();

    [GeneratedRegex(@"Witness: \((.*?)\) and \((.*?)\) .* midpoint \((.*?)\) .* κ = (.*?)\)")]
    private static partial Regex WitnessText();
}
