using static System.Buffers.Binary.BinaryPrimitives;

namespace HypDsl.Files;

/// <summary>Reads a two-dimensional NumPy array, one point a row, in blocks of rows whatever its order in the file.</summary>
internal static class NpyReader
{
    private const int BlockBytes = 4 << 20;

    public static PointCloud Read(Stream stream, LoadRequest request)
    {
        var header = NpyHeader.Read(stream, request);
        long start = stream.Position;
        RequireLength(header, stream.Length - start, request);
        Limits.Require(request, header.Rows, header.Columns);

        int width = (int)header.Columns, rowBytes = width * header.ItemSize;
        int[] columns = ColumnChoice.ForFixedFormat(request, width, name: null).Coordinates;
        var builder = new CloudBuilder(request, header.Rows, columns.Length, hasNames: false);
        int blockRows = (int)Math.Min(header.Rows, BlockBytes / rowBytes);
        var block = new byte[blockRows * rowBytes];
        var values = new double[columns.Length];

        for (long first = 0; first < header.Rows; first += blockRows)
        {
            int rows = (int)Math.Min(blockRows, header.Rows - first);
            ReadBlock(stream, header, start, first, block.AsSpan(0, rows * rowBytes));
            (int rowStride, int columnStride) = header.IsFortranOrder ? (1, rows) : (width, 1);
            for (int row = 0; row < rows; row++)
            {
                request.Advance((double)(first + row) / header.Rows);
                for (int i = 0; i < values.Length; i++)
                    values[i] = ReadNumber(block.AsSpan((row * rowStride + columns[i] * columnStride) * header.ItemSize), header);
                builder.Add(Place.Row(first + row + 1), values, name: null);
            }
        }

        return builder.Build();
    }

    private static void RequireLength(NpyHeader header, long available, LoadRequest request)
    {
        double promised = (double)header.Rows * header.Columns * header.ItemSize;
        if (promised != available)
        {
            throw request.Error($"its header promises {header.Rows} × {header.Columns} numbers of {header.ItemSize} bytes, "
                + $"but {available} bytes follow. " + (promised > available ? "Is it truncated?" : "Were several arrays saved to it?"));
        }
    }

    private static void ReadBlock(Stream stream, NpyHeader header, long start, long firstRow, Span<byte> block)
    {
        if (!header.IsFortranOrder)
        {
            stream.ReadExactly(block);
            return;
        }

        int columnBytes = block.Length / (int)header.Columns;
        for (int column = 0; column < header.Columns; column++)
        {
            stream.Position = start + (column * header.Rows + firstRow) * header.ItemSize;
            stream.ReadExactly(block.Slice(column * columnBytes, columnBytes));
        }
    }

    private static double ReadNumber(ReadOnlySpan<byte> bytes, NpyHeader header) => header.ItemSize switch
    {
        2 => (double)(header.IsBigEndian ? ReadHalfBigEndian(bytes) : ReadHalfLittleEndian(bytes)),
        4 => header.IsBigEndian ? ReadSingleBigEndian(bytes) : ReadSingleLittleEndian(bytes),
        _ => header.IsBigEndian ? ReadDoubleBigEndian(bytes) : ReadDoubleLittleEndian(bytes),
    };
}
