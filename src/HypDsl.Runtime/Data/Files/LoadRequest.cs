namespace HypDsl.Files;

/// <summary>What the caller of a load asked for, and the way back to them: errors and progress.</summary>
internal sealed class LoadRequest
{
    private const double ProgressStep = 0.01;
    private double _reported;

    public LoadRequest(string fileName, Model model, double kappa, LoadOptions? options, CancellationToken cancellation)
    {
        if (!Enum.IsDefined(model))
            throw new ArgumentOutOfRangeException(nameof(model), model, "There is no such model.");
        if (options?.FindFault() is { } fault)
            throw new ArgumentException(fault, nameof(options));

        FileName = fileName;
        Model = model;
        Kappa = new HyperbolicSpace(1, kappa).Kappa; // A bad κ is the caller's fault, so it is refused before the file is read.
        Options = options ?? new LoadOptions();
        Cancellation = cancellation;
    }

    public string FileName { get; }

    public Model Model { get; }

    public double Kappa { get; }

    public LoadOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public bool HasExtension(string extension) => FileName.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    public PointFileException Error(string cause) => new($"{FileName}: {cause}", FileName, null);

    public PointFileException Error(Place place, string cause) => new($"{FileName}, {place}: {cause}", FileName, place.Number);

    /// <summary>Honours cancellation and passes on progress, thinned so that it can be called for every row.</summary>
    public void Advance(double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (fraction < 1 && fraction >= _reported + ProgressStep)
            Options.Progress?.Report(_reported = fraction);
    }
}

/// <summary>A line of a text file or a row of a binary one, counted from 1.</summary>
internal readonly record struct Place(string Unit, long Number)
{
    public static Place Line(long number) => new("line", number);

    public static Place Row(long number) => new("row", number);

    public override string ToString() => $"{Unit} {Number}";
}
