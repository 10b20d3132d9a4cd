using System.Text;

namespace HypDsl.Files;

/// <summary>A text file that can be read from its start more than once.</summary>
internal sealed class TextFile(Stream stream, Encoding? encoding, LoadRequest request)
{
    private readonly long _length = Math.Max(1, stream.Length);

    public LineReader Open()
    {
        stream.Position = 0;
        var transcoded = encoding is null ? null : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8, leaveOpen: true);
        return new LineReader(transcoded ?? stream, ownsStream: transcoded is not null, () => (double)stream.Position / _length, request);
    }
}
