using System.Runtime.CompilerServices;

namespace HypDsl;

/// <summary>A point whose coordinates live in someone else's buffer: what solvers pass around so as not to allocate.</summary>
public readonly ref struct PointSpan
{
    /// <summary>Views n + 1 coordinates, time last, as a point. Only their number is checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointSpan(HyperbolicSpace space, ReadOnlySpan<double> coordinates)
    {
        if (coordinates.Length != space.Dimension + 1)
            Require.Length(coordinates, space.Dimension + 1, "the spatial coordinates, then time");
        Space = space;
        Coordinates = coordinates;
    }

    /// <summary>The space this point lies in.</summary>
    public HyperbolicSpace Space { get; }

    /// <summary>All n + 1 coordinates, time last.</summary>
    public ReadOnlySpan<double> Coordinates { get; }

    /// <summary>The n spatial coordinates.</summary>
    public ReadOnlySpan<double> Spatial => Coordinates[..^1];

    /// <summary>The last coordinate.</summary>
    public double Time => Coordinates[^1];

    /// <summary>√κ·t, the hyperbolic cosine of √κ times the distance from the origin.</summary>
    internal double Height => Space.RootKappa * Time;

    /// <summary>Whether it is exactly the origin, where most solves start and most balls are centred.</summary>
    internal bool IsOrigin => Time == Space.Radius && Euclid.IsZero(Spatial);

    /// <summary>A spatial coordinate for an index from 0 to n − 1, and time for n.</summary>
    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)Coordinates.Length)
                RefuseIndex(Space, index);
            return Coordinates[index];
        }
    }

    /// <summary>Views a point without copying it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator PointSpan(HPoint point)
    {
        ArgumentNullException.ThrowIfNull(point);
        return new(point.Space, point.Coordinates);
    }

    /// <summary>Copies the coordinates into a point that can be kept.</summary>
    public HPoint ToPoint() => Hyperboloid.IsHeld(this) ? new(Space, Coordinates.ToArray()) : Space.Point(Spatial.ToArray());

    internal static void RefuseIndex(HyperbolicSpace space, int index) =>
        Require.OutOfRange(nameof(index), index, $"must be from 0 to {space.Dimension} (time) in {space}");
}
