using BenchmarkDotNet.Attributes;

namespace HypDsl.Benchmarks;

/// <summary>The paper's first experiment with each method. The "yardstick" command sets it beside C.</summary>
public class PaperProblem
{
    private readonly Workload _paper = Workload.Paper();

    [ParamsAllValues]
    public Method Method { get; set; }

    [Benchmark]
    public SolverResult Solve()
    {
        // The published step of 1 is for half our cost.
        var options = new SolverOptions { Method = Method, Tolerance = 2e-7, StepSize = Method == Method.Backtracking ? 0.5 : null };
        var origin = _paper.Cloud.Space.Origin;
        return Solver.Minimize(Objectives.CenterOfMass(_paper.Cloud), Sets.Ball(origin, _paper.Radius), origin, options);
    }
}
