using static System.FormattableString;

namespace HypDsl.Tests;

/// <summary>
/// A convex problem whose only minimiser is known by construction. The sites come in opposite pairs round it, so their pulls cancel. If
/// it lies on the boundary of the set, it is the projection of a point outside, which pulls it straight into the boundary.
/// </summary>
internal sealed class PlantedProblem
{
    private static readonly int[] s_dimensions = [1, 2, 2, 3, 3, 5, 8, 12, 20, 50];
    private static readonly double[] s_distances = [0, 1, 3, 3, 6, 10, 15, 20, 25];
    private static readonly double[] s_conditions = [1, 1, 1, 1e2, 1e4, 1e6, 1e8, 1e10, 1e12];
    private static readonly string[] s_sets = ["none", "none", "none", "round cone", .. RandomSets.Exact, .. RandomSets.Numerical];

    private readonly string _description;

    public PlantedProblem(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
        var draw = new Draw(seed, new HyperbolicSpace(Pick(s_dimensions), Math.Pow(10, 8 * random.NextDouble() - 4)));
        var (loss, kind, distance, pull) = (Pick(Enum.GetValues<Loss>()), Pick(s_sets), Pick(s_distances), Pick([0, 0.1, 1, 1, 10]));
        Condition = draw.Space.Dimension == 1 ? 1 : Pick(s_conditions);
        bool isByHand = random.Next(5) == 0 && loss is Loss.Square or Loss.Power or Loss.Cosh or Loss.Huber;

        // The set and its points lie within about 2 of the origin, and are then moved out together.
        var away = Isometry.Translation(draw.Space.Origin, draw.At(Math.Max(0, distance - 2)));
        var set = kind switch { "none" => null, "round cone" => Sets.FromCone(ProjectOnRoundCone), _ => RandomSets.Create(kind, draw) };
        var outside = draw.Within(2);
        var centre = set?.Project(outside) ?? outside;
        pull = centre == outside ? 0 : pull;
        var ways = Enumerable.Range(0, 6).Select(k => draw.Tangent(centre, k == 0 ? 1.5 : draw.Between(0.2, 1.4))).ToList();
        var sites = ways.SelectMany(way => new[] { Exp(way), Exp(-way) });

        // On a line only a site at the centre makes a median unique, and only a square any other loss of constant slope.
        loss = draw.Space.Dimension == 1 && loss is Loss.Huber or Loss.Hinge ? Loss.Square : loss;
        sites = draw.Space.Dimension == 1 || random.Next(4) == 0 ? sites.Append(centre) : sites;

        (Set, Minimiser) = (set is null || distance <= 2 ? set : Sets.Image(set, away), away.Apply(centre));
        int planes = Condition == 1 && loss != Loss.Absolute ? 0 : random.Next(draw.Space.Dimension);
        planes = Condition > 1 ? Math.Max(1, planes) : planes;

        // The stiffness of a kink is a force, and the square root of a curvature.
        double stiffest = loss == Loss.Absolute ? Math.Sqrt(Condition) : Condition;
        var declared = new PlantedObjective(
            loss,
            new PointCloud(sites.Select(away.Apply)),
            draw.Unit,
            away.Apply(outside),
            pull,
            [.. Enumerable.Range(0, planes).Select(_ => PlaneThrough(Minimiser, draw))],
            [.. Enumerable.Range(0, planes).Select(k => k == 0 ? stiffest : Math.Pow(stiffest, random.NextDouble()))]);
        Objective = isByHand ? Objectives.FromDelegates(declared.Value, declared.Gradient, isConvex: true) : new Convex(declared);
        Start = random.Next(2) == 0 ? draw.Space.Origin : draw.Within(3, Minimiser);

        // Rounding the data moves the minimiser by some tens of times what it moves a point.
        Tolerance = 1e-6 * draw.Unit + 1e3 * (double.BitIncrement(1) - 1) * Minimiser.Time;

        // A warm start lies a few tolerances from the minimiser. A problem without a set gets a ball that ends as closely behind that.
        bool isWarm = random.Next(5) == 0;
        if (isWarm)
        {
            double gap = Tolerance / draw.Unit * draw.Between(2, 20), radius = Pick([3 * gap, 1]);
            var ahead = draw.Tangent(Minimiser, 1);
            Start = Exp(-gap * ahead);
            Set ??= Sets.Ball(Exp((gap - radius) * ahead), radius * draw.Unit);
        }

        _description = Invariant(
            $"seed {seed}: {loss}{(isByHand ? " by hand" : "")} in {kind}, n = {draw.Space.Dimension}, κ = {draw.Space.Kappa:G2}, {distance} out, pull {pull}, condition {Condition:G1}{(isWarm ? ", warm" : "")}");
    }

    public IObjective Objective { get; }

    public IConvexSet? Set { get; }

    public HPoint Start { get; }

    public HPoint Minimiser { get; }

    public double Condition { get; }

    /// <summary>A converged result that is further than this from the minimiser is a false claim.</summary>
    public double Tolerance { get; }

    public SolverResult Solve(SolverOptions options) =>
        Set is null ? Solver.Minimize(Objective, Start, options) : Solver.Minimize(Objective, Set, Start, options);

    public override string ToString() => _description;

    /// <summary>The cone 2|x| ≤ t, which gives a ball that is known only by its projection.</summary>
    private static double[] ProjectOnRoundCone(double[] vector)
    {
        double radius = Math.Sqrt(vector[..^1].Sum(entry => entry * entry)), slant = Math.Max(0, (radius + 2 * vector[^1]) / 5);
        return 2 * radius <= vector[^1] ? vector : [.. vector[..^1].Select(entry => slant == 0 ? 0 : slant * entry / radius), 2 * slant];
    }

    /// <summary>A hyperplane through a point and the origin. Doubles hold no other kind far out.</summary>
    private static double[] PlaneThrough(HPoint point, Draw draw)
    {
        double[] normal = draw.Normals(draw.Space.Dimension), x = point.To(Model.Spatial);
        double square = x.Sum(entry => entry * entry);
        for (int pass = 0; pass < 2 && square > 0; pass++)
        {
            double along = x.Zip(normal, (a, b) => a * b).Sum() / square;
            normal = [.. normal.Zip(x, (a, b) => a - along * b)];
        }

        return [.. normal, 0];
    }

    /// <summary>The objective is convex by construction, whatever the analyzer can prove of it.</summary>
    private sealed class Convex(PlantedObjective declared) : IObjective, CompilerServices.ITraceable
    {
        public bool IsConvex => true;

        public double Value(HPoint p) => declared.Value(p);

        public TangentVector Gradient(HPoint p) => declared.Gradient(p);

        public double Evaluate(PointSpan p, Span<double> gradient, int maxThreads) => declared.Evaluate(p, gradient, maxThreads);

        public CompilerServices.Traced Trace(CompilerServices.TracedPoint p, CompilerServices.Recording recording) =>
            ((CompilerServices.ITraceable)declared).Trace(p, recording);
    }
}
