using ScottPlot;

namespace HypDsl.Plots;

/// <summary>The hyperbolic plane as a Poincaré disk. Layers are drawn in the order in which they are added.</summary>
public sealed class DiskPlot : Figure
{
    private const int ContourGrid = 220;

    private readonly HyperbolicSpace _space;
    private readonly List<Action<Plot, View>> _layers = [];
    private View _view;
    private int _colors;
    private int _markers;

    /// <summary>An empty disk for a two-dimensional space of any curvature.</summary>
    public DiskPlot(HyperbolicSpace space)
        : base(760, 820)
    {
        ArgumentNullException.ThrowIfNull(space);
        if (space.Dimension != 2)
            throw new ArgumentException($"A disk shows two dimensions, but the space has {space.Dimension}.", nameof(space));
        _space = space;
        _view = new View(space.Origin, double.PositiveInfinity);
    }

    /// <summary>Moves a point to the middle by an isometry, and shows only about <paramref name="radius"/> around it.</summary>
    public DiskPlot Focus(HPoint center, double radius = double.PositiveInfinity)
    {
        if (!(radius > 0))
            throw new ArgumentOutOfRangeException(nameof(radius), radius, "The radius must be positive.");
        _view = new View(Checked([center], nameof(center))[0], radius);
        return this;
    }

    /// <summary>
    /// Adds points as dots. With <paramref name="showNames"/>, each of a named cloud's points has its name beside it.
    /// </summary>
    public DiskPlot AddCloud(IEnumerable<HPoint> points, string? label = null, bool showNames = false)
    {
        var all = Checked(points, nameof(points));
        var names = !showNames
            ? []
            : (points as PointCloud)?.Names ?? throw new ArgumentException("The points have no names to show.", nameof(showNames));
        return Add((plot, view, color) =>
        {
            var places = Array.ConvertAll(all, view.ToDisk);
            Mark(plot, places, MarkerShape.FilledCircle, 5, color.WithAlpha(0.75), label);
            foreach (var (name, place) in names.Zip(places))
                plot.Add.Text(name, place).OffsetX = 5;
        });
    }

    /// <summary>Adds one point, with a large marker of its own.</summary>
    public DiskPlot AddPoint(HPoint point, string? label = null)
    {
        Checked([point], nameof(point));
        var shape = Palette.Marker(_markers++);
        return Add((plot, view, color) => Mark(plot, [view.ToDisk(point)], shape, 13, color, label));
    }

    /// <summary>Adds a set, declared or built at run time, convex or not.</summary>
    public DiskPlot AddSet(IConstraintSet set, string? label = null)
    {
        ArgumentNullException.ThrowIfNull(set);
        return Add((plot, view, color) =>
        {
            var (lines, enclose) = SetOutline.Of(set, _space, view);
            plot.Add.Plottable(new Curves(view, lines, color, 2, enclose, label));
        });
    }

    /// <summary>Adds an objective's level curves, at levels that cut the picture into bands of equal area.</summary>
    public DiskPlot AddContours(IObjective objective, string? label = null, int count = 12)
    {
        ArgumentNullException.ThrowIfNull(objective);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        IEnumerable<double> Levels(double[] sorted) =>
            sorted.Length == 0
                ? []
                : Enumerable.Range(0, count).Select(k => sorted[(int)((k + 0.25) / count * sorted.Length)]).Distinct();
        _layers.Add((plot, view) =>
        {
            var lines = new Grid(view, ContourGrid).Contours(p => objective.Evaluate(p, [], 1), Levels);
            plot.Add.Plottable(new Curves(view, lines, Colors.Silver, 1, isFilled: false, label));
        });
        return this;
    }

    /// <summary>Adds the iterates of a solve that had <see cref="SolverOptions.RecordHistory"/> set.</summary>
    public DiskPlot AddPath(SolverResult result, string? label = null) =>
        AddPath(HistoryOf(result).Select(iterate => iterate.Point), label);

    /// <summary>Adds points joined by geodesics.</summary>
    public DiskPlot AddPath(IEnumerable<HPoint> points, string? label = null)
    {
        var all = Checked(points, nameof(points));
        return Add((plot, view, color) =>
        {
            plot.Add.Plottable(new Curves(view, [view.Trace(all)], color, 2, isFilled: false, label));
            Mark(plot, Array.ConvertAll(all, view.ToDisk), MarkerShape.FilledCircle, 7, color, label: null);
        });
    }

    private protected override void Draw(Plot plot)
    {
        plot.Add.Plottable(new Curves(_view, [View.Circle(1, 360)], Colors.DimGray, 1.5f, isFilled: false, label: null));
        foreach (var layer in _layers)
            layer(plot, _view);

        plot.HideAxesAndGrid();
        plot.Axes.Title.IsVisible = true;
        plot.Axes.SetLimits(-_view.Extent, _view.Extent, -_view.Extent, _view.Extent);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
    }

    private static void Mark(Plot plot, Coordinates[] places, MarkerShape shape, float size, Color color, string? label)
    {
        var markers = plot.Add.ScatterPoints(places, color);
        (markers.MarkerShape, markers.MarkerSize, markers.LegendText) = (shape, size, label ?? "");
        markers.MarkerLineWidth = shape == MarkerShape.FilledCircle ? 0 : 2;
    }

    private DiskPlot Add(Action<Plot, View, Color> draw)
    {
        var color = Palette.Color(_colors++);
        _layers.Add((plot, view) => draw(plot, view, color));
        return this;
    }

    private HPoint[] Checked(IEnumerable<HPoint> points, string name)
    {
        ArgumentNullException.ThrowIfNull(points, name);
        HPoint[] all = [.. points];
        foreach (var point in all)
        {
            ArgumentNullException.ThrowIfNull(point, name);
            if (point.Space != _space)
                throw new ArgumentException($"The plot is of {_space}, but the point lies in {point.Space}.", name);
        }

        return all;
    }
}
