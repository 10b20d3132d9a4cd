using System.Runtime.InteropServices;
using HypDsl.Kernels;

namespace HypDsl;

/// <summary>
/// Draws and evaluates the terms of one step. They all see the same points, so it does not matter which thread takes which.
/// </summary>
internal sealed class TermBatch(ISampledSum sum, Domain domain, double[] place) : SharedWork
{
    private const int TermsPerChunk = 32;

    private readonly List<TermChunk> _chunks = [];
    private ArraySegment<int> _terms;
    private SplitMix _random;

    /// <summary>The results, in the order of the terms.</summary>
    public ReadOnlySpan<TermChunk> Results => CollectionsMarshal.AsSpan(_chunks)[..Chunks];

    /// <summary>Returns the sum of the terms, and leaves their gradients in <see cref="Results"/>.</summary>
    public double Evaluate(ArraySegment<int> terms, SplitMix random, int maxThreads)
    {
        (_terms, _random) = (terms, random);
        int chunks = 1 + (terms.Count - 1) / TermsPerChunk;
        while (_chunks.Count < chunks)
            _chunks.Add(new(domain));
        Share(chunks, maxThreads);
        double total = 0;
        foreach (var chunk in Results)
            total += chunk.Value;
        return total;
    }

    protected override void RunChunk(int chunk) =>
        _chunks[chunk].Evaluate(sum, _terms.AsSpan()[StartOf(chunk, _terms.Count)..StartOf(chunk + 1, _terms.Count)], _random, place);
}
