using MathNet.Numerics.LinearAlgebra;

namespace HypDsl.Embeddings;

/// <summary>
/// The start of Keller-Ressel and Nargang, from landmarks. For points with κ = 1 the matrix cosh D holds minus their Lorentz products, so
/// its eigenvectors give them back. The span is the length that the graph's diameter gets in that space.
/// </summary>
internal sealed class SpectralStart(LandmarkNodes landmarks, HyperbolicSpace unitSpace)
{
    /// <summary>The first search tries spans down to the least, each shorter than the last by this ratio.</summary>
    private const double LeastSpan = 0.05, SpanRatio = 1.4;

    /// <summary>Beyond this span the small entries of the matrix drown in the rounding of the large ones.</summary>
    private const double MostSpan = 32;

    private const int Refinements = 44;

    /// <summary>An eigenvalue below this share of the largest is rounding.</summary>
    private const double Negligible = 1e-14;

    /// <summary>A span is judged by at least so many landmarks, and by twice as many as it takes to overfill the space.</summary>
    private const int LeastJudges = 32, JudgesPerNeeded = 2;

    /// <summary>A space of dimension d has an axis for each of d + 1 landmarks, so it takes d + 2 to overfill it.</summary>
    private const int NeededBeyondDimension = 2;

    /// <summary>Up to this time coordinate a point is near the origin, where acosh is steep and would magnify an error.</summary>
    private const double MostTimeNearOrigin = 2;

    private readonly int _judges =
        Math.Min(landmarks.Nodes.Count, Math.Max(LeastJudges, JudgesPerNeeded * (unitSpace.Dimension + NeededBeyondDimension)));

    /// <summary>The span at which the start is best. If the distances are hyperbolic, it is theirs.</summary>
    public double FindSpan(CancellationToken cancellation)
    {
        var spans = Enumerable.Range(0, 1 + (int)Math.Log(MostSpan / LeastSpan, SpanRatio)).Select(k => MostSpan / Math.Pow(SpanRatio, k));
        var best = spans.Select(span => (Span: span, Error: Error(span, cancellation))).MinBy(trial => trial.Error);
        double low = best.Span / SpanRatio, high = Math.Min(MostSpan, best.Span * SpanRatio);
        return GoldenSection.Minimize(span => Error(span, cancellation), best, low, high, Refinements);
    }

    /// <summary>The root mean square error of the distances between landmarks, as a share of the diameter.</summary>
    public double Error(double span, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var points = Place(span, _judges, landmarks.Nodes[.._judges]);
        double squares = 0;
        for (int i = 0; i < _judges; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double wanted = landmarks.Rows[i][landmarks.Nodes[j]] / landmarks.Diameter;
                squares += Math.Pow(Hyp.Distance(points[i], points[j]) / span - wanted, 2);
            }
        }

        return Math.Sqrt(2 * squares / (_judges * (_judges - 1)));
    }

    public HPoint[] Place(double span) => Place(span, landmarks.Nodes.Count, Enumerable.Range(0, landmarks.Rows[0].Length));

    private HPoint[] Place(double span, int used, IEnumerable<int> nodes)
    {
        double rate = span / landmarks.Diameter;

        // Rows of far landmarks are exponentially larger. Scaling them alike keeps the rank and the signs, and lets all count.
        double Cosh(int landmark, int node) => Math.Cosh(rate * landmarks.Rows[landmark][node]);
        double[] sizes = [.. Enumerable.Range(0, used).Select(i => landmarks.Nodes.Take(used).Average(node => Cosh(i, node)))];
        double Entry(int landmark, int node) => Cosh(landmark, node) / sizes[landmark];
        double[] Column(int node) => [.. Enumerable.Range(0, used).Select(i => Entry(i, node))];

        var products = Matrix<double>.Build
            .Dense(used, used, (i, j) => Entry(Math.Min(i, j), landmarks.Nodes[Math.Max(i, j)]) / sizes[Math.Max(i, j)]);
        var axes = AxesOf(products);
        return [.. nodes.Select(node => PointOf(Column(node), axes))];
    }

    private Axes AxesOf(Matrix<double> products)
    {
        int count = products.RowCount;
        var eigen = products.Evd(Symmetricity.Symmetric);

        // The eigenvalues rise. The last belongs to time, and the first, which are negative, to space.
        double largest = eigen.EigenValues[count - 1].Real;
        double[] Axis(int k) => (eigen.EigenVectors.Column(k) / Math.Sqrt(Math.Abs(eigen.EigenValues[k].Real))).ToArray();
        bool IsSpatial(int k) => k < count && eigen.EigenValues[k].Real < -Negligible * largest;
        return new(Axis(count - 1), [.. Enumerable.Range(0, unitSpace.Dimension).Select(k => IsSpatial(k) ? Axis(k) : new double[count])]);
    }

    private HPoint PointOf(double[] column, Axes axes)
    {
        double[] spatial = [.. axes.Spatial.Select(axis => Directions.Dot(axis, column))];
        double time = Math.Abs(Directions.Dot(axes.Time, column));

        // The axes that were left out shorten the spatial part, so time tells the radius better, except near the origin.
        double radius = time > MostTimeNearOrigin ? Math.Acosh(time) : Math.Asinh(Math.Sqrt(Directions.Dot(spatial, spatial)));
        return Directions.PointAt(unitSpace, Directions.Normalize(spatial), radius);
    }

    /// <summary>The vectors whose products with a node's column give its coordinates.</summary>
    private sealed record Axes(double[] Time, double[][] Spatial);
}
