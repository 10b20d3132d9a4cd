using static System.FormattableString;

namespace HypDsl;

/// <summary>Conversion between the hyperboloid and every <see cref="Model"/>.</summary>
internal static class Models
{
    /// <summary>How far, relatively, a given time may be from the derived one: enough for float32 and for a printed table.</summary>
    private const double TimeTolerance = 1e-4;

    /// <summary>The dimension of the space in which a point has this many values.</summary>
    public static int Dimension(Model model, int valueCount) => valueCount - ExtraValues(model);

    /// <summary>Writes the n + 1 coordinates of a point and returns null, or returns why the values are not a point.</summary>
    public static string? TryRead(HyperbolicSpace space, Model model, ReadOnlySpan<double> values, Span<double> point)
    {
        if (model == Model.Polar && space.Dimension != 2)
            return $"polar coordinates need dimension 2, not {space.Dimension}";
        if (Dimension(model, values.Length) != space.Dimension)
            return $"Model.{model} takes {space.Dimension + ExtraValues(model)} numbers here, not {values.Length}";
        if (Euclid.FirstNonFinite(values) is >= 0 and int index)
            return Invariant($"coordinate {index} is {values[index]}, but every coordinate must be finite");

        string? cause = model switch
        {
            Model.Hyperboloid or Model.HyperboloidTimeFirst => ReadHyperboloid(space, model == Model.Hyperboloid, values, point),
            Model.Poincare or Model.Klein => ReadBall(space, model, values, point),
            Model.HalfSpace => ReadHalfSpace(space, values, point),
            Model.Polar => ReadPolar(space, values[0], values[1], point),
            _ => ReadSpatial(values, point),
        };
        if (cause is not null)
            return cause;

        Hyperboloid.Lift(space, point);
        return Hyperboloid.IsHeld(new PointSpan(space, point)) ? null : Hyperboloid.BeyondDoubles;
    }

    public static double[] Write(PointSpan p, Model model) => model switch
    {
        Model.Hyperboloid => [.. p.Coordinates],
        Model.HyperboloidTimeFirst => [p.Time, .. p.Spatial],
        Model.Spatial => [.. p.Spatial],
        Model.Poincare or Model.Klein => WriteBall(p, model),
        Model.HalfSpace => WriteHalfSpace(p),
        Model.Polar => WritePolar(p, model),
        _ => throw Unknown(model),
    };

    /// <summary>
    /// Turns a gradient at p, in the components of its <see cref="Frame"/>, into the n slopes by the values that p was read from.
    /// A time among the values has none, because reading derives it again.
    /// </summary>
    public static void PullBack(PointSpan p, Model model, ReadOnlySpan<double> values, ReadOnlySpan<double> gradient, Span<double> slopes)
    {
        switch (model)
        {
            case Model.Poincare:
                Euclid.Scale(1 + p.Height, gradient, slopes);
                break;
            case Model.Klein:
                Frame.ToSpatial(p, gradient, slopes);
                Euclid.Scale(p.Height, slopes, slopes);
                break;
            case Model.Polar:
                slopes[0] = gradient[0] * Math.Cos(values[1]) + gradient[1] * Math.Sin(values[1]);
                slopes[1] = gradient[1] * p[0] - gradient[0] * p[1];
                break;
            case Model.HalfSpace:
                Frame.FromSpatial(p, gradient, slopes);
                double height = values[^1], byLast = slopes[^1], byHeight = byLast - Euclid.Dot(slopes, p.Spatial) / height;
                Euclid.Combine(p.Space.Radius / height, slopes, byLast / height, values, slopes);
                slopes[^1] = byHeight;
                break;
            default:
                Frame.FromSpatial(p, gradient, slopes);
                break;
        }
    }

    /// <summary>How many values a point has in a model, which must suit the space.</summary>
    public static int ValueCount(HyperbolicSpace space, Model model)
    {
        if (model == Model.Polar && space.Dimension != 2)
            Require.Fail(nameof(model), $"Model.{model} needs dimension 2, not {space.Dimension}.");
        return space.Dimension + ExtraValues(model);
    }

    private static int ExtraValues(Model model) => model switch
    {
        Model.Hyperboloid or Model.HyperboloidTimeFirst => 1,
        >= Model.Spatial and <= Model.Polar => 0,
        _ => throw Unknown(model),
    };

    private static ArgumentOutOfRangeException Unknown(Model model) => new(nameof(model), $"{(int)model} is not a Model.");

    private static string? ReadSpatial(ReadOnlySpan<double> spatial, Span<double> point)
    {
        spatial.CopyTo(point);
        return null;
    }

    private static string? ReadHyperboloid(HyperbolicSpace space, bool timeLast, ReadOnlySpan<double> values, Span<double> point)
    {
        var spatial = timeLast ? values[..^1] : values[1..];
        double time = timeLast ? values[^1] : values[0];
        if (Fits(space, spatial, time))
            return ReadSpatial(spatial, point);
        if (Fits(space, timeLast ? values[1..] : values[..^1], timeLast ? values[0] : values[^1]))
        {
            return timeLast
                ? "time seems to come first, not last: use Model.HyperboloidTimeFirst"
                : "time seems to come last, not first: use Model.Hyperboloid";
        }

        if (time <= 0)
            return Invariant($"time is {time}, but it is positive on the hyperboloid's upper sheet: check the model and the sign");

        double length = Euclid.Norm(spatial);
        string hint = time > length
            ? Invariant($"it would fit κ = {1 / ((time - length) * (time + length)):G6}, so check kappa and the model")
            : "it fits no κ, so check the model and the columns";
        double due = Hyperboloid.TimeOf(space, spatial);
        return Invariant($"the point is off the hyperboloid, with time {time:G9} where {due:G9} is due; {hint}");
    }

    private static bool Fits(HyperbolicSpace space, ReadOnlySpan<double> spatial, double time) =>
        Math.Abs(Euclid.Hypot(space.Radius, Euclid.Norm(spatial)) - time) <= TimeTolerance * time;

    private static string? ReadBall(HyperbolicSpace space, Model model, ReadOnlySpan<double> values, Span<double> point)
    {
        double gap = GapToRim(space, values);
        if (!(gap > 0))
        {
            return Invariant($"the point is on or outside the rim of the {(model == Model.Klein ? "Klein" : "Poincaré")} ball, ")
                + Invariant($"at radius {Euclid.Norm(values):G9} of {space.Radius:G9}; check the model and kappa");
        }

        Euclid.Divide(values, model == Model.Klein ? Math.Sqrt(gap) : gap / 2, point);
        return null;
    }

    /// <summary>1 − κ|u|². The whole distance lies in this small difference, so the square is summed in double length.</summary>
    private static double GapToRim(HyperbolicSpace space, ReadOnlySpan<double> u)
    {
        double high = 0, low = 0;
        foreach (double entry in u)
        {
            double square = entry * entry, sum = high + square, absorbed = sum - high;
            low += Math.FusedMultiplyAdd(entry, entry, -square) + (high - (sum - absorbed)) + (square - absorbed);
            high = sum;
        }

        return Math.FusedMultiplyAdd(-space.Kappa, high, 1) - space.Kappa * low;
    }

    private static string? ReadHalfSpace(HyperbolicSpace space, ReadOnlySpan<double> values, Span<double> point)
    {
        double height = values[^1];
        if (height <= 0)
            return Invariant($"the height, the last coordinate, is {height}, but it is positive in the upper half-space");

        var across = values[..^1];
        Euclid.Divide(across, space.RootKappa * height, point);
        point[across.Length] = (Euclid.Dot(across, across) + (height - space.Radius) * (height + space.Radius)) / (2 * height);
        return null;
    }

    private static string? ReadPolar(HyperbolicSpace space, double radius, double angle, Span<double> point)
    {
        if (radius < 0)
            return Invariant($"the radius is {radius}, but it cannot be negative; the order is r, θ");

        double length = Hyperboloid.SeparationOf(space, radius);
        (point[0], point[1]) = (length * Math.Cos(angle), length * Math.Sin(angle));
        return null;
    }

    private static double[] WriteBall(PointSpan p, Model model)
    {
        var u = new double[p.Space.Dimension];
        Euclid.Divide(p.Spatial, model == Model.Klein ? p.Height : 1 + p.Height, u);
        double exactGap = model == Model.Klein ? 1 / (p.Height * p.Height) : 2 / (1 + p.Height);
        if (exactGap < Euclid.Epsilon || !(GapToRim(p.Space, u) > 0))
        {
            double distance = Hyperboloid.Distance(p, p.Space.Origin);
            Require.Fail(
                nameof(model),
                $"In Model.{model} doubles cannot hold a point {distance:G4} from the origin: it rounds onto the rim. Use Model.Spatial.");
        }

        return u;
    }

    private static double[] WriteHalfSpace(PointSpan p)
    {
        var values = new double[p.Space.Dimension];
        values[^1] = 1;
        double horospherical = LinearForm.Horospherical(p, values, 1);
        Euclid.Divide(p.Spatial, horospherical, values);
        values[^1] = p.Space.Radius / horospherical;
        return values;
    }

    private static double[] WritePolar(PointSpan p, Model model)
    {
        _ = ValueCount(p.Space, model);
        double angle = Math.Atan2(p[1], p[0]);
        return [Hyperboloid.DistanceOf(p.Space, Euclid.Norm(p.Spatial)), angle < 0 ? angle + Math.Tau : angle];
    }
}
