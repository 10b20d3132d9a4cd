using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace HypDsl.CompilerServices;

/// <summary>
/// The steps of a generated reverse sweep in which zero beats infinity and NaN. A value that was computed but not used
/// then adds nothing, and √(x² + y²) gets the subgradient 0 at its kink.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Adjoint
{
    /// <summary>Checks the length of a gradient buffer, and clears it.</summary>
    public static void Begin(PointSpan p, Span<double> gradient)
    {
        Require.Length(gradient, p.Coordinates.Length, "the gradient's components, then a curvature");
        gradient.Clear();
    }

    /// <summary>The product of two derivatives in the chain rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Chain(double outer, double inner) => outer == 0 || inner == 0 ? 0 : outer * inner;

    /// <summary>Adds a multiple of another gradient buffer.</summary>
    public static void AddScaled(ReadOnlySpan<double> source, double weight, Span<double> gradient)
    {
        if (weight != 0 && double.IsFinite(weight))
        {
            Calculus.AddScaled(source, weight, gradient);
            return;
        }

        for (int j = 0; j < source.Length; j++)
            gradient[j] += Chain(weight, source[j]);
    }

    /// <summary>Adds the gradient of p[index]. That of the time is zero at the origin, whatever the weight.</summary>
    public static void AddCoordinateGradient(PointSpan p, int index, double weight, Span<double> gradient)
    {
        if (double.IsFinite(weight) || index < p.Space.Dimension || p.Spatial.ContainsAnyExcept(0.0))
            Calculus.AddCoordinateGradient(p, index, weight, gradient);
    }
}
