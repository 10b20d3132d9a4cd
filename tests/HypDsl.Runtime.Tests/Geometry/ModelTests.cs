using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class ModelTests
{
    public static TheoryData<Model> AllModels => [.. Enum.GetValues<Model>()];

    [Theory]
    [MemberData(nameof(AllModels))]
    public void Points_survive_a_round_trip(Model model)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var draw = model == Model.Polar ? new Draw(seed, new HyperbolicSpace(2, 0.5 + seed)) : Draw.InSomeSpace(seed);
            var p = draw.Within(4);
            Expect.Near(p, draw.Space.From(model, p.To(model)), 1e-11);
        }
    }

    [Fact]
    public void Each_model_has_its_textbook_distance()
    {
        Expect.Near(2 * Math.Atanh(0.5), Hyp.Distance(Origin, Plane.From(Model.Poincare, 0.3, 0.4)), 1e-15);
        Expect.Near(Math.Atanh(0.5), Hyp.Distance(Origin, Plane.From(Model.Klein, 0.3, 0.4)), 1e-15);
        Expect.Near(Math.Acosh(1 + 13.0 / 30), Hyp.Distance(Plane.From(Model.HalfSpace, 1, 5), Plane.From(Model.HalfSpace, 4, 3)), 1e-14);
        Expect.Near(X(-2), Plane.From(Model.Polar, 2, Math.PI), 1e-15);
        Assert.Equal([0, 1], Origin.To(Model.HalfSpace));
    }

    [Fact]
    public void Points_near_the_rim_are_not_clamped() =>
        Expect.Near(19.1138279, Hyp.Distance(Origin, Plane.From(Model.Poincare, 1 - 1e-8, 0)), 5e-8);

    [Fact]
    public void Rounded_hyperboloid_points_are_accepted()
    {
        Assert.Equal(X(20), Plane.From(Model.Hyperboloid, Math.Sinh(20), 0, Math.Cosh(20)));
        var single = Plane.From(Model.Hyperboloid, (float)Math.Sinh(10), 0, (float)Math.Cosh(10));
        Expect.Near(Math.Sqrt(1 + single[0] * single[0]), single.Time, 1e-11);
    }

    [Fact]
    public void What_is_not_a_point_is_refused_with_its_likely_cause()
    {
        Expect.Refused("coordinates", "outside", () => Plane.From(Model.Poincare, 1.5, 0));
        Expect.Refused("coordinates", "outside", () => Plane.From(Model.Klein, 1, 0));
        Expect.Refused("coordinates", "upper sheet", () => Plane.From(Model.Hyperboloid, 0, 0, -1));
        Expect.Refused("coordinates", "TimeFirst", () => Plane.From(Model.Hyperboloid, Math.Cosh(1), Math.Sinh(1), 0));
        Expect.Refused("coordinates", "κ = 4", () => Plane.From(Model.Hyperboloid, 0, 0, 0.5));
        Expect.Refused("coordinates", "height", () => Plane.From(Model.HalfSpace, 0, -1));
        Expect.Refused("coordinates", "dimension 2", () => new HyperbolicSpace(3).From(Model.Polar, 1, 1));
        Expect.Refused("model", "doubles cannot hold", () => X(40).To(Model.Poincare));
        Expect.Refused("model", "doubles cannot hold", () => X(20).To(Model.Klein));
    }
}
