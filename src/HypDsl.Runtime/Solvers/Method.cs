namespace HypDsl;

/// <summary>A way to minimise.</summary>
public enum Method
{
    /// <summary>
    /// <see cref="Spectral"/> where the set has a projection, finished by gradient sampling if the objective has a kink at
    /// the solution, and <see cref="AugmentedLagrangian"/> where it has none.
    /// </summary>
    Auto,

    /// <summary>Gradient projection with one step size throughout.</summary>
    ConstantStep,

    /// <summary>Gradient projection with an Armijo search along the geodesic to the projected step.</summary>
    Backtracking,

    /// <summary>Gradient projection with Barzilai–Borwein steps and a non-monotone safeguard.</summary>
    Spectral,

    /// <summary>Gradient projection with momentum and restarts.</summary>
    Accelerated,

    /// <summary>The augmented Lagrangian of the set's constraint functions, minimised by L-BFGS.</summary>
    AugmentedLagrangian,

    /// <summary>A smoothed exact penalty on the set's constraint functions, minimised by L-BFGS.</summary>
    ExactPenalty,
}
