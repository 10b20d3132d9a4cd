using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HypDsl.Files;

/// <summary>
/// The start of a NumPy file, as <c>numpy.lib.format</c> defines it: magic bytes, a version, a length, and a Python dictionary.
/// </summary>
internal sealed partial record NpyHeader(long Rows, long Columns, int ItemSize, bool IsBigEndian, bool IsFortranOrder)
{
    private const string Truncated = "it ends inside its header. Is it truncated?";

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads the header and leaves the stream at the first number.</summary>
    public static NpyHeader Read(Stream stream, LoadRequest request)
    {
        string text = ReadDictionary(stream, request);
        Match type = TypeEntry().Match(text), order = OrderEntry().Match(text), shape = ShapeEntry().Match(text);
        if (!type.Success || !order.Success || !shape.Success)
            throw request.Error("its header does not give 'descr', 'fortran_order' and 'shape'. Is it damaged?");

        string descriptor = type.Groups[1].Value;
        if (descriptor is not ['<' or '>', 'f', '2' or '4' or '8'])
        {
            string kind = type.Groups[1].Success ? $"of type {Cells.Quote(descriptor)}" : "records";
            throw request.Error($"its entries are {kind}, not floating-point numbers. Save array.astype(float).");
        }

        string[] sizes = shape.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (sizes is not [var first, var second] || !TrySize(first, out long rows) || !TrySize(second, out long columns))
            throw request.Error($"its shape is {Cells.Quote(shape.Groups[1].Value)}, not (points, coordinates). Reshape it.");

        return new(rows, columns, descriptor[2] - '0', descriptor[0] == '>', order.Groups[1].Value == "True");
    }

    private static string ReadDictionary(Stream stream, LoadRequest request)
    {
        Span<byte> prefix = stackalloc byte[12];
        stream.Position = 0;
        int read = stream.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false);
        if (!prefix.StartsWith(Magic))
            throw request.Error("it does not start as a NumPy file does. Was it written by numpy.save?");
        if (read < prefix.Length)
            throw request.Error(Truncated);

        (int start, long length) = (prefix[6], prefix[7]) switch
        {
            (1, 0) => (10, BinaryPrimitives.ReadUInt16LittleEndian(prefix[8..])),
            (2 or 3, 0) => (12, (long)BinaryPrimitives.ReadUInt32LittleEndian(prefix[8..])),
            var (major, minor) => throw request.Error($"its NumPy format version is {major}.{minor}; 1.0, 2.0 and 3.0 are known."),
        };
        if (length > Math.Min(stream.Length - start, Limits.LineBytes))
            throw request.Error(Truncated);

        var text = new byte[length];
        stream.Position = start;
        stream.ReadExactly(text);
        return Encoding.Latin1.GetString(text);
    }

    // Python 2 wrote its long integers with a suffix.
    private static bool TrySize(string text, out long size) =>
        long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out size);

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^()]*)\)""")]
    private static partial Regex ShapeEntry();
}
