namespace HypDsl.Embeddings;

/// <summary>Lowers the chosen loss by projected L-BFGS, and reports progress.</summary>
/// <param name="job">The call.</param>
/// <param name="fresh">New pairs to finish on, or null if a sample holds them all.</param>
/// <param name="plannedWork">The iterations times the pairs of all descents together.</param>
internal sealed class DistanceDescent(EmbedJob job, FreshPairs? fresh, double plannedWork)
{
    /// <summary>On a power grid of 4,941 nodes, the last quarter of these lowers the distortion by about a thousandth of itself.</summary>
    public const int FreshEpochs = 64;

    private const int StepsPerEpoch = 16;

    /// <summary>Stochastic steps need no smooth loss, so they see the kink almost as it is.</summary>
    private const double FreshRounding = 3e-4;

    /// <summary>
    /// Steps on fresh pairs start at this share of the usual error of a distance, and at no more than this length in units of 1/√κ.
    /// </summary>
    private const double RateShare = 0.6, MostRate = 0.1;

    /// <summary>The usual distance of a pair is taken to be this share of the diameter.</summary>
    private const double UsualDistance = 0.5;

    /// <summary>
    /// The kink of the relative loss is rounded off by these relative errors in turn. A sharp one would hold the first steps up.
    /// </summary>
    private static readonly double[] TrialRoundings = [0.05], FinalRoundings = [0.03, 0.01, 0.003];

    private double _work;

    public Arrangement Try(Arrangement start, PairSample pairs, int iterations) => Run(start, pairs, iterations, TrialRoundings);

    public Arrangement Finish(Arrangement start, PairSample pairs, int iterations)
    {
        var fit = Run(start, pairs, iterations, FinalRoundings);
        return fresh is null || fit.IsExact ? fit : Polish(fit, fresh);
    }

    private Arrangement Run(Arrangement start, PairSample pairs, int iterations, double[] roundings) =>
        job.Options.Loss == DistanceLoss.Stress
            ? Descend(start, pairs, iterations, rounding: 0)
            : roundings.Aggregate(start, (last, rounding) => Descend(last, pairs, iterations / roundings.Length, rounding));

    private Arrangement Descend(Arrangement start, PairSample pairs, int iterations, double rounding)
    {
        var cloud = new PointCloud(start.Points);
        double before = _work;
        var loss = RecipeFor(start, rounding).Over(pairs.Firsts, pairs.Seconds, pairs.Targets, pairs.Weights);
        using var watch = new DescentWatch(
            loss, iteration => job.Report((before + (double)iteration * pairs.Count) / plannedWork), job.Options.CancellationToken);

        // If κ is fitted, the one unknown number is the logarithm of a stretch of all distances, which starts as none.
        double[] firstLogStretch = start.FitsKappa ? [0] : [];
        var result = Solver.Minimize(watch, SetFor(cloud), cloud, firstLogStretch, new()
        {
            Method = Method.QuasiNewton,
            Tolerance = 0,
            MaxIterations = iterations,
            MaxThreads = job.Options.MaxThreads,
            Progress = watch,
            CancellationToken = watch.Token,
        });
        job.Report((_work += (double)iterations * pairs.Count) / plannedWork);
        if (!double.IsFinite(result.Value))
        {
            throw new ArithmeticException(
                $"The distances are too far out of scale with each other or with {cloud.Space}. {result.Message}");
        }

        // The more the distances had to be stretched, the shorter the span that stands for the diameter.
        double logStretch = result.Numbers.SingleOrDefault();
        return new([.. result.Points], start.Span / Math.Exp(logStretch), start.FitsKappa, result.Value);
    }

    private Arrangement Polish(Arrangement start, FreshPairs pairs)
    {
        var cloud = new PointCloud(start.Points);
        var result = StochasticSolver.Minimize(pairs.Under(RecipeFor(start, FreshRounding)), SetFor(cloud), cloud, new()
        {
            Epochs = FreshEpochs,
            BatchSize = 1 + pairs.Count / StepsPerEpoch,
            Rate = Math.Min(MostRate, RateShare * UsualError(start)),
            Seed = job.Random.Next(),
            MaxThreads = job.Options.MaxThreads,
            Progress = new Relay<double>(_ => job.Report((_work += pairs.Work) / plannedWork)),
            CancellationToken = job.Options.CancellationToken,
        });
        return start with { Points = [.. job.PointsOf(result)] };
    }

    /// <summary>
    /// The usual error of a distance, in units of 1/√κ. Stress is a mean square of errors as shares of the diameter. The relative loss
    /// is a mean of errors as shares of their own distances.
    /// </summary>
    private double UsualError(Arrangement fit) =>
        fit.Span * (job.Options.Loss == DistanceLoss.Stress ? Math.Sqrt(fit.Loss) : fit.Loss * UsualDistance);

    private LossRecipe RecipeFor(Arrangement start, double rounding) =>
        new(job.Options.Loss, Math.Sqrt(start.Points[0].Space.Kappa) / start.Span, rounding);

    private IJointSet SetFor(PointCloud cloud)
    {
        var region = Enclosure.Of(job.Options, cloud.Space);
        return Sets.Each(node => job.SetOf(node, region));
    }
}
