namespace HypDsl;

/// <summary>
/// Gradient projection with Barzilai–Borwein steps: α is the inverse of the curvature along the last step. A step need only improve on
/// the worst of the last few values, since insisting on descent would undo the method's speed (Birgin, Martínez and Raydan, "Nonmonotone
/// spectral projected gradient methods on convex sets", 2000).
/// </summary>
internal static class Spectral
{
    /// <summary>How many of the last values a step is compared with.</summary>
    private const int Memory = 8;

    /// <summary>A step whose cosine with the gradient is above this has run into the boundary, and not along it.</summary>
    private const double HeadOnCosine = 0.5;

    /// <summary>A focus nearer than this, in units of 1/√κ, lies where it would in flat space.</summary>
    private const double NearestCurvedFocus = 0.01;

    /// <summary>A step that is cut keeps between these shares of its length, so that the search neither crawls nor collapses.</summary>
    private const double LeastKept = 0.1;

    private const double MostKept = 0.5;

    /// <summary>tanh 3: a step towards a focus is at most 3/√κ long.</summary>
    private const double FurthestFocus = 0.995;

    public static SolverStatus Run(Descent descent, SampleGuide? guide = null)
    {
        Span<double> recent = stackalloc double[Memory];
        recent.Fill(descent.Current.Value);
        double stepSize = descent.FirstStepSize;
        if (descent.Current.CurvatureHint > 0)
            stepSize = TowardFocus(descent.Current, 1 / stepSize);
        for (int iteration = 0; ; iteration++)
        {
            descent.Aim(stepSize);

            // A blocked step that is lost in rounding would hide that the place is stationary.
            if (descent.IsBlocked)
                descent.LengthenIfLost();
            if (descent.Check() is { } verdict)
                return verdict;
            guide?.Steer(descent);
            if (Search(descent, Highest(recent)) is { } status)
                return status;

            bool hitBoundary = descent.IsBlocked, headOn = descent.Slope < -HeadOnCosine * descent.Current.GradientNorm * descent.Length;
            descent.Accept();
            var current = descent.Current;
            recent[iteration % Memory] = current.Value;

            // After running into a boundary the next step goes along it, so the curvature just measured is the wrong one.
            double curvature = hitBoundary && headOn && current.CurvatureHint > 0 ? Across(descent) : descent.Curvature;
            stepSize = hitBoundary ? TowardFocus(current, curvature) : 1 / Math.Max(0, curvature);
        }
    }

    /// <summary>
    /// The mean curvature across the last step. For a sum of squared distances the Hessian's trace is known: each term bends by the least
    /// curvature towards its point, and by the hint in all other directions. What the step did not measure of that lies across it.
    /// </summary>
    private static double Across(Descent descent)
    {
        double hint = descent.Current.CurvatureHint, least = descent.Problem.Cost.StrongConvexity, along = descent.Curvature;
        int others = descent.Problem.Domain.Space.Dimension - 1;
        bool fitsSuchASum = least > 0 && least <= along && along <= hint;
        return fitsSuchASum && others > 0 ? hint - (along - least) / others : hint;
    }

    /// <summary>
    /// Where the curvature across the gradient is h, nearby gradients meet at distance artanh(|g|/h). Projecting that focus
    /// is exact for a function of the distance to it, however the boundary bends.
    /// </summary>
    private static double TowardFocus(Iterate at, double curvature)
    {
        var space = at.Domain.Space;
        double ratio = Math.Min(space.RootKappa * at.GradientNorm / Math.Max(0, curvature), FurthestFocus);
        return ratio < NearestCurvedFocus ? 1 / curvature : Math.Log((1 + ratio) / (1 - ratio)) * (space.Radius / (2 * at.GradientNorm));
    }

    private static SolverStatus? Search(Descent descent, double reference)
    {
        var current = descent.Current;
        descent.LengthenIfLost();
        for (double fraction = 1; ;)
        {
            if (descent.Try(fraction) is { } status)
                return status;

            double change = descent.Trial.Value - current.Value, slope = fraction * descent.Slope;
            if (descent.Trial.IsFinite && change <= reference - current.Value + LineSearch.Armijo * slope + current.Noise)
                return null;

            // The minimum of the parabola through both values and the slope.
            fraction *= descent.Trial.IsFinite ? Math.Clamp(slope / (2 * (slope - change)), LeastKept, MostKept) : LineSearch.Blind;
        }
    }

    private static double Highest(ReadOnlySpan<double> values)
    {
        double highest = values[0];
        foreach (double value in values)
            highest = value > highest ? value : highest;
        return highest;
    }
}
