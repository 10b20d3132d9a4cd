namespace HypDsl.Tests;

public class ReferenceSolveTests
{
    private static readonly Method[] Methods = [Method.Backtracking, Method.Spectral, Method.Accelerated, Method.AugmentedLagrangian, Method.ExactPenalty];

    public static TheoryData<int> Lines => ReferenceCase.LinesOf("solves");

    public static TheoryData<int, Method> SmoothCases
    {
        get
        {
            var cases = new TheoryData<int, Method>();
            foreach (int line in Lines)
            {
                var (reference, _, set, minimiser) = Read(line);
                bool hasFunctions = set is null || set.GetConstraints(minimiser.Space) is not null;
                foreach (var method in Methods.Where(method => reference.Number("power") >= 2 && (hasFunctions || !IsPenalty(method))))
                    cases.Add(line, method);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void Auto_finds_the_global_minimum(int line)
    {
        var (reference, objective, set, minimiser) = Read(line);
        var result = Solver.Minimize(objective, set ?? Sets.Everything(), minimiser.Space.Origin);

        Expect.Solves(minimiser, result, reference.Tolerance);
        Expect.Near(reference.Number("value"), result.Value, 1e-9 * result.Value);
        Assert.Equal(SolverStatus.GlobalMinimum, result.Status);
        if (reference.Number("power") == 2)
            Assert.InRange(result.DistanceBound!.Value, Hyp.Distance(minimiser, result.Point) - 1e-13, 1e-5);
    }

    [Theory]
    [MemberData(nameof(SmoothCases))]
    public void Each_method_finds_it(int line, Method method)
    {
        var (reference, objective, set, minimiser) = Read(line);
        var result = Solver.Minimize(objective, set ?? Sets.Everything(), minimiser.Space.Origin, new SolverOptions { Method = method });
        Expect.Solves(minimiser, result, IsPenalty(method) ? 1e-4 : reference.Tolerance);
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void Auto_is_free_of_scale(int line)
    {
        var (_, objective, set, minimiser) = Read(line);
        foreach (double factor in new[] { 1e-6, 1e6 })
            Expect.Solves(minimiser, Solver.Minimize(objective.Scaled(factor), set ?? Sets.Everything(), minimiser.Space.Origin), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void Auto_is_aware_of_rounding_far_from_the_origin(int line)
    {
        var (reference, _, set, minimiser) = Read(line);
        var space = minimiser.Space;
        var away = Isometry.Translation(space.Origin, new Draw(line, space).At(10));
        var cloud = new PointCloud(reference.Cloud(space).Select(away.Apply));
        var objective = Objectives.CenterOfMass(cloud, reference.Number("power"), reference.OptionalNumbers("weights"));
        foreach (var start in new[] { space.Origin, away.Apply(space.Origin) })
            Expect.Solves(away.Apply(minimiser), Solver.Minimize(objective, Sets.Image(set ?? Sets.Everything(), away), start), 1e-6);
    }

    private static bool IsPenalty(Method method) => method is Method.AugmentedLagrangian or Method.ExactPenalty;

    private static (ReferenceCase, IObjective, IConvexSet?, HPoint) Read(int line)
    {
        var reference = ReferenceCase.Read("solves", line);
        var minimiser = reference.Point("minimizer");
        var objective = Objectives.CenterOfMass(reference.Cloud(minimiser.Space), reference.Number("power"), reference.OptionalNumbers("weights"));
        return (reference, objective, reference.Set(minimiser.Space), minimiser);
    }
}
