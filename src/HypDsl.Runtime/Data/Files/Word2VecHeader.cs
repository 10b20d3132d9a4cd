using System.Globalization;

namespace HypDsl.Files;

/// <summary>The first line of a word2vec file, text or binary: the number of words and the length of their vectors.</summary>
internal readonly record struct Word2VecHeader(long Count, long Length)
{
    /// <summary>Reads the first line, unless the second shows both to be rows of a two-column table.</summary>
    public static Word2VecHeader? Parse(string firstLine, string secondLine)
    {
        if (Words(firstLine) is not [var count, var length] || !TryCount(count, out long rows) || !TryCount(length, out long columns))
            return null;
        return Words(secondLine) is [var first, var second] && Cells.IsNumber(first) && Cells.IsNumber(second) ? null : new(rows, columns);
    }

    public bool IsTextRow(string line) =>
        Words(line) is [_, .. var numbers] && numbers.Length == Length && numbers.All(n => Cells.IsNumber(n));

    private static string[] Words(string line) => line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries);

    private static bool TryCount(string text, out long count) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count);
}
