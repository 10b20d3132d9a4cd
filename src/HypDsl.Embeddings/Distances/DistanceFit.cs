namespace HypDsl.Embeddings;

/// <summary>
/// Fits distances. A few starts are tried on a thin sample of the pairs, and the best is finished on all that there is room for. A small
/// graph, whose local minima differ most, also has its best result shaken and settled again many times.
/// </summary>
internal sealed class DistanceFit
{
    /// <summary>The eigenvectors of so many landmarks cost a few milliseconds, and more would hardly improve the start.</summary>
    private const int LeastLandmarks = 128, LandmarksPerAxis = 4;

    /// <summary>
    /// A trial only has to rank the starts, so it needs fewer pairs. A million take some tens of megabytes. A large graph gets more than
    /// either number, since each node needs some: its memory grows with the nodes times the dimension.
    /// </summary>
    private const int TrialPairs = 60_000, TrialIterations = 70, FinalPairs = 1_000_000;

    /// <summary>What the shakes and the final descent may cost, as iterations times pairs.</summary>
    private const double ShakeWork = 4e6, FinalWork = 2e7;

    /// <summary>
    /// Whatever the work allows, a large graph needs this many iterations to settle, and a small one gains nothing from more.
    /// </summary>
    private const int LeastFinalIterations = 360, MostFinalIterations = 4000, MostShakes = 100;

    /// <summary>A shake moves a point by up to this share of the diameter.</summary>
    private const double ShakeShare = 0.3;

    private readonly EmbedJob _job;
    private readonly Metric _metric;
    private readonly LandmarkNodes _landmarks;

    public DistanceFit(EmbedJob job)
    {
        if (job.Options.FitKappa)
            RequireFreedomOfKappa(job.Options, job.Space);
        (_job, _metric) = (job, Metric.Of(job.Graph));
        _landmarks = new(job, _metric, Math.Max(LeastLandmarks, LandmarksPerAxis * job.Space.Dimension));
    }

    private EmbedOptions Options => _job.Options;

    public Embedding Run()
    {
        if (_landmarks.Diameter == 0 || Array.TrueForAll(_job.Pins, pin => pin is not null))
        {
            var place = Array.Find(_job.Pins, pin => pin is not null) ?? _job.Space.Origin;
            return _job.Finish(Enumerable.Repeat(Options.Within?.Project(place) ?? place, _metric.Count));
        }

        var best = Fit();
        if (!best.FitsKappa)
            return _job.Finish(best.Points, Options.FitKappa ? null : FitWarnings.Of(_job, _landmarks.Diameter, best.Span));

        var space = _landmarks.SpaceFor(best.Span, _job.Space.Dimension);
        double[] Rescale(HPoint point) => [.. point.To(Model.Spatial).Select(entry => entry / Math.Sqrt(space.Kappa))];
        return _job.Finish(best.Points.Select(point => space.Point(Rescale(point))));
    }

    private Arrangement Fit()
    {
        var (thin, full) = PairSample.ThinAndFull(_job, _metric, _landmarks.Diameter, TrialPairs, FinalPairs);
        using var fresh = full.IsComplete ? null : new FreshPairs(_job, _metric, _landmarks.Diameter);
        var starts = new DistanceStarts(_job, _metric, _landmarks).List(thin);

        int shakes = (int)Math.Min(MostShakes, ShakeWork / TrialIterations / Math.Max(1, thin.Count));
        int iterations = (int)Math.Clamp(FinalWork / Math.Max(1, full.Count), LeastFinalIterations, MostFinalIterations);
        double trialWork = (starts.Count + shakes) * (double)TrialIterations * thin.Count;
        double finalWork = (double)iterations * full.Count + (fresh?.Work * DistanceDescent.FreshEpochs ?? 0);
        var descent = new DistanceDescent(_job, fresh, trialWork + finalWork);

        var best = starts.Select(start => descent.Try(start, thin, TrialIterations)).MinBy(fit => fit.Loss)!;
        for (int shake = 0; shake < shakes && !best.IsExact; shake++)
        {
            var shaken = best with { Points = Placement.Shake(best.Points, ShakeShare * best.Span, _job.Random) };
            var settled = descent.Try(shaken, thin, TrialIterations);
            best = settled.Loss < best.Loss ? settled : best;
        }

        return descent.Finish(best, full, iterations);
    }

    private static void RequireFreedomOfKappa(EmbedOptions options, HyperbolicSpace space)
    {
        if (options.Fixed is not null)
        {
            throw new ArgumentException(
                "FitKappa cannot go with Fixed: the fixed points already lie in a space of some curvature.", nameof(options));
        }

        try
        {
            options.Within?.Project(new HyperbolicSpace(space.Dimension, 2 * space.Kappa).Origin);
        }
        catch (ArgumentException error) when (error is not EmptySetException)
        {
            throw new ArgumentException(
                "FitKappa needs a Within that suits any curvature. "
                + $"Fit κ without it, then build the set in Points.Space and embed again. {error.Message}",
                nameof(options),
                error);
        }
    }
}
