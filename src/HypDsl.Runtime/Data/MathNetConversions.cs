using MathNet.Numerics.LinearAlgebra;

namespace HypDsl;

/// <summary>Copies points and clouds to and from Math.NET's vectors and matrices.</summary>
public static class MathNetConversions
{
    /// <summary>A point's coordinates in a model.</summary>
    public static Vector<double> ToVector(this HPoint point, Model model)
    {
        ArgumentNullException.ThrowIfNull(point);
        return Vector<double>.Build.Dense(point.To(model));
    }

    /// <summary>The point with these coordinates in a model. Their number gives its dimension.</summary>
    /// <exception cref="ArgumentException">The coordinates are not those of a point.</exception>
    public static HPoint ToPoint(this Vector<double> vector, Model model, double kappa = 1)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return new HyperbolicSpace(Math.Max(1, Models.Dimension(model, vector.Count)), kappa).From(model, vector.ToArray());
    }

    /// <summary>A cloud's coordinates in a model, one point a row.</summary>
    public static Matrix<double> ToMatrix(this PointCloud cloud, Model model)
    {
        ArgumentNullException.ThrowIfNull(cloud);
        return Matrix<double>.Build.DenseOfArray(cloud.ToArray(model));
    }

    /// <summary>The cloud with these coordinates in a model, one point a row, and optionally one name for each.</summary>
    /// <exception cref="ArgumentException">A row is not a point; the message gives the row and the likely cause.</exception>
    public static PointCloud ToCloud(this Matrix<double> matrix, Model model, double kappa = 1, IEnumerable<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return PointCloud.Convert(matrix.RowCount, row => matrix.Row(row).ToArray(), model, kappa, names, nameof(matrix));
    }
}
