namespace HypDsl;

/// <summary>Sets whose spatial coordinates fill a Euclidean cone while time is free.</summary>
internal static class SpatialCone
{
    /// <summary>
    /// Turns the Euclidean projection Π(x) into the spatial part of N(Π(x), t). The Minkowski square of that vector is
    /// −1/κ − |x − Π(x)|², which does not cancel.
    /// </summary>
    public static void Normalize(HyperbolicSpace space, Span<double> euclidean, double removedLength) =>
        Euclid.Divide(euclidean, Hyperboloid.CoshOf(space, removedLength), euclidean);
}
