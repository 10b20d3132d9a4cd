using System.Text.RegularExpressions;

namespace HypDsl.Embeddings;

/// <summary>Names the formats of graphs that are not read, so that none passes for a list of oddly named edges.</summary>
internal static partial class OtherFormats
{
    public static string? Describe(ReadOnlySpan<byte> bytes, string head) => bytes switch
    {
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "a spreadsheet or an archive",
        [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => "a NumPy array",
        [0x80, >= 2 and <= 5, ..] => "a Python pickle, which is not opened because that can run code",
        _ => Openings().Match(head).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name switch
        {
            null => null,
            "LFS" => "a Git LFS pointer and not the data, which git lfs pull fetches",
            "Alignment" => "an alignment of sequences, from which a tree or distances have yet to be computed",
            var name => $"in {name} format",
        },
    };

    [GeneratedRegex("""
        \A\s*(
          (?<XML><(\?xml|!doctype|graphml|gexf|html|phyloxml))
        | (?<JSON>\{\s*"|\[\s*[\[{"])
        | (?<NEXUS>\#nexus)
        | (?<Pajek>\*(vertices|network)\s)
        | (?<MatrixMarket>%%?MatrixMarket)
        | (?<DOT>(strict\s+)?(di)?graph(\s+\S+)?\s*\{)
        | (?<GML>(creator\s+".*\s+)?graph\s*\[)
        | (?<Alignment>\d+[\ \t]+\d+[\ \t]*\r?\n\S+[\ \t]+([ACGTUN?-]{10}|(?-i:[A-Z?-]{30}|[A-Z?-]{10}\ [A-Z?-]{10}\s)))
        | (?<LFS>version\ https://git-lfs))
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Openings();
}
