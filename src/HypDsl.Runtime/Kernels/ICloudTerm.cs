using System.ComponentModel;

namespace HypDsl.CompilerServices;

/// <summary>What one point q of a cloud adds to a <see cref="CloudSum"/>, as a function of d(p, q) and ⟨p, q⟩.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICloudTerm
{
    /// <summary>Whether the term reads the distance. Without it the pass skips the arcosh.</summary>
    static abstract bool UsesDistance { get; }

    /// <summary>
    /// Evaluates the term and its two partial derivatives for consecutive points. Lanes past the last point are
    /// ignored.
    /// </summary>
    /// <param name="index">The position of the first lane's point in the cloud.</param>
    /// <param name="distance">d(p, q).</param>
    /// <param name="inner">⟨p, q⟩.</param>
    /// <param name="value">The term.</param>
    /// <param name="byDistance">Its derivative by the distance.</param>
    /// <param name="byInner">Its derivative by the product.</param>
    void Evaluate<TLanes>(int index, TLanes distance, TLanes inner, out TLanes value, out TLanes byDistance, out TLanes byInner)
        where TLanes : struct, ILanes<TLanes>;
}
