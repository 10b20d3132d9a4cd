namespace HypDsl.Embeddings;

/// <summary>
/// A <see cref="RankingLoss"/> for each node that has an ancestor. Negatives drawn evenly would seldom be the few that spoil a rank,
/// so most come from those that were nearest to the node when these terms were made.
/// </summary>
internal sealed class RankingTerms : ISampledSum
{
    /// <summary>A node with more ancestors draws this many.</summary>
    private const int MostAncestors = 24;

    /// <summary>
    /// A node keeps about this many near negatives. A draw takes the very nearest, some of the rest, and some from anywhere.
    /// </summary>
    private const int Listed = 24, AlwaysDrawn = 4, DrawnFromList = 6, DrawnEvenly = 2;

    /// <summary>The search holds the neighbours of this many nodes at a time.</summary>
    private const int QueriesAtOnce = 4096;

    private readonly EmbedJob _job;
    private readonly Ancestry _ancestry;
    private readonly Cast _cast;
    private readonly RankingLoss[] _losses;
    private readonly List<(int Position, int[] Negatives)> _terms;

    public RankingTerms(EmbedJob job, Ancestry ancestry, Cast cast, PointCloud points, double sharpness)
    {
        (_job, _ancestry, _cast) = (job, ancestry, cast);
        double sharpnessPerLength = sharpness * Math.Sqrt(points.Space.Kappa);
        _losses = [.. Enumerable.Range(0, MostAncestors + 1).Select(count => new RankingLoss(count, sharpnessPerLength))];
        _terms = [.. FindNearNegatives(points).Where(term => HasAnyNegative(term.Position) && CanMove(term.Position, term.Negatives))];
    }

    public int Count => _terms.Count;

    public IJointObjective Draw(int term, TermSample sample)
    {
        var (position, negatives) = _terms[term];
        int[] ancestors = AncestorsOf(position);
        int drawn = Math.Min(ancestors.Length, MostAncestors);
        sample.Add(position);
        for (int k = 0; k < drawn; k++)
            sample.Add(_cast.PositionOf(ancestors[drawn == ancestors.Length ? k : sample.Next(ancestors.Length)]));

        int always = negatives.Length <= AlwaysDrawn + DrawnFromList ? negatives.Length : AlwaysDrawn;
        for (int k = 0; k < always; k++)
            sample.Add(negatives[k]);
        for (int k = 0; k < DrawnFromList && always < negatives.Length; k++)
            sample.Add(negatives[always + sample.Next(negatives.Length - always)]);
        for (int k = 0; k < DrawnEvenly; k++)
        {
            int other = sample.Next(_cast.RivalCount);
            if (IsNegative(other, position))
                sample.Add(other);
        }

        return _losses[drawn];
    }

    /// <summary>The nearest negatives of each node that has an ancestor.</summary>
    private IEnumerable<(int Position, int[] Negatives)> FindNearNegatives(PointCloud points)
    {
        var rivals = points.Subset(Enumerable.Range(0, _cast.RivalCount));

        // One search finds equally many neighbours for all its nodes, so those with about as many ancestors go together.
        var children = Enumerable.Range(0, points.Count)
            .Where(position => AncestorsOf(position).Length > 0)
            .OrderBy(position => AncestorsOf(position).Length);
        foreach (int[] queries in children.Chunk(QueriesAtOnce))
        {
            // The search also finds the node itself and its ancestors, which are no negatives.
            int medianAncestors = AncestorsOf(queries[queries.Length / 2]).Length;
            int spare = 1 + Math.Min(Listed, medianAncestors);
            int count = Math.Min(rivals.Count, Listed + spare);
            var nearest = rivals.Nearest(points.Subset(queries), count, _job.Options.MaxThreads, _job.Options.CancellationToken);
            foreach (var (position, neighbors) in queries.Zip(nearest))
                yield return (position, [.. neighbors.Select(neighbor => neighbor.Index).Where(other => IsNegative(other, position))]);
        }
    }

    /// <summary>Whether some rival, near or far, is neither the node nor one of its ancestors.</summary>
    private bool HasAnyNegative(int position)
    {
        bool isRival = position < _cast.RivalCount;
        return _cast.RivalCount > AncestorsOf(position).Length + (isRival ? 1 : 0);
    }

    private bool CanMove(int position, int[] negatives) =>
        IsFreeAt(position) || AncestorsOf(position).Any(_job.IsFree) || negatives.Any(IsFreeAt);

    private bool IsFreeAt(int position) => _job.IsFree(_cast.Nodes[position]);

    private int[] AncestorsOf(int position) => _ancestry.Ancestors[_cast.Nodes[position]];

    private bool IsNegative(int other, int position) =>
        other != position && !_ancestry.IsAncestor(_cast.Nodes[other], _cast.Nodes[position]);
}
