using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HypDsl.Kernels;

/// <summary>
/// While one of these is open, this thread's sums over large clouds are estimated from a sample of their tiles. That gives a solver a cheap
/// likeness of any built-in or compiled objective. Only sums at the solver's own buffer are touched, so whatever else the user's code
/// computes meanwhile is exact.
/// </summary>
internal readonly unsafe ref struct CloudSampling
{
    /// <summary>Scalar code takes about as long for this many points as a pass takes for a sample.</summary>
    public const int ManyPoints = 512;

    /// <summary>With fewer tiles, a sample that is large enough to guide a solve costs as much as it saves.</summary>
    private const int LeastTiles = 1536;

    /// <summary>
    /// A sample has this many times the root of the number of tiles: 1 in 16 of 100,000 points, and 1 in 50 of a million. Its curvature is
    /// then right to two or three digits, which is what each pass over all points gains.
    /// </summary>
    private const double TilesPerRoot = 3.5;

    /// <summary>A solve makes about this many estimates, so one has to be at least so many times cheaper than an evaluation.</summary>
    private const int LeastSaving = 8;

    [ThreadStatic]
    private static State s_state;

    private readonly State _outer;

    /// <summary>Opens the sampling.</summary>
    /// <param name="place">The solver's buffer, which must stay pinned until this is disposed of.</param>
    /// <param name="share">The size of the samples, as a share of the usual one.</param>
    public CloudSampling(double* place, double share) => (_outer, s_state) = (s_state, new() { Place = place, Share = share });

    /// <summary>Whether any sum since the opening was only estimated.</summary>
    public static bool HasEstimated => s_state.Skipped > 0;

    /// <summary>Whether the samples have spared most of the work since the opening.</summary>
    public static bool HasPaid => IsOpen && s_state.Visited + s_state.Skipped >= LeastSaving * s_state.Visited;

    /// <summary>Whether a sampling has been opened on this thread, and not declined since.</summary>
    private static bool IsOpen => s_state.Place is not null;

    /// <summary>Whether a sum at p is to visit only a sample of its tiles.</summary>
    public static bool TryThin(in TileRange range, in PointSpan p, out TileRange sample)
    {
        sample = default;
        if (!IsOpen)
            return false;

        ref var state = ref s_state;
        bool isSampled = range.Count >= LeastTiles && Unsafe.AreSame(ref *state.Place, ref MemoryMarshal.GetReference(p.Coordinates));
        if (!isSampled)
        {
            state.Visited += range.Count;
            return false;
        }

        sample = range.Sample((int)(state.Share * TilesPerRoot * Math.Sqrt(range.Count)));
        state.Visited += sample.Count;
        state.Skipped += range.Count - sample.Count;
        return true;
    }

    /// <summary>Says that the evaluation does work which no sample spares. The sums that follow are exact.</summary>
    public static void Decline() => s_state.Place = null;

    /// <summary>Declines if the evaluation goes through many points in some way other than a sum.</summary>
    public static void NoteUnsampled(int points)
    {
        if (points >= ManyPoints)
            Decline();
    }

    public void Dispose() => s_state = _outer;

    private struct State
    {
        public double* Place;
        public double Share;
        public long Visited;
        public long Skipped;
    }
}
