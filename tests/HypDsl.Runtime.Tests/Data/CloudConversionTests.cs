using MathNet.Numerics.LinearAlgebra;
using static HypDsl.Tests.Data.Samples;

namespace HypDsl.Tests.Data;

public class CloudConversionTests
{
    private static readonly PointCloud Line = PointCloud.FromRows(
        new[] { 0.0, 3, 1, -1, 7 }.Select(r => new[] { Math.Sinh(r), 0 }), Model.Spatial, names: ["o", "c", "a", "b", "d"]);

    [Fact]
    public void Arrays_and_matrices_hold_one_point_a_row()
    {
        double[,] array = { { 0.5, -0.25 }, { 0.125, 0.75 }, { -0.375, 0.0625 } };
        var matrix = Matrix<double>.Build.DenseOfRowArrays(Points);

        AssertPoints(PointCloud.FromRows(Points, Model.Klein), Model.Klein);
        AssertPoints(PointCloud.FromArray(array, Model.Poincare));
        AssertPoints(matrix.ToCloud(Model.Poincare));

        var cloud = PointCloud.FromRows(Points, Model.Spatial, kappa: 4);
        Assert.Equal(Points, cloud.ToRows(Model.Spatial));
        Assert.Equal(array, cloud.ToArray(Model.Spatial));
        Assert.Equal(matrix, cloud.ToMatrix(Model.Spatial));
        Assert.Equal(0.75, cloud.ToMatrix(Model.HyperboloidTimeFirst)[0, 0], 1e-15);
    }

    [Fact]
    public void Points_convert_to_and_from_vectors()
    {
        var point = Vector<double>.Build.Dense([0.75, 0.5, -0.25]).ToPoint(Model.HyperboloidTimeFirst, kappa: 4);

        Assert.Equal(new HyperbolicSpace(2, 4).Point(0.5, -0.25), point);
        Assert.Equal([0.5, -0.25], point.ToVector(Model.Spatial));
    }

    [Fact]
    public void A_bad_row_is_named()
    {
        Assert.Contains("Row 1", Assert.Throws<ArgumentException>(() => PointCloud.FromRows([[0, 0], [1.5, 0]], Model.Poincare)).Message);
        Assert.Contains("Row 1", Assert.Throws<ArgumentException>(() => PointCloud.FromRows([[0, 0], [0]], Model.Poincare)).Message);
        Assert.Equal("rows", Assert.Throws<ArgumentException>(() => PointCloud.FromRows([], Model.Poincare)).ParamName);
    }

    [Fact]
    public void A_subset_keeps_names_with_their_points()
    {
        Assert.Equal([Line[4], Line[1]], Line.Subset([4, 1]));
        Assert.Equal(["d", "c"], Line.Subset([4, 1]).Names!);
        Assert.Equal([Line[3], Line[0]], Line.Subset(["b", "o"]));
        Assert.Equal(["c", "a", "d"], Line.Subset(p => p[0] > 0).Names!);
        Assert.ThrowsAny<ArgumentException>(() => Line.Subset([5]));
        Assert.Throws<ArgumentException>(() => Line.Subset(["z"]));
        Assert.Throws<ArgumentException>(() => Line.Subset(_ => false));
    }

    [Fact]
    public void Neighbours_come_nearest_first_and_without_the_named_point_itself()
    {
        Assert.Equal(["a", "b", "c"], Line.Nearest("o", 3).Select(neighbor => neighbor.Name));
        Assert.Equal([0, 4, 6, 7, 8], Line.Nearest(Line["d"], 99).Select(neighbor => Math.Round(neighbor.Distance, 12)));
        Assert.Equal(2, Assert.Single(Line.Nearest("o", 1)).Index);
        Assert.Throws<ArgumentException>(() => Line.Nearest(new HyperbolicSpace(3).Origin, 1));
    }
}
