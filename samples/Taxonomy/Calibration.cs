using HypDsl;

namespace Taxonomy;

internal static class Calibration
{
    /// <summary>
    /// For each number of steps in the tree, the mean distance between the known concepts that are so many apart.
    /// </summary>
    public static double[] MeanDistanceBySteps(PointCloud known, Tree tree)
    {
        var concepts = known.Zip(known.Names!, (point, name) => (Point: point, Lineage: tree.Lineage(name))).ToArray();
        var pairs =
            from i in Enumerable.Range(0, concepts.Length)
            from other in concepts.Take(i + 1)
            group Hyp.Distance(concepts[i].Point, other.Point) by Tree.Steps(concepts[i].Lineage, other.Lineage);
        return [.. pairs.OrderBy(distances => distances.Key).Select(distances => distances.Average())];
    }
}
