namespace HypDsl.Embeddings;

/// <summary>One call of <see cref="Embed"/>: its checked arguments, and the way back to the caller.</summary>
internal sealed class EmbedJob
{
    /// <summary>
    /// No point is put further from the origin than this, in units of 1/√κ. Poincaré coordinates still place it to about a thousandth
    /// of a unit.
    /// </summary>
    public const double MaxRadius = 30;

    /// <summary>The longest distance that there is room for, in units of 1/√κ.</summary>
    public const double MaxDiameter = 2 * MaxRadius;

    private const double ProgressStep = 0.005;

    private double _reported;

    public EmbedJob(Graph graph, HyperbolicSpace space, EmbedOptions options)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(space);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxThreads, nameof(options.MaxThreads));
        if (!Enum.IsDefined(options.Loss))
            throw new ArgumentException($"Loss must be Stress or Relative, but is {options.Loss}.", nameof(options));
        (Graph, Space, Options, Random) = (graph, space, options, new(options.Seed));
        Pins = ReadPins(graph, space, options);
        Parallel = new() { MaxDegreeOfParallelism = options.MaxThreads, CancellationToken = options.CancellationToken };
        Report(0);
    }

    public Graph Graph { get; }

    public HyperbolicSpace Space { get; }

    public EmbedOptions Options { get; }

    /// <summary>For the calling thread only.</summary>
    public Random Random { get; }

    public ParallelOptions Parallel { get; }

    /// <summary>The point of each node that is fixed.</summary>
    public HPoint?[] Pins { get; }

    public bool IsFree(int node) => Pins[node] is null;

    /// <summary>Honours cancellation and passes on progress, thinned so that it can be called often.</summary>
    public void Report(double fraction)
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        if (fraction < 1 && fraction >= _reported + ProgressStep)
            Options.Progress?.Report(_reported = fraction);
    }

    /// <summary>The set of a node: its pin, or else a region.</summary>
    public IConvexSet? SetOf(int node, IConvexSet? region) => Pins[node] is { } pin ? Sets.Only(pin) : region;

    /// <summary>The points of a stochastic run, which must have gone through all its epochs.</summary>
    public PointCloud PointsOf(StochasticResult result)
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        return result.Status == SolverStatus.IterationLimit
            ? result.Points
            : throw new ArithmeticException($"The embedding failed. {result}");
    }

    public Embedding Finish(IEnumerable<HPoint> points, string? warning = null)
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        var cloud = new PointCloud(points.Select((point, node) => Pins[node] ?? point), Graph.Nodes);
        Options.Progress?.Report(1);
        return new(cloud, warning);
    }

    private static HPoint?[] ReadPins(Graph graph, HyperbolicSpace space, EmbedOptions options)
    {
        if (options.Fixed is not { } cloud)
            return new HPoint?[graph.Count];
        if (cloud.Space != space)
        {
            throw new ArgumentException(
                $"Spaces cannot be mixed: Fixed lies in {cloud.Space}, but the embedding in {space}.", nameof(options));
        }

        if (cloud.Names is null)
            throw new ArgumentException("The points of Fixed have no names, so nothing says which nodes they are.", nameof(options));

        HPoint?[] pins = [.. graph.Nodes.Select(name => cloud.IndexOf(name) is >= 0 and int index ? cloud[index] : null)];
        return pins.Any(pin => pin is not null) ? pins : throw new ArgumentException(
            $"No point of Fixed is named as a node: it has names such as '{cloud.Names[0]}', and the graph such as '{graph.Nodes[0]}'.",
            nameof(options));
    }
}
