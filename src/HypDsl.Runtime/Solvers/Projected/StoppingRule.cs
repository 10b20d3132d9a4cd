namespace HypDsl;

/// <summary>When a projected method has converged, and when it has stopped getting anywhere.</summary>
internal struct StoppingRule(double? tolerance, double knownCurvature)
{
    /// <summary>The default accuracy of the solution, in units of 1/√κ.</summary>
    private const double Accuracy = 1e-10;

    private const int Patience = 100;
    private const int PatienceNearRounding = 12;

    private double _flattest = double.PositiveInfinity;
    private double _bestValue = double.PositiveInfinity;
    private double _bestStationarity = double.PositiveInfinity;
    private int _idle;

    public readonly bool HasStalled => _idle > Patience;

    /// <summary>
    /// Notes the second derivative measured along a step. Only the least of the whole run counts: near a kink the recent
    /// ones grow without bound, and would make any gradient look small.
    /// </summary>
    public void Observe(double curvature, Iterate from) => _flattest = Math.Min(_flattest, Math.Max(curvature, LeastCurvature(from)));

    /// <summary>What turns a stationarity into a distance to the solution.</summary>
    public readonly double Curvature(Iterate at) =>
        Math.Max(Math.Max(knownCurvature, LeastCurvature(at)), double.IsFinite(_flattest) ? _flattest : 0);

    /// <summary>Whether a stationarity is small enough, by the curvature seen so far.</summary>
    public readonly bool Accepts(double stationarity, Iterate at) => stationarity <= (tolerance ?? Curvature(at) * AccuracyAt(at));

    /// <summary>Whether it is small enough whatever the curvature turns out to be.</summary>
    public readonly bool IsSure(double stationarity, Iterate at) =>
        stationarity <= (tolerance ?? Math.Max(knownCurvature, LeastCurvature(at)) * AccuracyAt(at));

    /// <summary>
    /// Counts the iterations in which neither value nor stationarity fell, and those whose steps are next to nothing.
    /// </summary>
    public void Track(Iterate at, double lastStep)
    {
        bool closer = at.Stationarity < 0.999 * _bestStationarity, lower = at.Value < _bestValue - at.Noise;
        bool creeping = lastStep < 1e-9 * at.Point.Space.Radius + 64 * Hyperboloid.Resolution(at.Point);
        _idle = closer || (lower && !creeping) ? 0 : _idle + (creeping ? Patience / PatienceNearRounding : 1);
        _bestValue = lower ? at.Value : _bestValue;
        _bestStationarity = closer ? at.Stationarity : _bestStationarity;
    }

    private static double AccuracyAt(Iterate at) =>
        Math.Min(Accuracy * at.Point.Space.Radius + 32 * Hyperboloid.Resolution(at.Point), 0.01 * at.Point.Space.Radius);

    /// <summary>A function flatter than this is, to a step of limited length, linear.</summary>
    private static double LeastCurvature(Iterate at) => at.GradientNorm * at.Point.Space.RootKappa / Descent.MaxStep;
}
