namespace HypDsl.Embeddings;

/// <summary>
/// The free leaves, grouped by their parents. A leaf is nobody's ancestor, so it belongs far out where it spoils no rank. There only its
/// direction matters, and the best direction is the same for all of a family. So one scout finds it, from near enough to turn quickly.
/// </summary>
internal sealed class LeafFamilies
{
    /// <summary>
    /// How much further out than its parents a scout is kept. From there it ranks the others much as it would from infinity.
    /// </summary>
    private const double Lead = 4;

    /// <summary>How much further a leaf is from its nearest sibling than from its furthest ancestor.</summary>
    private const double SiblingMargin = 0.5;

    /// <summary>
    /// An ancestor that is this much further than the origin is given up: so wide a grid would spoil the ranks of the others.
    /// </summary>
    private const double MostDetour = 10;

    /// <summary>How much further out the leaves are than they would just have to be.</summary>
    private const double RadiusMargin = 2;

    private readonly Ancestry _ancestry;
    private readonly int[][] _families;

    public LeafFamilies(EmbedJob job, Ancestry ancestry)
    {
        _ancestry = ancestry;
        bool IsFreeLeaf(int node) => job.IsFree(node) && !ancestry.HasChildren[node] && ancestry.Depths[node] > 0;
        var nodes = Enumerable.Range(0, ancestry.Count);
        _families = [.. nodes.Where(IsFreeLeaf)
            .GroupBy(leaf => string.Join(' ', ancestry.Parents[leaf]), (_, family) => family.ToArray())];
        int[] others = [.. nodes.Where(node => !IsFreeLeaf(node))];
        int[] scouts = [.. _families.Select(family => family[0])];
        Cast = new(ancestry, others, scouts);
    }

    /// <summary>All other nodes, and then the scouts, which are not negatives.</summary>
    public Cast Cast { get; }

    public void LeadScouts(HPoint[] points)
    {
        foreach (int scout in Cast.Nodes.AsSpan(Cast.RivalCount))
        {
            double radius = Lead + _ancestry.Parents[scout].Max(parent => Directions.RadiusOf(points[parent]));
            points[scout] = Directions.PointAt(points[scout].Space, Directions.Of(points[scout]), Math.Min(radius, EmbedJob.MaxRadius));
        }
    }

    /// <summary>Puts each family far out, on a grid of directions around that of its scout.</summary>
    public void Spread(HPoint[] points)
    {
        double radius = RadiusOfLeaves(points);
        foreach (int[] family in _families)
        {
            var space = points[family[0]].Space;
            double[] middle = Directions.Of(points[family[0]]);
            var far = Directions.PointAt(space, middle, radius);
            double reach = Math.Sqrt(space.Kappa) * _ancestry.Ancestors[family[0]].Max(ancestor => Hyp.Distance(far, points[ancestor]));

            // Two points at radius r and a small angle θ are 2r + 2 ln(θ/2) apart.
            double spacing = 2 * Math.Exp((Math.Min(reach, radius + MostDetour) + SiblingMargin) / 2 - radius);
            int side = SideOf(family, space);
            foreach (var (index, leaf) in family.Index())
                points[leaf] = Directions.PointAt(space, Beside(middle, index, side, spacing), radius);
        }
    }

    /// <summary>
    /// A leaf at more than twice a node's radius is further from that node than the origin is, and a wide grid needs some more. Going no
    /// further than that leaves room for the children that a leaf may get later.
    /// </summary>
    private double RadiusOfLeaves(HPoint[] points)
    {
        double ofOthers = Cast.Nodes.Take(Cast.RivalCount).Max(node => Directions.RadiusOf(points[node]));
        int widest = _families.Select(family => SideOf(family, points[0].Space)).DefaultIfEmpty(1).Max();
        return Math.Min(EmbedJob.MaxRadius, 2 * (ofOthers + Math.Log(widest)) + RadiusMargin);
    }

    private static int SideOf(int[] family, HyperbolicSpace space) =>
        (int)Math.Ceiling(Math.Pow(family.Length, 1.0 / Math.Max(1, space.Dimension - 1)));

    /// <summary>One place of a grid around a direction.</summary>
    private static double[] Beside(double[] direction, int index, int side, double spacing)
    {
        var onGrid = new double[direction.Length];
        for (int axis = 0; axis < onGrid.Length - 1; axis++, index /= side)
            onGrid[axis] = spacing * (index % side - (side - 1) / 2);
        onGrid[^1] = 1;
        return Directions.Normalize(Directions.Turn(onGrid, direction));
    }
}
