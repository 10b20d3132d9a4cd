namespace HypDsl.Embeddings;

/// <summary>Distances that are given.</summary>
/// <param name="triangle">Row i holds the distances to the nodes before i.</param>
internal sealed class MatrixMetric(double[][] triangle) : Metric(triangle.Length)
{
    private readonly double[] _row = new double[triangle.Length];

    public override ReadOnlySpan<double> Row(int source) => FillRow(source);

    public override (int Node, double Distance)[] Nearest(int source, int count)
    {
        double[] row = FillRow(source);
        return [.. Enumerable.Range(0, Count).OrderBy(node => row[node]).Take(count).Select(node => (node, row[node]))];
    }

    public override Metric Copy() => new MatrixMetric(triangle);

    protected override int[] OutwardsFrom(int root)
    {
        // Other nodes may coincide with the root, which still has to come first.
        double[] row = FillRow(root);
        return [.. Enumerable.Range(0, Count).OrderBy(node => (row[node], node != root))];
    }

    protected override IEnumerable<(int To, double Length)> ArcsFrom(int node) => FillRow(node).Index();

    private double[] FillRow(int source)
    {
        triangle[source].CopyTo(_row, 0);
        _row[source] = 0;
        for (int node = source + 1; node < Count; node++)
            _row[node] = triangle[node][source];
        return _row;
    }
}
