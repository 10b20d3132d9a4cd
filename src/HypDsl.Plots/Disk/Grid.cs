using ScottPlot;
using Node = (int Column, int Row);

namespace HypDsl.Plots;

/// <summary>A square lattice over a view, on which marching squares find where something changes.</summary>
internal sealed class Grid(View view, int size)
{
    public IEnumerable<Node> Nodes => Enumerable.Range(0, size * size).Select(i => (i % size, i / size));

    // The lattice is a little larger than the view, so that a region's edge along its border is not seen.
    public Coordinates PlaceOf(Node node) => new(Along(node.Column), Along(node.Row));

    /// <summary>The lines on which a function takes each level. They stop where it is not finite.</summary>
    public List<Coordinates[]> Contours(Func<HPoint, double> function, Func<double[], IEnumerable<double>> chooseLevels)
    {
        var values =
            Nodes.ToDictionary(node => node, node => view.FromDisk(PlaceOf(node)) is { } point ? function(point) : double.NaN);
        return [.. chooseLevels([.. values.Values.Where(double.IsFinite).Order()]).SelectMany(level => March(
            node => double.IsFinite(values[node]) ? values[node] < level : null,
            (inner, outer) => Between(PlaceOf(inner), PlaceOf(outer), (level - values[inner]) / (values[outer] - values[inner]))))];
    }

    /// <summary>The closed edges of the region where a test holds.</summary>
    public List<Coordinates[]> Edges(Func<HPoint, bool> test)
    {
        bool Holds(Coordinates place) => view.FromDisk(place) is { } point && test(point);
        bool IsInterior(Node node) => Math.Min(node.Column, node.Row) > 0 && Math.Max(node.Column, node.Row) < size - 1;
        var inside = Nodes.Where(node => IsInterior(node) && Holds(PlaceOf(node))).ToHashSet();
        return March(node => inside.Contains(node), (inner, outer) =>
        {
            var (yes, no) = (PlaceOf(inner), PlaceOf(outer));
            for (int halvings = 0; halvings < 8; halvings++)
            {
                var middle = Between(yes, no, 0.5);
                (yes, no) = Holds(middle) ? (middle, no) : (yes, middle);
            }

            return yes;
        });
    }

    private static Coordinates Between(Coordinates from, Coordinates to, double t) =>
        new(double.Lerp(from.X, to.X, t), double.Lerp(from.Y, to.Y, t));

    private double Along(int index) => 1.05 * view.Extent * (2.0 * index / (size - 1) - 1);

    /// <summary>Lines that part the inside nodes from the outside ones. A cell with a node that is neither is skipped.</summary>
    private List<Coordinates[]> March(Func<Node, bool?> isInside, Func<Node, Node, Coordinates> crossing)
    {
        // Going round a cell, a line leads from each side that leaves the inside to the next side that enters it.
        var next = new Dictionary<(Node Inner, Node Outer), (Node Inner, Node Outer)>();
        foreach (var (column, row) in Nodes.Where(node => Math.Max(node.Column, node.Row) < size - 1))
        {
            Node[] corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)];
            bool?[] inside = Array.ConvertAll(corners, corner => isInside(corner));
            for (int side = 0; side < 4 && !inside.Contains(null); side++)
            {
                if (inside[side] is not true || inside[(side + 1) % 4] is true)
                    continue;
                int entry = side + 1;
                while (inside[(entry + 1) % 4] is false)
                    entry++;
                next[(corners[side], corners[(side + 1) % 4])] = (corners[(entry + 1) % 4], corners[entry % 4]);
            }
        }

        // Open lines go first, from their loose ends; what is left is loops.
        var lines = new List<Coordinates[]>();
        foreach (var first in next.Keys.Except(next.Values).Concat(next.Keys).ToList().Where(next.ContainsKey))
        {
            List<(Node Inner, Node Outer)> sides = [first];
            while (next.Remove(sides[^1], out var following))
                sides.Add(following);
            lines.Add([.. sides.Select(side => crossing(side.Inner, side.Outer))]);
        }

        return lines;
    }
}
