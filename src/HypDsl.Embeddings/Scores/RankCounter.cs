using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HypDsl.Embeddings;

/// <summary>
/// Counts, for each node and ancestor, the negatives that are no further away. Products on vectors settle nearly all pairs. They cancel
/// for near points far out, so a pair that they leave in doubt is measured by <see cref="Hyp.Distance"/>.
/// </summary>
internal sealed class RankCounter
{
    private const int VectorsPerTile = 4;

    /// <summary>This many nodes share one read of the points, a cache's worth of tiles at a time.</summary>
    private const int NodesAtOnce = 64, TilesAtOnce = 16;

    /// <summary>Covers the rounding of a distance, which its cosh magnifies by up to the greatest distance of about 700.</summary>
    private const double CoshRounding = 1e-12;

    private const double Epsilon = 2.3e-16;

    private readonly Ancestry _ancestry;
    private readonly HPoint[] _points;
    private readonly Vector<double>[] _tiles;
    private readonly int _stride;
    private readonly double _kappa;

    /// <summary>The most by which a product is off, as a share of the product of the two times.</summary>
    private readonly double _productRounding;

    public RankCounter(Ancestry ancestry, PointCloud points)
    {
        (_ancestry, _points, _stride, _kappa) = (ancestry, [.. points], points.Space.Dimension + 1, points.Space.Kappa);
        _productRounding = 4 * (_stride + 2) * Epsilon;
        _tiles = new Vector<double>[TileCount * _stride * VectorsPerTile];
        var numbers = MemoryMarshal.Cast<Vector<double>, double>(_tiles.AsSpan());
        for (int node = 0; node < _points.Length; node++)
        {
            for (int axis = 0; axis < _stride; axis++)
                numbers[(node / TileSize * _stride + axis) * TileSize + node % TileSize] = _points[node][axis];
        }
    }

    private static int TileSize => VectorsPerTile * Vector<double>.Count;

    private int TileCount => (_points.Length + TileSize - 1) / TileSize;

    public ReconstructionScore Run(ParallelOptions parallel)
    {
        int[][] groups = [.. Enumerable.Range(0, _points.Length).Where(node => _ancestry.Depths[node] > 0).Chunk(NodesAtOnce)];
        var sums = new (double Ranks, double Precisions)[groups.Length];
        Parallel.For(0, groups.Length, parallel, group =>
        {
            Tally[] tallies = [.. groups[group].Select(Begin)];
            for (int first = 0; first < TileCount; first += TilesAtOnce)
            {
                foreach (var tally in tallies)
                    Scan(tally, first, Math.Min(TileCount, first + TilesAtOnce));
            }

            double ranks = tallies.Sum(tally => tally.Closer().Sum(closer => 1.0 + closer));
            sums[group] = (ranks, tallies.Sum(tally => tally.AveragePrecision()));
        });
        return new(
            sums.Sum(sum => sum.Ranks) / _ancestry.Ancestors.Sum(ancestors => (long)ancestors.Length),
            sums.Sum(sum => sum.Precisions) / groups.Sum(group => group.Length));
    }

    private Tally Begin(int node)
    {
        var p = _points[node];
        double[] distances = [.. _ancestry.Ancestors[node].Select(ancestor => Hyp.Distance(p, _points[ancestor])).Order()];
        double[] form = [.. p.To(Model.Spatial).Select(entry => -_kappa * entry), _kappa * p.Time * (1 - _productRounding)];
        double[] coshes = [.. distances.Select(distance => Math.Cosh(Math.Sqrt(_kappa) * distance))];
        return new(node, form, distances, coshes, new int[distances.Length + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(Tally tally, int firstTile, int endTile)
    {
        double[] form = tally.Form;
        double limit = tally.Coshes[^1] * (1 + CoshRounding);
        Span<Vector<double>> floors = stackalloc Vector<double>[VectorsPerTile];
        for (int tile = firstTile; tile < endTile; tile++)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (int axis = 0; axis < form.Length; axis++)
            {
                var row = _tiles.AsSpan((tile * form.Length + axis) * VectorsPerTile, VectorsPerTile);
                var weight = new Vector<double>(form[axis]);
                a = Vector.MultiplyAddEstimate(weight, row[0], a);
                b = Vector.MultiplyAddEstimate(weight, row[1], b);
                c = Vector.MultiplyAddEstimate(weight, row[2], c);
                d = Vector.MultiplyAddEstimate(weight, row[3], d);
            }

            if (Vector.GreaterThanAll(Vector.MinNative(Vector.MinNative(a, b), Vector.MinNative(c, d)), new Vector<double>(limit)))
                continue;
            (floors[0], floors[1], floors[2], floors[3]) = (a, b, c, d);
            var lanes = MemoryMarshal.Cast<Vector<double>, double>(floors);
            for (int lane = 0, other = tile * TileSize; lane < lanes.Length && other < _points.Length; lane++, other++)
            {
                if (lanes[lane] <= limit && other != tally.Node && !_ancestry.IsAncestor(other, tally.Node))
                    Count(tally, other, lanes[lane]);
            }
        }
    }

    private void Count(Tally tally, int negative, double floor)
    {
        double ceiling = floor + 2 * _productRounding * tally.Form[^1] * _points[negative].Time;
        int nearer = CountBelow(tally.Coshes, floor * (1 - CoshRounding));
        if (nearer < tally.Coshes.Length && tally.Coshes[nearer] <= ceiling * (1 + CoshRounding))
            nearer = CountBelow(tally.Distances, Hyp.Distance(_points[tally.Node], _points[negative]));
        tally.Negatives[nearer]++;
    }

    private static int CountBelow(double[] sorted, double value)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <param name="Node">The node.</param>
    /// <param name="Form">Its product with a point is a floor under the cosh of their distance.</param>
    /// <param name="Distances">The distances of the ancestors, in rising order.</param>
    /// <param name="Coshes">The cosh of each.</param>
    /// <param name="Negatives">Entry k counts the negatives that exactly k ancestors are nearer than.</param>
    private sealed record Tally(int Node, double[] Form, double[] Distances, double[] Coshes, int[] Negatives)
    {
        /// <summary>For each ancestor, the negatives that are no further away.</summary>
        public IEnumerable<int> Closer()
        {
            for (int k = 0, closer = 0; k < Distances.Length; k++)
                yield return closer += Negatives[k];
        }

        /// <summary>Ancestors at one distance are all found at once.</summary>
        public double AveragePrecision() => Closer().Select((closer, k) =>
        {
            double found = CountBelow(Distances, Math.BitIncrement(Distances[k]));
            return found / (found + closer);
        }).Average();
    }
}
