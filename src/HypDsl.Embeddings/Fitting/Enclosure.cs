namespace HypDsl.Embeddings;

/// <summary>Where the free points may be: in the caller's set, and near enough to the origin for Poincaré coordinates.</summary>
internal static class Enclosure
{
    /// <summary>A centre gets at least this much room, in units of 1/√κ.</summary>
    private const double LeastRoom = 1;

    public static IConvexSet Of(EmbedOptions options, HyperbolicSpace space)
    {
        var center = NearestToOrigin(options, space);
        var ball = Sets.Ball(center, EmbedJob.MaxRadius / Math.Sqrt(space.Kappa) - Hyp.Distance(space.Origin, center));
        return options.Within is { } within ? new CappedSet(within, ball) : ball;
    }

    /// <summary>The point of the caller's set that is nearest to the origin.</summary>
    public static HPoint NearestToOrigin(EmbedOptions options, HyperbolicSpace space)
    {
        var center = options.Within?.Project(space.Origin) ?? space.Origin;
        double away = Hyp.Distance(space.Origin, center);
        bool hasRoom = away * Math.Sqrt(space.Kappa) <= EmbedJob.MaxRadius - LeastRoom;
        return hasRoom ? center : throw new ArgumentException(
            FormattableString.Invariant($"Within lies {away:G4} from the origin, too far for Poincaré coordinates. ")
            + "Embed near the origin and move the points.",
            nameof(options));
    }
}
