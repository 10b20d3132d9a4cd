using HypDsl.CompilerServices;

namespace HypDsl.Kernels;

/// <summary>What a pass computes from some tiles: a value, and details such as its gradient.</summary>
internal interface IChunkJob
{
    /// <summary>Joins a chunk's result to that of the chunks before it.</summary>
    static abstract double Merge(double total, Span<double> totalDetails, double value, ReadOnlySpan<double> details);

    /// <summary>Returns the value of a range of tiles, and overwrites the details.</summary>
    double Run<TLanes>(CloudTiles tiles, in TileRange range, in PointSpan p, Span<double> details)
        where TLanes : unmanaged, ILanes<TLanes>;
}

/// <summary>The sum of a term over whole tiles. Its details are the gradient, or nothing.</summary>
internal readonly struct SumJob<TTerm>(TTerm term) : IChunkJob
    where TTerm : struct, ICloudTerm
{
    public static double Merge(double total, Span<double> totalDetails, double value, ReadOnlySpan<double> details)
    {
        Euclid.AddScaled(1, details, totalDetails);
        return total + value;
    }

    public double Run<TLanes>(CloudTiles tiles, in TileRange range, in PointSpan p, Span<double> details)
        where TLanes : unmanaged, ILanes<TLanes> => FusedPass<TLanes>.Run(tiles, range, p, in term, details);
}
