namespace HypDsl.Kernels;

/// <summary>How a pass goes through its tiles: a batch at a time, while it prefetches a later one.</summary>
internal readonly unsafe struct Route
{
    /// <summary>A batch of this many numbers stays in the first-level cache together with what is being prefetched.</summary>
    private const int BatchDoubles = 2200;

    /// <summary>Clouds with fewer numbers stay in cache between passes, where prefetching only costs.</summary>
    private const int PrefetchedDoubles = 1 << 18;

    /// <summary>Memory takes as long to answer as a pass takes for this many numbers.</summary>
    private const int LeadDoubles = 1536;

    private readonly CloudTiles _tiles;
    private readonly TileRange _range;
    private readonly int _leadTiles;

    public Route(CloudTiles tiles, in TileRange range, int mostBatchTiles)
    {
        (_tiles, _range) = (tiles, range);
        BatchTiles = range.IsSample ? 1 : Math.Clamp(BatchDoubles / tiles.TileLength, 1, mostBatchTiles);

        // A tile that is larger than a batch would push out the one in use. Its rows are also long enough for the processor to foresee.
        bool prefetches = (long)tiles.TileCount * tiles.TileLength > PrefetchedDoubles && tiles.TileLength <= BatchDoubles;
        _leadTiles = prefetches ? Math.Max(BatchTiles, LeadDoubles / tiles.TileLength) : 0;
    }

    /// <summary>How many consecutive tiles make a batch.</summary>
    public int BatchTiles { get; }

    public bool Prefetches => _leadTiles > 0;

    /// <summary>What to prefetch during the batch that begins with a visit.</summary>
    public Prefetcher During(int visit) =>
        Prefetches ? new(_tiles.Tile(0) + (nint)_range[visit + _leadTiles] * _tiles.TileLength) : default;
}
