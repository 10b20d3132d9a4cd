using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace HypDsl.Files;

/// <summary>
/// Reads word2vec's binary format: a text header, then for each word its bytes, a space and little-endian float32 numbers.
/// The original tool ends each vector with a line feed, and gensim does not.
/// </summary>
internal static class Word2VecBinaryReader
{
    public static Word2VecHeader? Recognise(ReadOnlySpan<byte> head, LoadRequest request)
    {
        int end = head.IndexOf((byte)'\n');
        if (end < 0)
            return null;
        var body = head[(end + 1)..];
        string secondLine = Encoding.Latin1.GetString(body).Split('\n', 2)[0];
        if (Word2VecHeader.Parse(Encoding.Latin1.GetString(head[..end]), secondLine) is not { } header || header.IsTextRow(secondLine))
            return null;

        // The head may end inside a character, which says nothing about the file.
        var wholeCharacters = body[..(body.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)];
        bool isBinary = body.ContainsAnyInRange((byte)0, (byte)8) || !Utf8.IsValid(body.Length < 1024 ? body : wholeCharacters);
        return isBinary || request.HasExtension(".bin") ? header : null;
    }

    public static PointCloud Read(Stream stream, Word2VecHeader header, LoadRequest request)
    {
        stream.Position = 0;
        var word = new List<byte>();
        ReadUntil(stream, '\n', word);
        Int128 least = header.Count * ((Int128)header.Length * sizeof(float) + 2);
        if (header.Length <= Limits.Columns && least > stream.Length - stream.Position)
        {
            throw request.Error(Place.Line(1), $"the header promises {header.Count} vectors of {header.Length} numbers, "
                + $"but only {stream.Length - stream.Position} bytes follow. Is the file truncated?");
        }

        Limits.Require(request, header.Count, header.Length);
        var columns = ColumnChoice.ForFixedFormat(request, (int)header.Length + 1, name: 0);
        var builder = new CloudBuilder(request, header.Count, columns.Coordinates.Length, columns.Name is not null);
        var vector = new byte[header.Length * sizeof(float)];
        var values = new double[columns.Coordinates.Length];
        for (long row = 1; row <= header.Count; row++)
        {
            request.Advance((double)row / header.Count);
            var place = Place.Row(row);
            if (!ReadUntil(stream, ' ', word) || stream.ReadAtLeast(vector, vector.Length, throwOnEndOfStream: false) < vector.Length)
                throw request.Error(place, $"the file ends here, but its header promises {header.Count} vectors. Is it truncated?");
            for (int i = 0; i < values.Length; i++)
                values[i] = BinaryPrimitives.ReadSingleLittleEndian(vector.AsSpan((columns.Coordinates[i] - 1) * sizeof(float)));
            builder.Add(place, values, Decode(CollectionsMarshal.AsSpan(word).TrimStart("\r\n"u8), place, request));
        }

        for (int next; (next = stream.ReadByte()) >= 0;)
        {
            if (next is not ('\r' or '\n'))
                throw request.Error(Place.Row(header.Count + 1), $"data follows the {header.Count} vectors that the header promises.");
        }

        return builder.Build();
    }

    private static bool ReadUntil(Stream stream, char end, List<byte> bytes)
    {
        bytes.Clear();
        for (int next; bytes.Count < Limits.LineBytes && (next = stream.ReadByte()) >= 0; bytes.Add((byte)next))
        {
            if (next == end)
                return true;
        }

        return false;
    }

    private static string Decode(ReadOnlySpan<byte> word, Place place, LoadRequest request)
    {
        // Once a vector has been read with the wrong length, the next word starts in the middle of numbers.
        if (word.ContainsAnyInRange((byte)0, (byte)0x1F) || (request.Options.Encoding is null && !Utf8.IsValid(word)))
        {
            throw request.Error(place, "the word is not UTF-8 text. Either the vectors are not float32 of the header's length, "
                + "or LoadOptions.Encoding is needed.");
        }

        return (request.Options.Encoding ?? Encoding.UTF8).GetString(word);
    }
}
