using System.Runtime.CompilerServices;

namespace HypDsl;

/// <summary>
/// The coordinates of a cloud, laid out for vector loads. Points come in tiles of <see cref="Width"/>; a tile holds
/// all its first coordinates, then all its second ones, and its times last. The last tile is padded with zeros.
/// </summary>
internal sealed unsafe class CloudTiles
{
    public const int Width = 32;

    public const int DoublesPerCacheLine = 8;

    private readonly double[] _storage;
    private readonly int _start;

    public CloudTiles(HyperbolicSpace space, int count)
    {
        Space = space;
        Count = count;
        TileCount = (int)(((long)count + Width - 1) / Width);
        long length = (long)TileCount * Width * (space.Dimension + 1) + DoublesPerCacheLine;
        if (length > Array.MaxLength)
            Require.Fail(
                nameof(count),
                $"{count} points of dimension {space.Dimension} are too many: a cloud holds up to {Array.MaxLength} numbers.");

        // Pinned, so that loads can be aligned to cache lines and stay so.
        _storage = GC.AllocateArray<double>((int)length, pinned: true);
        _start = FirstAligned(_storage);
        HugePages.Request((nint)Tile(0), (nint)(length - DoublesPerCacheLine) * sizeof(double));
    }

    public HyperbolicSpace Space { get; }

    public int Count { get; }

    public int TileCount { get; }

    /// <summary>The number of doubles in a tile.</summary>
    public int TileLength => Width * (Space.Dimension + 1);

    /// <summary>
    /// A copy that has the coordinates point after point, which suits reading them out of order. It is made on first use.
    /// </summary>
    public double[] Rows => field ??= ReadAll(new double[Count * (Space.Dimension + 1)]);

    /// <summary>The index at which the first whole cache line of a pinned array begins.</summary>
    public static int FirstAligned(double[] pinned) =>
        (int)(-(nint)Unsafe.AsPointer(ref pinned[0]) / sizeof(double) & (DoublesPerCacheLine - 1));

    /// <summary>Writes the coordinates point after point.</summary>
    public double[] ReadAll(double[] rows)
    {
        for (int i = 0; i < Count; i++)
            Read(i, rows.AsSpan(i * (Space.Dimension + 1)));
        return rows;
    }

    /// <summary>The first coordinate of a tile. The pointer is valid while this object is alive.</summary>
    public double* Tile(int tile) => (double*)Unsafe.AsPointer(ref _storage[_start + tile * TileLength]);

    public void Read(int index, Span<double> coordinates)
    {
        int first = Locate(index);
        for (int j = 0; j <= Space.Dimension; j++)
            coordinates[j] = _storage[first + j * Width];
    }

    public void Write(int index, ReadOnlySpan<double> coordinates)
    {
        int first = Locate(index);
        for (int j = 0; j <= Space.Dimension; j++)
            _storage[first + j * Width] = coordinates[j];
    }

    private int Locate(int index)
    {
        if ((uint)index >= (uint)Count)
            Require.OutOfRange(nameof(index), index, $"must be from 0 to {Count - 1}");
        return _start + index / Width * TileLength + index % Width;
    }
}
