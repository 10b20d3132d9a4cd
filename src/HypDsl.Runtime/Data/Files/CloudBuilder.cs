using static System.FormattableString;

namespace HypDsl.Files;

/// <summary>Turns a known number of rows into a cloud, refusing those that are no points of the model.</summary>
internal sealed class CloudBuilder
{
    // Angles written in (−2π, 2π) may have been shifted by a turn. Beyond that they are degrees, or radii.
    private const double LargestAngle = 4 * Math.PI;

    private readonly LoadRequest _request;
    private readonly CloudTiles _tiles;
    private readonly double[] _point;
    private readonly string[]? _names;
    private int _count;

    public CloudBuilder(LoadRequest request, long points, int values, bool hasNames)
    {
        Limits.Require(request, points, values);
        var space = SpaceOf(request, values) ?? throw request.Error(
            $"its rows have {values} coordinate(s), which is no point of Model.{request.Model}. "
            + "Check the model, or choose the columns with LoadOptions.Columns.");
        _request = request;
        _tiles = new CloudTiles(space, (int)points);
        _point = new double[space.Dimension + 1];
        _names = hasNames ? new string[points] : null;
    }

    /// <summary>Whether the values would be accepted as a point.</summary>
    public static bool IsPoint(LoadRequest request, ReadOnlySpan<double> values) =>
        SpaceOf(request, values.Length) is { } space
        && Models.TryRead(space, request.Model, values, new double[space.Dimension + 1]) is null;

    public void Add(Place place, ReadOnlySpan<double> values, string? name)
    {
        if (_count == _tiles.Count)
            throw _request.Error(place, "the file grew while it was being read.");
        if ((Models.TryRead(_tiles.Space, _request.Model, values, _point) ?? FindOddAngle(values)) is { } cause)
            throw _request.Error(place, cause + ".");
        if (name == "" && _names is not null)
            throw _request.Error(place, "the name is missing. To load without names, set LoadOptions.NameColumn to Column.None.");

        _names?[_count] = name!;
        _tiles.Write(_count++, _point);
    }

    public PointCloud Build() =>
        _count == _tiles.Count ? new PointCloud(_tiles, _names) : throw _request.Error("it shrank while it was being read.");

    private static HyperbolicSpace? SpaceOf(LoadRequest request, int values)
    {
        int dimension = Models.Dimension(request.Model, values);
        return dimension < 1 || (request.Model == Model.Polar && values != 2) ? null : new HyperbolicSpace(dimension, request.Kappa);
    }

    private string? FindOddAngle(ReadOnlySpan<double> values) =>
        _request is { Model: Model.Polar, Options.Columns: null } && Math.Abs(values[1]) > LargestAngle
            ? Invariant($"the angle {values[1]} is more than two turns. Is it in degrees, or does θ come before r? ")
              + "Naming the columns of r and θ in LoadOptions.Columns accepts any angle as radians"
            : null;
}
