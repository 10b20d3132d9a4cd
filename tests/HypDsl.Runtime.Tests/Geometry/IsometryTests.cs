using MathNet.Numerics.LinearAlgebra;
using static HypDsl.Tests.Examples;

namespace HypDsl.Tests;

public class IsometryTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 15)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Acts_as_its_Lorentz_matrix(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        Isometry first = draw.Isometry(2), second = draw.Isometry(1);
        var p = draw.Within(2);
        var q = first.ToMatrix();
        var j = Matrix<double>.Build.DenseDiagonal(q.RowCount, q.RowCount, i => i < draw.Space.Dimension ? 1 : -1);

        Expect.AtMost((q.Transpose() * j * q - j).InfinityNorm(), 1e-11);
        Expect.AtMost((q * Ambient(p) - Ambient(first.Apply(p))).InfinityNorm(), 1e-11);
        Expect.AtMost(((second * first).ToMatrix() - second.ToMatrix() * q).InfinityNorm(), 1e-11);
        Expect.AtMost((first.Inverse.ToMatrix() - j * q.Transpose() * j).InfinityNorm(), 1e-11);
        Expect.Near(first.Apply(p), Isometry.FromMatrix(draw.Space, q).Apply(p), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_translation_slides_along_its_geodesic_and_transports_tangents(int seed)
    {
        var draw = Draw.InSomeSpace(seed);
        HPoint from = draw.Within(2), to = draw.Within(2);
        var translation = Isometry.Translation(from, to);
        var v = draw.Tangent(from, 1);

        Expect.Near(to, translation.Apply(from), 1e-12);
        Expect.Near(Hyp.Geodesic(from, to, 2), translation.Apply(to), 1e-10);
        Expect.Near(Hyp.Exp(Hyp.Transport(v, to)), Hyp.Exp(translation.Apply(v)), 1e-11);
    }

    [Fact]
    public void Moving_far_out_and_back_keeps_digits()
    {
        var far = Isometry.Translation(Origin, new Draw(1, Plane).At(15));
        Expect.Near(X(1), far.Inverse.Apply(far.Apply(X(1))), 1e-8);
    }

    [Fact]
    public void A_rotation_turns_one_axis_towards_the_other() =>
        Expect.Near(Plane.Point(0, 2), Isometry.Rotation(Plane, 0, 1, Math.PI / 2).Apply(Plane.Point(2, 0)), 1e-15);

    [Fact]
    public void Other_matrices_are_refused()
    {
        var identity = Matrix<double>.Build.DenseIdentity(3);
        Expect.Refused("matrix", "not a Lorentz isometry", () => Isometry.FromMatrix(Plane, 1.001 * identity));
        Expect.Refused("matrix", "direction of time", () => Isometry.FromMatrix(Plane, -identity));
        Expect.Refused("matrix", "4 × 4", () => Isometry.FromMatrix(new HyperbolicSpace(3), identity));
    }

    private static Vector<double> Ambient(HPoint p) => Vector<double>.Build.Dense(p.To(Model.Hyperboloid));
}
