namespace HypDsl;

/// <summary>How a stochastic step follows from a gradient.</summary>
public enum StochasticMethod
{
    /// <summary>Riemannian Adam (Bécigneul and Ganea): each point's gradient is divided by its own usual length.</summary>
    Adam,

    /// <summary>Plain stochastic gradient descent.</summary>
    Sgd,
}

/// <summary>How <see cref="StochasticSolver"/> runs.</summary>
public sealed record StochasticOptions
{
    /// <summary>The method, Adam unless set.</summary>
    public StochasticMethod Method { get; init; }

    /// <summary>How often every term is drawn, 100 unless set.</summary>
    public int Epochs { get; init; } = 100;

    /// <summary>
    /// How many terms make one step, 32 unless set. Threads share the terms of a step, and repay their cost from some hundreds.
    /// </summary>
    public int BatchSize { get; init; } = 32;

    /// <summary>
    /// The rate of the first step, 0.1 unless set. For Adam it is about the length of a step in units of 1/√κ. For SGD it multiplies
    /// the summed gradient of a batch. No step is longer than 1/√κ.
    /// </summary>
    public double Rate { get; init; } = 0.1;

    /// <summary>The rate falls in a straight line to this one, which is 0 unless set.</summary>
    public double FinalRate { get; init; }

    /// <summary>Adam's β₁ in [0, 1), 0.9 unless set: the share of a point's last direction that its next one keeps.</summary>
    public double Momentum { get; init; } = 0.9;

    /// <summary>Decides the order of the terms and all that they draw.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads, all processors unless set. The result does not depend on it.</summary>
    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told after each epoch the sum of its terms, as they were when drawn.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Ends the run with <see cref="SolverStatus.Cancelled"/> and the points so far. Nothing is thrown.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal void Validate()
    {
        if (!Enum.IsDefined(Method))
            Require.OutOfRange(nameof(Method), (int)Method, "must be one of the named methods");
        Require.Positive(Epochs);
        Require.Positive(BatchSize);
        Require.Positive(Rate);
        Require.NonNegative(FinalRate);
        Require.Positive(MaxThreads);
        if (Momentum is not (>= 0 and < 1))
            Require.OutOfRange(nameof(Momentum), Momentum, "must be at least 0 and below 1");
    }
}
