using System.Runtime.CompilerServices;

namespace HypDsl.Generators.Tests.SetTests;

public class SetSnapshotTests
{
    private static readonly Dictionary<string, string> Declarations = new()
    {
        ["Orthant"] = "[HyperbolicSet, Orthant] public partial class Region;",
        ["CircularCone"] = "[HyperbolicSet(Dimension = 2, Kappa = 1), CircularCone(1.25)] public partial class Region;",
        ["HalfSpace"] = "[HyperbolicSet(Kappa = 1), HalfSpace(3, -4, 0, Offset = -1)] public partial class Region;",
        ["Ball"] = "[HyperbolicSet(Dimension = 2, Kappa = 4), Ball(1, Center = [0.3, 0.1])] public partial class Region;",
        ["Horoball"] = "[HyperbolicSet, Horoball(0, 0, 0, 3, 4, Level = 1)] public partial class Region;",
        ["Intersection"] = "[HyperbolicSet, Ball(2), EntailmentCone(0.5, Apex = [1, 0])] public partial class Region;",
        ["RunTimeBall"] = """
            [HyperbolicSet]
            public partial class Region(HPoint c, double r)
            {
                [Constraint] bool Close(HPoint p) => r * r >= Math.Pow(Distance(c, p), 2);
            }
            """,
        ["Numerical"] = """
            [HyperbolicSet]
            public partial class Region(PointCloud sites, HPoint home, double weight)
            {
                [Constraint] bool Reach(HPoint p) => sites.All(q => Distance(p, q) + weight * Distance(p, home) <= 3);
            }
            """,
        ["NotConvex"] = """
            [HyperbolicSet(Convex = false)]
            public partial class Region
            {
                [Constraint] bool Right(HPoint p) => p[0] >= 0.5;
            }
            """,
    };

    public static TheoryData<string> Features => [.. Declarations.Keys];

    [Theory]
    [MemberData(nameof(Features))]
    public Task Generated_code_is_as_pinned(string feature)
    {
        var project = DeclaredSets.Build(Declarations[feature]);
        Assert.Empty(project.CompilerDiagnostics);
        return Verify(project.Driver).UseDirectory("../Snapshots/Sets").UseFileName(feature);
    }

    [ModuleInitializer]
    internal static void UseGeneratorSnapshots() => VerifySourceGenerators.Initialize();
}
