namespace HypDsl.Embeddings;

/// <summary>
/// The directions of the edges that meet at a node, as far from each other as they can be. The first points down the last axis.
/// </summary>
internal sealed class Fan
{
    /// <summary>More directions than this are spread well enough as they are drawn.</summary>
    private const int MostRepelled = 32;

    /// <summary>So many pushes of this size bring the angles of a few directions to within a degree of equal.</summary>
    private const int Pushes = 60;

    private const double PushSize = 1;

    /// <summary>Each multiple of this angle falls into the widest gap that the earlier ones leave.</summary>
    private const double GoldenAngle = 2.399963229728653;

    /// <summary>Directions that coincide, as they must on a line, count as being this far apart.</summary>
    private const double LeastChord = 1e-3;

    public Fan(int count, int dimension, Random random)
    {
        Rays = [.. Enumerable.Range(0, count).Select(index => FirstGuess(index, dimension, random))];
        for (int push = 0; push < Pushes && count is > 2 and <= MostRepelled; push++)
        {
            for (int index = 1; index < count; index++)
                Rays[index] = Repel(Rays[index]);
        }
    }

    public double[][] Rays { get; }

    /// <summary>
    /// What an edge has to be longer by, in units of 1/√κ, to make up for the bend at this end. Two long edges that meet at an angle θ
    /// end 2 ln(1/sin(θ/2)) nearer to each other than their lengths add up to, and each makes up for half.
    /// </summary>
    public double Shortfall(int index) => Rays.Take(MostRepelled).Where((_, other) => other != index)
        .Select(ray => -Math.Log(Chord(ray, Rays[index]) / 2)).DefaultIfEmpty().Average();

    private static double[] FirstGuess(int index, int dimension, Random random) => (index, dimension) switch
    {
        (0 or 1, _) or (_, 1) => [.. new double[dimension - 1], index == 0 ? -1 : 1],
        (_, 2) => [Math.Sin(index * GoldenAngle), -Math.Cos(index * GoldenAngle)],
        _ => Directions.Draw(random, dimension),
    };

    private static double Chord(double[] a, double[] b) => Math.Sqrt(Math.Max(LeastChord * LeastChord, 2 - 2 * Directions.Dot(a, b)));

    private double[] Repel(double[] ray)
    {
        double[] moved = [.. ray];
        foreach (double[] other in Rays)
        {
            double force = PushSize / Rays.Length / Math.Pow(Chord(ray, other), 2);
            for (int axis = 0; axis < moved.Length; axis++)
                moved[axis] += force * (ray[axis] - other[axis]);
        }

        return Directions.Normalize(moved);
    }
}
