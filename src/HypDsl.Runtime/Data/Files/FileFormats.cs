namespace HypDsl.Files;

/// <summary>Tells the format from the first bytes and hands the file to its reader.</summary>
internal static class FileFormats
{
    private const int HeadBytes = 1 << 16;

    public static PointCloud Read(Stream stream, LoadRequest request)
    {
        request.Cancellation.ThrowIfCancellationRequested();

        // The readers measure a file before they allocate for it, so they must be able to go back to its start.
        using var copy = stream.CanSeek && stream.Position == 0 ? null : Copy(stream, request.Cancellation);
        var cloud = ReadFromStart(copy ?? stream, request);
        request.Options.Progress?.Report(1);
        return cloud;
    }

    private static PointCloud ReadFromStart(Stream stream, LoadRequest request)
    {
        Span<byte> head = new byte[Math.Min(HeadBytes, stream.Length)];
        stream.ReadExactly(head);

        if (head.StartsWith(NpyHeader.Magic) || request.HasExtension(".npy"))
            return NpyReader.Read(stream, request);
        if (Word2VecBinaryReader.Recognise(head, request) is { } header)
            return Word2VecBinaryReader.Read(stream, header, request);
        if (DescribeContainer(head) is { } advice)
            throw request.Error(advice);
        return TableReader.Read(new TextFile(stream, TextEncodings.Detect(head, request.Options.Encoding), request), request);
    }

    private static string? DescribeContainer(ReadOnlySpan<byte> head) => head switch
    {
        [0x50, 0x4B, 0x03, 0x04, ..] => "it is a zip archive, such as .xlsx, .npz or a PyTorch checkpoint. Save it as CSV or .npy.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "it is an Excel workbook. Save it as CSV.",
        [0x1F, 0x8B, ..] => "it is compressed with gzip. Unpack it, or pass a GZipStream to PointCloud.FromStream.",
        [0x80, >= 2 and <= 5, ..] => "it is a Python pickle. Save the vectors with numpy.save or save_word2vec_format.",
        _ => null,
    };

    private static MemoryStream Copy(Stream stream, CancellationToken cancellation)
    {
        var copy = new MemoryStream();
        var buffer = new byte[HeadBytes];
        for (int read; (read = stream.Read(buffer)) > 0; cancellation.ThrowIfCancellationRequested())
            copy.Write(buffer, 0, read);
        copy.Position = 0;
        return copy;
    }
}
