namespace HypDsl;

/// <summary>The points that one draw of a term is about. It is valid only during <see cref="ISampledSum.Draw"/>.</summary>
public sealed class TermSample
{
    private readonly int _pointCount;
    private SplitMix _random;

    internal TermSample(int pointCount) => _pointCount = pointCount;

    /// <summary>The points of this term, after those of the terms that were drawn before it.</summary>
    internal List<int> Points { get; } = [];

    /// <summary>Makes a point of the whole cloud the term's next point. A point may be added more than once.</summary>
    public void Add(int point)
    {
        if ((uint)point >= (uint)_pointCount)
            JointSpan.RefuseIndex(point, _pointCount);
        Points.Add(point);
    }

    /// <summary>
    /// A random number from 0 to <paramref name="limit"/> − 1. The sequence depends only on the seed, the epoch and the term.
    /// </summary>
    public int Next(int limit)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        return _random.Next(limit);
    }

    internal void Begin(SplitMix random) => _random = random;
}
