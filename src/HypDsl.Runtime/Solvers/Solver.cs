using System.Runtime.CompilerServices;

namespace HypDsl;

/// <summary>Minimises an objective over a set. Objectives, sets and clouds can be shared by solves that run in parallel.</summary>
public static class Solver
{
    /// <summary>Minimises over the whole space.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="start">Where to start. It also gives the space.</param>
    /// <param name="options">Null for the defaults.</param>
    public static SolverResult Minimize(IObjective objective, HPoint start, SolverOptions? options = null) =>
        MinimizeOne(objective, null, start, options ?? SolverOptions.Default);

    /// <summary>Minimises over a set. A failure to converge is not an exception: see <see cref="SolverResult.Status"/>.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="set">The feasible set.</param>
    /// <param name="start">Where to start. It is projected first if the set has a projection.</param>
    /// <param name="options">Null for the defaults.</param>
    public static SolverResult Minimize(IObjective objective, IConstraintSet set, HPoint start, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(set);
        return MinimizeOne(objective, set, start, options ?? SolverOptions.Default);
    }

    // The overloads for many points are generic because F# then prefers those above where its arguments have no type yet,
    // as in `let solve objective start = Solver.Minimize(objective, start)`. Otherwise it would refuse that as ambiguous.

    /// <summary>Minimises over many points.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="start">Where each point starts. It also gives their number, their space and their names.</param>
    /// <param name="options">Null for the defaults.</param>
    [OverloadResolutionPriority(1)]
    public static JointResult Minimize<TObjective>(TObjective objective, PointCloud start, SolverOptions? options = null)
        where TObjective : IJointObjective =>
        Minimize(objective, start, [], options);

    /// <summary>Minimises over many points and some numbers.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="start">Where each point starts. It also gives their number, their space and their names.</param>
    /// <param name="numbers">Where each unknown number starts.</param>
    /// <param name="options">Null for the defaults.</param>
    public static JointResult Minimize<TObjective>(TObjective objective, PointCloud start, double[] numbers, SolverOptions? options = null)
        where TObjective : IJointObjective =>
        MinimizeMany(objective, null, start, numbers, options ?? SolverOptions.Default);

    /// <summary>Minimises over many points in a set.</summary>
    /// <inheritdoc cref="Minimize{TObjective}(TObjective, IJointSet, PointCloud, double[], SolverOptions?)" path="/*[not(self::summary) and not(@name='numbers')]"/>
    [OverloadResolutionPriority(1)]
    public static JointResult Minimize<TObjective>(TObjective objective, IJointSet set, PointCloud start, SolverOptions? options = null)
        where TObjective : IJointObjective =>
        Minimize(objective, set, start, [], options);

    /// <summary>Minimises over many points and some numbers in a set.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="set">The feasible set. One for a single point holds every point.</param>
    /// <param name="start">
    /// Where each point starts, before it is projected. It also gives their number, their space and their names.
    /// </param>
    /// <param name="numbers">Where each unknown number starts.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="EmptySetException">The set of some point, which the message names, is empty.</exception>
    public static JointResult Minimize<TObjective>(
        TObjective objective, IJointSet set, PointCloud start, double[] numbers, SolverOptions? options = null)
        where TObjective : IJointObjective
    {
        ArgumentNullException.ThrowIfNull(set);
        return MinimizeMany(objective, set, start, numbers, options ?? SolverOptions.Default);
    }

    private static SolverResult MinimizeOne(IObjective objective, IConstraintSet? set, HPoint start, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentNullException.ThrowIfNull(start);
        options.Validate();
        var method = Solve.Choose(options, needsMultipliers: set is not (null or IConvexSet), isOnePoint: true, set);
        var cost = new PointCost(objective, start.Space, options.MaxThreads);
        using var memory = Pool<SolveMemory>.Rent();
        memory.Item.Reset();
        try
        {
            var problem = new PosedProblem(cost, new Region(set, cost.Domain), memory.Item);
            return SolverResult.Of(new Solve(problem, new Journal(cost.Domain, options)).Run(method, start.Coordinates));
        }
        catch (EmptySetException empty)
        {
            return new SolverResult(start)
            {
                Status = SolverStatus.Infeasible,
                Cause = $"Infeasible. {empty.Message}",
                Method = method,
                Value = double.NaN,
                Stationarity = double.NaN,
                Violation = double.NaN,
            };
        }
    }

    private static JointResult MinimizeMany(
        IJointObjective objective, IJointSet? set, PointCloud start, double[] numbers, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(numbers);
        Require.Finite(numbers);
        options.Validate();
        var cost = new JointCost(objective, start, numbers, options.MaxThreads);
        var problem = new PosedProblem(cost, new Region(set, start, numbers));
        var method = Solve.Choose(options, problem.Region.NeedsMultipliers, problem.Domain.IsOnePoint, set);
        var solve = new Solve(problem, new Journal(problem.Domain, options, start));
        return new JointResult(solve.Run(method, JointSpan.Pack(start, numbers)), start);
    }
}
