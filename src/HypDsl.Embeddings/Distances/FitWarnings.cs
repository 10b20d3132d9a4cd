using static System.FormattableString;

namespace HypDsl.Embeddings;

/// <summary>The known reasons why free points, which stay within <see cref="EmbedJob.MaxRadius"/>, cannot fit some distances.</summary>
internal static class FitWarnings
{
    /// <summary>A point at the limit can be this much beyond it, in units of 1/√κ, once it has been saved and read again.</summary>
    private const double RadiusRounding = 0.01;

    /// <summary>All reasons that hold, or null if none does.</summary>
    /// <param name="job">The call.</param>
    /// <param name="diameter">The longest distance in the graph.</param>
    /// <param name="span">The same in units of 1/√κ.</param>
    public static string? Of(EmbedJob job, double diameter, double span)
    {
        string?[] reasons = [OfLength(job, diameter, span), OfFarPin(job)];
        return reasons.Any(reason => reason is not null) ? string.Join(' ', reasons.OfType<string>()) : null;
    }

    private static string? OfLength(EmbedJob job, double diameter, double span)
    {
        if (span <= EmbedJob.MaxDiameter)
            return null;

        var space = job.Space;
        double longest = EmbedJob.MaxDiameter / Math.Sqrt(space.Kappa);
        return Invariant($"The graph has distances of {diameter:G4}, but {space} has room for only {longest:G4}. ")
            + (job.Options.Fixed is null ? "Set FitKappa, or use a smaller κ." : "Use a smaller κ.");
    }

    private static string? OfFarPin(EmbedJob job)
    {
        double[] radii = [.. job.Pins.Select(pin => pin is null ? 0 : Directions.RadiusOf(pin))];
        var (node, radius) = radii.Index().MaxBy(entry => entry.Item);
        if (radius <= EmbedJob.MaxRadius + RadiusRounding)
            return null;

        double unit = 1 / Math.Sqrt(job.Space.Kappa);
        return Invariant($"The fixed node '{job.Graph.Nodes[node]}' lies {unit * radius:G5} from the origin, ")
            + Invariant($"but free nodes go no further than {unit * EmbedJob.MaxRadius:G5} and may not get near enough to it. ")
            + "Move the fixed points towards the origin, embed, and move the result back.";
    }
}
