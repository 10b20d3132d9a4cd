namespace HypDsl.Embeddings;

/// <summary>
/// Terms whose pairs are new at every draw: a free node, with its distances to a share of all others. A fit to one sample follows that
/// sample's chance errors, and stochastic steps on these take them out again.
/// </summary>
internal sealed class FreshPairs : IDisposable
{
    /// <summary>A term takes one node from each stratum, which is a block of this many consecutive nodes.</summary>
    private const int StratumSize = 8;

    /// <summary>With strata of that size, the search that measures a term's pairs costs about as much again as they do.</summary>
    private const double WorkPerPair = 2;

    /// <summary>The searches of an epoch reach about this many nodes in all.</summary>
    private const int NodesPerEpoch = 25_000_000, LeastTerms = 64;

    private readonly EmbedJob _job;
    private readonly ThreadLocal<Metric> _metrics;
    private readonly double _unit;
    private readonly int[] _free;
    private readonly int[] _firsts;
    private readonly int[] _seconds;

    public FreshPairs(EmbedJob job, Metric metric, double unit)
    {
        (_job, _metrics, _unit) = (job, new(metric.Copy), unit);
        _free = [.. Enumerable.Range(0, metric.Count).Where(job.IsFree)];
        int pairs = 1 + (metric.Count - 1) / StratumSize;
        (_firsts, _seconds) = (new int[pairs], [.. Enumerable.Range(1, pairs)]);
        Count = Math.Min(_free.Length, Math.Max(LeastTerms, NodesPerEpoch / metric.Count));
    }

    public int Count { get; }

    /// <summary>What an epoch costs, in pairs.</summary>
    public double Work => WorkPerPair * Count * _seconds.Length;

    public ISampledSum Under(LossRecipe loss) => new FreshTerms(this, loss);

    public void Dispose() => _metrics.Dispose();

    private IJointObjective Draw(int term, TermSample sample, LossRecipe loss)
    {
        int source = _free[Count == _free.Length ? term : sample.Next(_free.Length)];
        var distances = _metrics.Value!.Row(source);
        var (targets, weights) = (new double[_seconds.Length], new double[_seconds.Length]);
        sample.Add(source);
        for (int k = 0; k < targets.Length; k++)
        {
            // A pair that does not count keeps its place with no weight, so that all terms have one size.
            int drawn = k * StratumSize + sample.Next(StratumSize);
            int other = drawn < distances.Length ? drawn : source;
            bool counts = other != source && (distances[other] > 0 || _job.Options.Loss == DistanceLoss.Stress);
            (targets[k], weights[k]) = counts ? (distances[other] / _unit, _job.IsFree(other) ? PairSample.FreePairWeight : 1) : (1, 0);
            sample.Add(other);
        }

        return loss.Over(_firsts, _seconds, targets, weights);
    }

    private sealed class FreshTerms(FreshPairs pairs, LossRecipe loss) : ISampledSum
    {
        public int Count => pairs.Count;

        public IJointObjective Draw(int term, TermSample sample) => pairs.Draw(term, sample, loss);
    }
}
