using HypDsl.Files;

namespace HypDsl.Embeddings;

/// <summary>Finds the character between the cells of a table.</summary>
internal static class Separators
{
    /// <summary>Two nodes and a length.</summary>
    private const int CellsWithLength = 3;

    // A later candidate may occur inside the cells of an earlier one: decimal commas, and spaces in names.
    private static readonly char[] Candidates = ['\t', ';', '|', ',', CellSplitter.Whitespace];

    /// <summary>The separator that Excel's first line <c>sep=;</c> declares, or null for any other line.</summary>
    public static char? Declared(ReadOnlySpan<char> line) => line.Trim('"') is ['s', 'e', 'p', '=', var separator] ? separator : null;

    /// <summary>The first candidate that splits more than half as many lines as the best one does.</summary>
    public static char Detect(string[] lines)
    {
        int[] scores = [.. Candidates.Select(candidate => CountSplitLines(lines, candidate))];
        char found = Candidates[Array.FindIndex(scores, score => 2 * score > scores.Max() || score == scores.Max())];
        if (found is ';' or '|' && lines.All(line => HasItOnlyInNames(line, found)))
            return ',';
        return found == ',' && lines.All(HasCommasOnlyInNumbers) ? CellSplitter.Whitespace : found;
    }

    private static int CountSplitLines(string[] lines, char candidate)
    {
        var splitter = new CellSplitter(candidate);
        return lines.Count(line =>
        {
            // A tab at the end of a line is more often a stray than the sign of an empty cell.
            splitter.Split(candidate == '\t' ? line.Trim() : line);
            return splitter.WrittenCount > 1;
        });
    }

    /// <summary>In a line such as <c>gi|1,gi|2</c>, the comma separates and the bar ends a prefix that both names have.</summary>
    private static bool HasItOnlyInNames(string line, char candidate)
    {
        if (new CellSplitter(',').SplitToText(line) is not [var from, var to, ..])
            return false;
        string prefix = from[..(from.IndexOf(candidate) + 1)];
        return prefix.Any(char.IsLetter) && to.StartsWith(prefix, StringComparison.Ordinal);
    }

    /// <summary>In a line such as <c>a b 2,5</c>, the spaces separate and the comma belongs to the number.</summary>
    private static bool HasCommasOnlyInNumbers(string line)
    {
        string[] words = new CellSplitter(CellSplitter.Whitespace).SplitToText(line);
        return !line.Contains(',') || (words.Length >= CellsWithLength && words.All(word => !word.Contains(',') || Cells.IsNumber(word)));
    }
}
