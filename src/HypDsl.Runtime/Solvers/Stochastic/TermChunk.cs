using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HypDsl;

/// <summary>Some terms of a batch: the points that they drew, and a gradient for each of those.</summary>
internal sealed class TermChunk(Domain domain)
{
    /// <summary>Terms of ever new sizes must not fill the memory with their shapes.</summary>
    private const int MostShapes = 256;

    private readonly TermSample _sample = new(domain.Count);
    private readonly List<(IJointObjective Objective, int End)> _drawn = [];
    private readonly Dictionary<int, PointCloud> _shapes = [];
    private double[] _coordinates = [];

    public double Value { get; private set; }

    public ReadOnlySpan<int> Points => CollectionsMarshal.AsSpan(_sample.Points);

    /// <summary>The n + 1 entries that the objectives wrote for each of <see cref="Points"/>.</summary>
    public double[] Gradients { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ISampledSum sum, ReadOnlySpan<int> terms, SplitMix random, double[] place)
    {
        Draw(sum, terms, random);
        var points = Points;
        int stride = domain.Space.Dimension + 1, length = checked(points.Length * stride), first = 0;
        if (_coordinates.Length < length)
            (_coordinates, Gradients) = (new double[length + length / 2], new double[length + length / 2]);

        // Gathering all rows at once lets their cache misses overlap.
        for (int k = 0; k < points.Length; k++)
            place.AsSpan(points[k] * stride, stride).CopyTo(_coordinates.AsSpan(k * stride));

        double total = 0;
        foreach (var (objective, end) in _drawn)
        {
            var rows = (first * stride)..(end * stride);
            var unknowns = new JointSpan(ShapeOf(end - first), _coordinates.AsSpan(rows));
            total += objective.Evaluate(unknowns, Gradients.AsSpan(rows), maxThreads: 1);
            first = end;
        }

        Value = total;
    }

    private void Draw(ISampledSum sum, ReadOnlySpan<int> terms, SplitMix random)
    {
        _sample.Points.Clear();
        _drawn.Clear();
        foreach (int term in terms)
        {
            int before = _sample.Points.Count;
            _sample.Begin(random.For(term));
            var objective = sum.Draw(term, _sample) ?? throw new InvalidOperationException($"Draw returned null for term {term}.");
            if (_sample.Points.Count == before)
                throw new InvalidOperationException($"Draw added no point to the sample of term {term}.");
            _drawn.Add((objective, _sample.Points.Count));
        }
    }

    /// <summary>A cloud that tells an objective the size and the space of its unknowns.</summary>
    private PointCloud ShapeOf(int count)
    {
        if (_shapes.TryGetValue(count, out var shape))
            return shape;
        if (_shapes.Count == MostShapes)
            _shapes.Clear();
        return _shapes[count] = new(Enumerable.Repeat(domain.Space.Origin, count));
    }
}
