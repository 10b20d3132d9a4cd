namespace HypDsl;

/// <summary>
/// An argument holds a NaN or an infinity. Inside a hand-written gradient that is a status of the solve, not an
/// error.
/// </summary>
internal sealed class NonFiniteException(string? name, FormattableString cause)
    : ArgumentException(FormattableString.Invariant(cause), name);
