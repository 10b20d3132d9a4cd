namespace HypDsl.Embeddings;

/// <summary>
/// The starts that a fit tries. A span is the length, in units of 1/√κ, that the graph's diameter gets. It is given unless κ is fitted.
/// </summary>
internal sealed class DistanceStarts(EmbedJob job, Metric metric, LandmarkNodes landmarks)
{
    /// <summary>
    /// A start is blurred by this share of its own error. Twins would otherwise coincide for ever, and unused axes stay empty.
    /// </summary>
    private const double BlurShare = 0.5;

    /// <summary>A tree has no twins, and is blurred only by this length, in units of 1/√κ, so that a straight path can bend.</summary>
    private const double SkeletonBlur = 0.01;

    /// <summary>
    /// Steps move points freely at this span. A spectral start for a much longer one can merge small branches, and nothing parts them.
    /// </summary>
    private const double EasySpan = 10, LongSpan = 15;

    /// <summary>The spectral start likes a flatter space than the loss does, so a fit of κ tries these multiples of its span.</summary>
    private static readonly double[] SpanFactors = [1, 2.5];

    /// <summary>A fit of κ tries the tree at these spans. The longer the span, the better a true tree fits.</summary>
    private static readonly double[] SkeletonSpans = [12, 24, 48];

    private readonly HyperbolicSpace _unitSpace = new(job.Space.Dimension);

    private double GivenSpan => Math.Sqrt(job.Space.Kappa) * landmarks.Diameter;

    private EmbedOptions Options => job.Options;

    /// <summary>A set lies in a space, so with one each start keeps its own κ, and κ is fitted only by the choice among them.</summary>
    private bool SpanMayChange => Options is { FitKappa: true, Within: null };

    public List<Arrangement> List(PairSample pairs)
    {
        if (Options.Fixed is null)
            return [.. Spectral().Concat(Skeletons()).Select(draft => Finish(draft, Center(draft)))];

        var first = Spectral().First();
        var aligned = Placement.Align(Placement.ClampInto(first.Points, job.Space), job.Pins);
        return [Finish(first, aligned), Finish(first, Placement.OnNearestPins(job.Pins, pairs))];
    }

    private IEnumerable<Draft> Spectral()
    {
        var spectral = new SpectralStart(landmarks, _unitSpace);
        double natural = spectral.FindSpan(Options.CancellationToken);
        foreach (double from in natural > LongSpan ? [natural, EasySpan] : (double[])[natural])
        {
            var (points, error) = (spectral.Place(from), spectral.Error(from, Options.CancellationToken));
            var fittedSpans = SpanFactors.Select(factor => factor * from).Where(span => span <= EmbedJob.MaxDiameter);
            foreach (double span in Options.FitKappa ? fittedSpans : [GivenSpan])
            {
                var stretched = Placement.Stretch(points, Math.Min(span, EmbedJob.MaxDiameter) / from, _unitSpace);
                yield return new(stretched, span, BlurShare * error * span);
            }
        }
    }

    private IEnumerable<Draft> Skeletons()
    {
        var skeleton = new SkeletonStart(metric, landmarks, _unitSpace, job.Random);
        foreach (double span in Options.FitKappa ? SkeletonSpans : [GivenSpan])
        {
            job.Report(0);
            var points = skeleton.Place(span / landmarks.Diameter, out double shrinkage);
            yield return new(points, Options.FitKappa ? shrinkage * span : span, SkeletonBlur * Math.Min(1, span));
        }
    }

    private HPoint[] Center(Draft draft)
    {
        var space = SpaceOf(draft);
        return Placement.CenterOn(Placement.ClampInto(draft.Points, space), MiddleSearch.Find(Options, space, job.Random));
    }

    /// <summary>The space in which a start takes its steps.</summary>
    private HyperbolicSpace SpaceOf(Draft draft)
    {
        if (SpanMayChange)
            return _unitSpace;
        return Options.FitKappa ? landmarks.SpaceFor(draft.Span, job.Space.Dimension) : job.Space;
    }

    private Arrangement Finish(Draft draft, HPoint[] points) =>
        new(Placement.Shake(points, draft.Blur, job.Random), draft.Span, SpanMayChange);

    /// <summary>Points round the origin of the space with κ = 1, and how far they are to be blurred.</summary>
    private sealed record Draft(HPoint[] Points, double Span, double Blur);
}
