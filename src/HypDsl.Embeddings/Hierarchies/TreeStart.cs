namespace HypDsl.Embeddings;

/// <summary>
/// A start that already has the shape of the tree. Steps could not bring that about later, because subtrees cannot pass each other.
/// </summary>
internal sealed class TreeStart
{
    /// <summary>Every edge has at least this length, in units of 1/√κ, unless the hierarchy is too deep for that.</summary>
    private const double PerLevel = 0.3;

    /// <summary>The levels of a deep hierarchy get this share of the room that its branching leaves.</summary>
    private const double RoomForLevels = 0.5;

    /// <summary>
    /// An edge is longer for each factor of e by which the child's subtree is the smaller. Up to this dimension it needs a whole unit
    /// of 1/√κ for that. In more, the room grows faster with the radius, and shorter edges keep second parents within reach.
    /// </summary>
    private const double CrampedDimension = 3;

    private const double LeastPerShare = 0.3;

    /// <summary>How steeply a direction counts as worse the nearer it is to one that is taken.</summary>
    private const double Aversion = 4;

    /// <summary>
    /// A child takes the best of this many directions, as judged by the way back and by this many of its largest siblings.
    /// </summary>
    private const int Candidates = 16, SiblingsHeeded = 16;

    /// <summary>A wedge is one unit wider than those of the children together. Half of that on each side centres them.</summary>
    private const double WedgeMargin = 0.5;

    private readonly EmbedJob _job;
    private readonly Ancestry _ancestry;
    private readonly HPoint _center;
    private readonly HPoint[] _points;

    /// <summary>The size of each subtree, where a node belongs to its deepest parent. The last entry is for <see cref="Top"/>.</summary>
    private readonly double[] _sizes;

    private readonly ILookup<int, int> _children;

    /// <summary>How much further from the centre each node is than its parent, in units of 1/√κ.</summary>
    private readonly double[] _lengths;

    private TreeStart(EmbedJob job, Ancestry ancestry, HPoint center, double radius)
    {
        (_job, _ancestry, _center, _points, _sizes) = (job, ancestry, center, new HPoint[ancestry.Count], new double[ancestry.Count + 1]);
        foreach (int node in Enumerable.Reverse(ancestry.TopDown))
        {
            _sizes[node]++;
            _sizes[ParentOf(node)] += _sizes[node];
        }

        _children = ancestry.TopDown.OrderByDescending(node => _sizes[node]).ToLookup(ParentOf);

        // A child that holds most of its parent's subtree stays near it, and a small one goes where there is room.
        double perShare = Math.Clamp(CrampedDimension / job.Space.Dimension, LeastPerShare, 1);
        double roomLeft = Math.Max(1, radius - perShare * Math.Log(ancestry.Count));
        double perLevel = Math.Min(PerLevel, RoomForLevels * roomLeft / ancestry.Depths.Max());
        _lengths = [.. Enumerable.Range(0, ancestry.Count)
            .Select(node => perShare * Math.Log(_sizes[ParentOf(node)] / _sizes[node]) + (ancestry.Depths[node] > 0 ? perLevel : 0))];
    }

    private int NodeCount => _ancestry.Count;

    /// <summary>The index of an imagined parent of the roots, which lies at the centre. It comes after those of the nodes.</summary>
    private int Top => NodeCount;

    /// <summary>
    /// Places each node near its deepest parent. The radius, in units of 1/√κ, is the room that there will be around the centre.
    /// </summary>
    public static HPoint[] Of(EmbedJob job, Ancestry ancestry, HPoint center, double radius)
    {
        var start = new TreeStart(job, ancestry, center, radius);
        if (job.Space.Dimension == 2 && job.Options.Fixed is null)
            start.PlaceInWedges();
        else
            Array.ForEach([start.Top, .. ancestry.TopDown], start.PlaceChildren);
        return start._points;
    }

    private int ParentOf(int node) => _ancestry.Parents[node] is [int parent, ..] ? parent : Top;

    private void PlaceChildren(int parent)
    {
        if (!_children.Contains(parent))
            return;
        var from = parent == Top ? _center : _points[parent];
        List<(double[] Direction, double Weight)> taken = [];
        if (parent != Top && Hyp.Distance(from, _center) > 0)
            taken.Add((Directions.Towards(from, _center), NodeCount - _sizes[parent] + 1));
        foreach (int child in _children[parent])
        {
            bool isLeaf = _sizes[child] == 1;
            double[] direction = Enumerable.Range(0, isLeaf ? 1 : Candidates)
                .Select(_ => Directions.Draw(_job.Random, from.Space.Dimension))
                .MinBy(candidate => Crowding(candidate, taken))!;
            if (taken.Count <= SiblingsHeeded)
                taken.Add((direction, _sizes[child]));
            _points[child] = _job.Pins[child] ?? Directions.Step(from, direction, _lengths[child]);
        }
    }

    /// <summary>How much a direction is in the way of those that are taken, each weighted by the nodes that lie that way.</summary>
    private static double Crowding(double[] candidate, List<(double[] Direction, double Weight)> taken) =>
        taken.Sum(other => Math.Sqrt(other.Weight) * Math.Exp(Aversion * Directions.Dot(candidate, other.Direction)));

    /// <summary>
    /// In the plane, branches in chosen directions would cross. Each subtree gets a wedge in proportion to its size instead.
    /// </summary>
    private void PlaceInWedges()
    {
        var (taken, radii) = (new double[NodeCount + 1], new double[NodeCount + 1]);
        foreach (int node in _ancestry.TopDown)
        {
            int parent = ParentOf(node);
            double angle = Math.Tau * (taken[parent] + _sizes[node] / 2) / NodeCount;
            taken[node] = taken[parent] + WedgeMargin;
            taken[parent] += _sizes[node];
            radii[node] = radii[parent] + _lengths[node];
            _points[node] = Directions.Step(_center, [Math.Cos(angle), Math.Sin(angle)], radii[node]);
        }
    }
}
