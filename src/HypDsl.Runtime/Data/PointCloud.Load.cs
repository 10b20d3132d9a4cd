using HypDsl.Files;

namespace HypDsl;

public sealed partial class PointCloud
{
    /// <summary>
    /// Reads a CSV, TSV or whitespace table, a word2vec text or binary file, a NumPy array or a polar network map.
    /// The format is told from the content.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="model">The model that the file's coordinates are written in.</param>
    /// <param name="kappa">The curvature is −κ.</param>
    /// <param name="options">Choices of columns and layout, and a receiver of progress.</param>
    /// <param name="cancellationToken">Stops the load with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="PointFileException">The file is wrong or ambiguous.</exception>
    public static PointCloud Load(
        string path, Model model, double kappa = 1, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var request = new LoadRequest(path, model, kappa, options, cancellationToken);
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return FileFormats.Read(stream, request);
    }

    /// <summary>Reads the rest of a stream as <see cref="Load"/> reads a file, and leaves the stream open.</summary>
    /// <inheritdoc cref="Load"/>
    public static PointCloud FromStream(
        Stream stream, Model model, double kappa = 1, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        string name = (stream as FileStream)?.Name ?? "stream";
        return FileFormats.Read(stream, new LoadRequest(name, model, kappa, options, cancellationToken));
    }
}
