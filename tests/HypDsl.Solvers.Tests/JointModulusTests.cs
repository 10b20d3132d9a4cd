namespace HypDsl.Tests;

/// <summary>A modulus of strong convexity lets a solver claim convergence, so it must never be too large.</summary>
public partial class JointModulusTests
{
    private static readonly PointCloud s_data = new(Enumerable.Range(0, 40).Select(i => Examples.Plane.Point(Math.Sin(i), Math.Cos(3 * i))));
    private static readonly double[] s_weights = [.. Enumerable.Range(0, 40).Select(i => 2 + Math.Cos(Math.PI * i))];

    private static readonly Dictionary<string, (IJointObjective Objective, double Modulus)> s_cases = new()
    {
        ["every point"] = (new Denoise(s_data, 0.5), 1),
        ["weights"] = (new Weighted(s_data, s_weights, 40), 2),
        ["a point left over"] = (new Weighted(s_data, s_weights, 39), 0),
        ["no rounds"] = (new Weighted(s_data, s_weights, 0), 0),
        ["a negative weight"] = (new Weighted(s_data, [-1, .. s_weights], 40), 0),
        ["a mean"] = (new Mean(s_data), 2.0 / 40),
        ["from the second point"] = (new FromSecond(s_data), 0),
        ["some points only"] = (new EveryOther(s_data), 0),
        ["one point many times"] = (new FirstAlone(s_data), 0),
        ["several anchors each"] = (new Anchored(s_data, [.. Enumerable.Range(0, 40).Select(i => i == 7 ? [1, 2] : (int[])[1, 2, 3])]), 4),
        ["a point without anchors"] = (new Anchored(s_data, [.. Enumerable.Range(0, 40).Select(i => i == 7 ? [] : (int[])[1])]), 0),
        ["all earlier points as anchors"] = (new Triangular(s_data), 2),
        ["the points in the inner loop"] = (new AnchorsOutside(s_data, [1, 2, 3], [40, 40, 40]), 12),
        ["an empty outer loop"] = (new AnchorsOutside(s_data, [], []), 0),
        ["inner loops that leave a point over"] = (new AnchorsOutside(s_data, [1, 2, 3], [39, 40, 0]), 4),
        ["a negative weight in the outer loop"] = (new AnchorsOutside(s_data, [5, -1], [40, 40]), 0),
        ["an inner loop that holds no point"] = (new FirstAloneInside(s_data), 0),
        ["links alone"] = (new ChainEnergy(), 0),
    };

    public static TheoryData<string> Names => [.. s_cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_modulus_is_that_of_the_least_held_point(string name) =>
        Assert.Equal(s_cases[name].Modulus, s_cases[name].Objective.StrongConvexityFor(s_data, []), 1e-15);

    [Fact]
    public void With_a_modulus_convergence_takes_no_probe()
    {
        var start = new PointCloud(Enumerable.Repeat(Examples.Origin, 40));

        var result = Solver.Minimize(new Weighted(s_data, s_weights, 40), Examples.UnitBall, start);

        Assert.Equal(SolverStatus.GlobalMinimum, result.Status);
        Assert.InRange(result.Evaluations, 1, result.Iterations + 2);
        Assert.All(s_data.Zip(result.Points), pair => Expect.Near(Examples.UnitBall.Project(pair.First), pair.Second, 1e-8));
    }

    [Objective]
    private sealed partial class Weighted(PointCloud data, double[] weights, int count)
    {
        public double Value(PointCloud x) => Enumerable.Range(0, count).Sum(i => weights[i] * Math.Pow(Distance(x[i], data[i]), 2));
    }

    [Objective]
    private sealed partial class Mean(PointCloud data)
    {
        public double Value(PointCloud x) => x.Zip(data, (p, q) => Math.Pow(Distance(p, q), 2)).Average();
    }

    [Objective]
    private sealed partial class FromSecond(PointCloud data)
    {
        public double Value(PointCloud x) => Enumerable.Range(1, x.Count - 1).Sum(i => Math.Pow(Distance(x[i], data[i]), 2));
    }

    [Objective]
    private sealed partial class EveryOther(PointCloud data)
    {
        public double Value(PointCloud x)
        {
            double total = 0;
            for (int i = 0; i < x.Count; i += 2)
                total += Math.Pow(Distance(x[i], data[i]), 2);
            for (int i = 0; i < x.Count; i++)
            {
                if (i % 2 == 0)
                    total += Math.Pow(Distance(x[i], data[i]), 2);
            }

            return total + x.Select((p, i) => i > 0 ? Math.Pow(Distance(p, data[i]), 2) : 0).Sum();
        }
    }

    [Objective]
    private sealed partial class Anchored(PointCloud data, int[][] anchors)
    {
        public double Value(PointCloud x)
        {
            double total = 0;
            for (int i = 0; i < x.Count; i++)
            {
                foreach (int anchor in anchors[i])
                    total += Math.Pow(Distance(x[i], data[anchor]), 2);
            }

            return total;
        }
    }

    [Objective]
    private sealed partial class Triangular(PointCloud data)
    {
        public double Value(PointCloud x) => Enumerable.Range(0, x.Count)
            .Sum(i => Enumerable.Range(0, data.Count).Where(j => j <= i).Sum(j => Math.Pow(Distance(x[i], data[j]), 2)));
    }

    [Objective]
    private sealed partial class AnchorsOutside(PointCloud data, double[] weights, int[] counts)
    {
        public double Value(PointCloud x)
        {
            double total = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                for (int i = 0; i < counts[k]; i++)
                    total += weights[k] * Math.Pow(Distance(x[i], data[k]), 2);
            }

            return total;
        }
    }

    [Objective]
    private sealed partial class FirstAloneInside(PointCloud data)
    {
        public double Value(PointCloud x) =>
            Enumerable.Range(0, data.Count).Sum(k => Enumerable.Range(0, x.Count).Sum(i => Math.Pow(Distance(x[0], data[k]), 2)));
    }

    [Objective]
    private sealed partial class FirstAlone(PointCloud data)
    {
        public double Value(PointCloud x) => Enumerable.Range(0, x.Count).Sum(i => Math.Pow(Distance(x[0], data[i]), 2));
    }
}
