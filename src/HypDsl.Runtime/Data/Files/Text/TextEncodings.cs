using System.Text;

namespace HypDsl.Files;

/// <summary>Works out how a text file is encoded.</summary>
internal static class TextEncodings
{
    private const int LongestWesternRun = 3;

    /// <summary>What a line is read as when it is not UTF-8 and nothing says what it is.</summary>
    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The encoding that the file marks or the caller gives, or null when each line has to show its own.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> head, Encoding? given) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => null,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => given ?? DetectUnmarkedUtf16(head),
    };

    /// <summary>
    /// Western words have a few accented letters among plain ones. A Cyrillic, Greek or East Asian code page
    /// read as a Western one gives long runs of them.
    /// </summary>
    public static bool LooksWestern(ReadOnlySpan<char> text)
    {
        int run = 0;
        foreach (char c in text)
        {
            run = char.IsAscii(c) ? 0 : run + 1;
            if (run > LongestWesternRun || (run > 0 && char.IsControl(c)))
                return false;
        }

        return true;
    }

    // A table is mostly digits, and in UTF-16 each has a zero byte on the same side.
    private static Encoding? DetectUnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int little = 0, big = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            little += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
            big += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
        }

        return little > head.Length / 4 ? Encoding.Unicode : big > head.Length / 4 ? Encoding.BigEndianUnicode : null;
    }
}
