using HypDsl.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace HypDsl;

/// <summary>A map of a space onto itself that keeps distances: a Lorentz matrix Q with QᵀJQ = J that keeps time's direction.</summary>
public sealed class Isometry
{
    private const double MatrixTolerance = 1e-8;

    // An orthogonal map about the origin, then the translation of the origin to _target. Multiplying by the
    // Lorentz matrix would lose twice as many digits far out.
    private readonly Matrix<double> _rotation;
    private readonly double[] _columns;
    private readonly HPoint _target;

    private Isometry(Matrix<double> rotation, HPoint target)
    {
        _rotation = rotation;
        _columns = rotation.ToColumnMajorArray();
        _target = target;
    }

    /// <summary>The space it acts on.</summary>
    public HyperbolicSpace Space => _target.Space;

    /// <summary>The isometry that undoes this one.</summary>
    public Isometry Inverse => field ??= new(
        _rotation.Transpose(),
        Space.Point([.. _rotation.TransposeThisAndMultiply(-Vector<double>.Build.Dense(_target.To(Model.Spatial)))]));

    /// <summary>The composition that applies <paramref name="second"/> after <paramref name="first"/>, as matrices multiply.</summary>
    public static Isometry operator *(Isometry second, Isometry first)
    {
        ArgumentNullException.ThrowIfNull(first);
        return first.Then(second);
    }

    /// <summary>The isometry that moves nothing.</summary>
    public static Isometry Identity(HyperbolicSpace space)
    {
        ArgumentNullException.ThrowIfNull(space);
        return FromOriginTo(space.Origin);
    }

    /// <summary>The translation along the geodesic through two points that takes one to the other.</summary>
    public static Isometry Translation(HPoint from, HPoint to)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        from.Space.RequireSame(to.Space, nameof(to));

        // It moves the frame at one point by parallel transport to the other.
        int n = from.Space.Dimension;
        double[] columns = Matrix<double>.Build.DenseIdentity(n).ToColumnMajorArray();
        Hyperboloid.Transport(from, to, columns);
        return FromOriginTo(from).Inverse.Then(new(Matrix<double>.Build.Dense(n, n, columns), to));
    }

    /// <summary>The rotation about the origin that turns one spatial axis towards another by an angle in radians.</summary>
    public static Isometry Rotation(HyperbolicSpace space, int fromAxis, int toAxis, double angle)
    {
        ArgumentNullException.ThrowIfNull(space);
        Require.Finite(angle);
        if ((uint)fromAxis >= space.Dimension)
            Require.OutOfRange(nameof(fromAxis), fromAxis, $"must be from 0 to {space.Dimension - 1}");
        if ((uint)toAxis >= space.Dimension || toAxis == fromAxis)
            Require.OutOfRange(nameof(toAxis), toAxis, $"must be from 0 to {space.Dimension - 1} and differ from fromAxis");

        var rotation = Matrix<double>.Build.DenseIdentity(space.Dimension);
        rotation[fromAxis, fromAxis] = rotation[toAxis, toAxis] = Math.Cos(angle);
        (rotation[toAxis, fromAxis], rotation[fromAxis, toAxis]) = (Math.Sin(angle), -Math.Sin(angle));
        return new(rotation, space.Origin);
    }

    /// <summary>The isometry of an (n + 1) × (n + 1) matrix, time last.</summary>
    /// <exception cref="ArgumentException">QᵀJQ is not J to eight digits, or the matrix reverses time.</exception>
    public static Isometry FromMatrix(HyperbolicSpace space, Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(space);
        ArgumentNullException.ThrowIfNull(matrix);
        int n = space.Dimension;
        if (matrix.RowCount != n + 1 || matrix.ColumnCount != n + 1)
            Require.Fail(nameof(matrix), $"matrix is {matrix.RowCount} × {matrix.ColumnCount}, but {space} needs {n + 1} × {n + 1}.");
        Require.Finite(matrix.ToColumnMajorArray(), nameof(matrix));
        if (matrix[n, n] <= 0)
            Require.Fail(nameof(matrix), $"matrix does not keep the direction of time: its last diagonal entry is {matrix[n, n]}.");

        var shift = matrix.Column(n, 0, n);
        var factors = (matrix.SubMatrix(0, n, 0, n) - shift.OuterProduct(matrix.Row(n, 0, n)) / (1 + matrix[n, n])).Svd();
        var isometry = new Isometry(factors.U * factors.VT, space.Point([.. shift * space.Radius]));
        double error = (isometry.ToMatrix() - matrix).InfinityNorm();
        if (!(error <= MatrixTolerance * matrix.InfinityNorm()))
            Require.Fail(nameof(matrix), $"matrix is not a Lorentz isometry with time last: QᵀJQ = J fails, by about {error:G2}.");
        return isometry;
    }

    /// <summary>The composition that applies this isometry, then the next.</summary>
    public Isometry Then(Isometry next)
    {
        ArgumentNullException.ThrowIfNull(next);
        Space.RequireSame(next.Space, nameof(next));
        var target = next.Apply(_target);
        double[] columns = (next._rotation * _rotation).ToColumnMajorArray();
        Hyperboloid.Transport(next._target, target, columns);
        return new(Matrix<double>.Build.Dense(Space.Dimension, Space.Dimension, columns), target);
    }

    /// <summary>The image of a point.</summary>
    public HPoint Apply(HPoint p)
    {
        ArgumentNullException.ThrowIfNull(p);
        var image = new double[p.Coordinates.Length];
        Apply(p, image);
        return new PointSpan(Space, image).ToPoint();
    }

    /// <summary>The image of a tangent vector, at the image of its base.</summary>
    public TangentVector Apply(TangentVector v)
    {
        ArgumentNullException.ThrowIfNull(v);
        var image = Apply(v.Base);
        double[] components = [.. v.Components];
        ApplyToTangent(image, components);
        return TangentVector.FromComponents(image, components);
    }

    /// <summary>The (n + 1) × (n + 1) Lorentz matrix, time last.</summary>
    public Matrix<double> ToMatrix()
    {
        int n = Space.Dimension;
        double height = Space.RootKappa * _target.Time;
        var shift = Space.RootKappa * Vector<double>.Build.Dense(_target.To(Model.Spatial));
        var turned = _rotation.TransposeThisAndMultiply(shift);
        var matrix = Matrix<double>.Build.Dense(n + 1, n + 1);
        matrix.SetSubMatrix(0, 0, _rotation + shift.OuterProduct(turned) / (1 + height));
        matrix.SetColumn(n, 0, n, shift);
        matrix.SetRow(n, 0, n, turned);
        matrix[n, n] = height;
        return matrix;
    }

    internal void Apply(PointSpan p, Span<double> image)
    {
        Space.RequireSame(p.Space, nameof(p));
        Rotate(p.Spatial, image[..^1]);
        Frame.FromLocal(_target, image[..^1], image);
    }

    /// <summary>Maps a tangent's components in place, given the image of its base.</summary>
    internal void ApplyToTangent(PointSpan image, Span<double> components)
    {
        using var turned = new Scratch(stackalloc double[Scratch.StackLength], components.Length);
        Rotate(components, turned.Span);
        turned.Span.CopyTo(components);
        Hyperboloid.Transport(_target, image, components);
    }

    private static Isometry FromOriginTo(HPoint target) => new(Matrix<double>.Build.DenseIdentity(target.Space.Dimension), target);

    private void Rotate(ReadOnlySpan<double> vector, Span<double> result)
    {
        result.Clear();
        for (int j = 0; j < vector.Length; j++)
            Euclid.AddScaled(vector[j], _columns.AsSpan(j * vector.Length, vector.Length), result);
    }
}
