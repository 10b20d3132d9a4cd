namespace HypDsl;

/// <summary>A file of points is wrong or ambiguous. The message gives the file, the place and the likely cause.</summary>
public sealed class PointFileException : FormatException
{
    internal PointFileException(string message, string fileName, long? line)
        : base(message) => (FileName, Line) = (fileName, line);

    /// <summary>The path that was being read.</summary>
    public string FileName { get; }

    /// <summary>The line of a text file or the row of a binary one, counted from 1; null for a fault of the whole file.</summary>
    public long? Line { get; }
}
