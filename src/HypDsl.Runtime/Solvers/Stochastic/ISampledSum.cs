namespace HypDsl;

/// <summary>
/// A sum of terms for <see cref="StochasticSolver"/>. Each term is an objective over a few of the points, which may be drawn at random.
/// </summary>
public interface ISampledSum
{
    /// <summary>The number of terms. An epoch draws each of them once.</summary>
    int Count { get; }

    /// <summary>
    /// Picks the points of a term, and returns its objective. Several threads call this at once, so it must change nothing but the sample.
    /// </summary>
    /// <param name="term">From 0 to <see cref="Count"/> − 1.</param>
    /// <param name="sample">Takes the points, and gives random numbers. The objective's <c>x[k]</c> is the k-th point added.</param>
    IJointObjective Draw(int term, TermSample sample);
}
