using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace HypDsl;

/// <summary>What a solve found, and why it stopped.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class SolverResult
{
    internal SolverResult(HPoint point) => Point = point;

    /// <summary>The solution or, without convergence, the best point so far.</summary>
    public HPoint Point { get; }

    /// <summary>The objective's value at <see cref="Point"/>, or NaN when the set is empty.</summary>
    public double Value { get; internal init; }

    /// <summary>Why the solver stopped.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolverStatus>))]
    public SolverStatus Status { get; internal init; }

    /// <summary>Whether <see cref="Point"/> is a global minimum or a stationary point.</summary>
    public bool Converged => Status is SolverStatus.GlobalMinimum or SolverStatus.Stationary;

    /// <summary>The method that did the work, which is never <see cref="Method.Auto"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<Method>))]
    public Method Method { get; internal init; }

    /// <summary>The number of iterations.</summary>
    public int Iterations { get; internal init; }

    /// <summary>How often the objective was evaluated. Each evaluation gives both value and gradient.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>How often the set's projection was computed.</summary>
    public int Projections { get; internal init; }

    /// <summary>
    /// Zero at a stationary point: d(p, z)/α for the projected gradient step z of size α, which inside the set is the
    /// gradient's length. An α that is far too large for the objective's curvature counts as a smaller one. The penalty methods give the
    /// length of the Lagrangian's gradient, and a kink that of the shortest subgradient.
    /// </summary>
    public double Stationarity { get; internal init; }

    /// <summary>The most by which a constraint function is violated. It is 0 for the methods that project.</summary>
    public double Violation { get; internal init; }

    /// <summary>
    /// From the penalty methods, a Lagrange multiplier for each of <see cref="IConstraintSet.GetConstraints"/>.
    /// Otherwise empty.
    /// </summary>
    public IReadOnlyList<double> Multipliers { get; internal init; } = [];

    /// <summary>
    /// For a strongly convex objective on a convex set, a bound on the distance from <see cref="Point"/> to the true
    /// minimiser. At a kink or in a stiff valley the gradient bounds nothing useful, and a converged result then has none.
    /// </summary>
    public double? DistanceBound => Bound?.Value;

    /// <summary>The start and every iterate when <see cref="SolverOptions.RecordHistory"/> is set. Otherwise empty.</summary>
    public IReadOnlyList<SolverIteration> History { get; internal init; } = [];

    /// <summary>The status in words, with the likely cause of a failure.</summary>
    public string Message => Cause ?? StatusText.Of(Status);

    internal string? Cause { get; init; }

    private DistanceBound? Bound { get; init; }

    /// <summary>A summary of a few lines.</summary>
    public override string ToString()
    {
        var culture = CultureInfo.InvariantCulture;
        var text = new StringBuilder(Message).AppendLine()
            .AppendLine(culture, $"  point         {Point}")
            .AppendLine(culture, $"  value         {Value:G13}")
            .Append(culture, $"  stationarity  {Stationarity:0.0e0}");
        if (DistanceBound is { } bound)
            text.Append(culture, $", within {bound:0.0e0} of the minimiser");
        if (Multipliers.Count > 0)
            text.AppendLine().Append(culture, $"  multipliers   {HPoint.Describe([.. Multipliers])}, violation {Violation:0.0e0}");
        return text.AppendLine()
            .Append(culture, $"  work          {Method}: {Iterations} iterations, {Evaluations} evaluations")
            .ToString();
    }

    internal static SolverResult Of(Solve solve)
    {
        var (best, problem) = (solve.Journal.Best, solve.Problem);
        return new(best.Point.ToPoint())
        {
            Status = solve.Status,
            Method = solve.Method,
            Value = best.Value,
            Stationarity = best.Stationarity,
            Violation = best.Violation,
            Multipliers = solve.Multipliers,
            Bound = HypDsl.DistanceBound.Of(solve),
            History = solve.Journal.History ?? (IReadOnlyList<SolverIteration>)[],
            Iterations = solve.Journal.Iterations,
            Evaluations = problem.Cost.Evaluations,
            Projections = problem.Region.Projections,
        };
    }
}
