namespace HypDsl;

/// <summary>Lowers a sum of many terms by projected steps on a few terms at a time. A step costs what its terms touch.</summary>
public static class StochasticSolver
{
    /// <summary>Each term draws from the random stream with its own number, so the shuffle takes a number that no term has.</summary>
    private const int ShuffleStream = -1;

    /// <summary>Lowers a sum over the whole space.</summary>
    /// <param name="sum">The terms.</param>
    /// <param name="start">Where each point starts. It also gives their number, their space and their names.</param>
    /// <param name="options">Null for the defaults.</param>
    public static StochasticResult Minimize(ISampledSum sum, PointCloud start, StochasticOptions? options = null) =>
        Run(sum, null, start, options ?? new());

    /// <summary>Lowers a sum, and projects every point that a step moves.</summary>
    /// <param name="sum">The terms.</param>
    /// <param name="set">
    /// One convex set for all points, or <see cref="Sets.Each"/>. Constraints without a projection are refused. Several threads may project
    /// on it at once.
    /// </param>
    /// <param name="start">
    /// Where each point starts, before it is projected. It also gives their number, their space and their names.
    /// </param>
    /// <param name="options">Null for the defaults.</param>
    public static StochasticResult Minimize(ISampledSum sum, IJointSet set, PointCloud start, StochasticOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(set);
        return Run(sum, set, start, options ?? new());
    }

    private static StochasticResult Run(ISampledSum sum, IJointSet? set, PointCloud start, StochasticOptions options)
    {
        ArgumentNullException.ThrowIfNull(sum);
        ArgumentNullException.ThrowIfNull(start);
        options.Validate();
        Require.Positive(sum.Count);
        var region = new Region(set, start, []);
        if (region.NeedsMultipliers)
            Require.Fail(nameof(set), $"Stochastic steps need a projection for each point, and {set} has none: use Solver.Minimize.");

        var place = new double[region.Domain.Length];
        region.Project(JointSpan.Pack(start, []), place);
        List<double> values = [];
        var status = RunEpochs(sum, region, place, options, values);
        return new(new JointSpan(start, place).ToCloud(), status, values.AsReadOnly());
    }

    private static SolverStatus RunEpochs(ISampledSum sum, Region region, double[] place, StochasticOptions options, List<double> values)
    {
        var batch = new TermBatch(sum, region.Domain, place);
        var step = new SparseStep(region, place, options);
        int[] order = [.. Enumerable.Range(0, sum.Count)];

        // Mixing the seed once keeps the epochs of neighbouring seeds apart.
        var ofRun = new SplitMix((ulong)options.Seed).For(0);
        for (int epoch = 0; epoch < options.Epochs; epoch++)
        {
            var random = ofRun.For(epoch);
            Shuffle(order, random.For(ShuffleStream));
            double total = 0;
            for (int done = 0, size; done < order.Length; done += size)
            {
                if (options.CancellationToken.IsCancellationRequested)
                    return SolverStatus.Cancelled;
                size = Math.Min(options.BatchSize, order.Length - done);
                total += batch.Evaluate(new(order, done, size), random, options.MaxThreads);
                if (!double.IsFinite(total))
                    return SolverStatus.NonFinite;
                double elapsed = (epoch + (double)done / order.Length) / options.Epochs;
                if (step.Take(batch, double.Lerp(options.Rate, options.FinalRate, elapsed)) is { } failure)
                    return failure;
            }

            values.Add(total);
            options.Progress?.Report(total);
        }

        return SolverStatus.IterationLimit;
    }

    private static void Shuffle(int[] order, SplitMix random)
    {
        for (int last = order.Length - 1; last > 0; last--)
        {
            int other = random.Next(last + 1);
            (order[last], order[other]) = (order[other], order[last]);
        }
    }
}
