using HypDsl.CompilerServices;

namespace HypDsl;

/// <summary>
/// A feasible set as the solvers see it, with every declared value read once. It is a product of convex sets, which is projected on
/// point by point, and some constraints that have no projection.
/// </summary>
internal sealed class Region : IConfinement
{
    private readonly PointCloud? _start;
    private ICoupledSet[] _coupled = [];
    private IConstraintSet[] _unprojected = [];
    private IConvexSet? _common;
    private IConvexSet?[]? _own;
    private bool[]? _isPinned;

    /// <summary>For one point.</summary>
    public Region(IConstraintSet? set, Domain domain)
    {
        Domain = domain;
        set = Resolve(set);
        (_common, IsConvex) = (set as IConvexSet, set?.IsConvex ?? true);
        if (set is not (null or IConvexSet))
            _unprojected = [set];
    }

    /// <summary>For many. It refuses sets that leave some point nowhere to be.</summary>
    public Region(IJointSet? set, PointCloud start, double[] numbers)
    {
        (Domain, _start, IsConvex) = (new Domain(start.Space, start.Count, numbers.Length), start, true);
        List<IConvexSet> common = [];
        List<EachSet> each = [];
        TakeApart(set, common, each);
        IsConvex &= _coupled.All(part => part.IsConvexFor(start, numbers));
        _common = Intersect(common);
        if (each.Count > 0)
            ReadOwnSets(common, each);
    }

    public Domain Domain { get; }

    public bool IsConvex { get; private set; }

    /// <summary>Whether any point has a set to be projected on.</summary>
    public bool Projects => _common is not null || _own is not null;

    /// <summary>Whether some constraints have no projection.</summary>
    public bool NeedsMultipliers => _coupled.Length + _unprojected.Length > 0;

    /// <summary>Whether every unknown is known to be held within some ball.</summary>
    public bool IsBounded => Domain.NumberCount == 0 && Enumerable.Range(0, Domain.Count).All(i => IsInBall(SetOf(i)));

    public int Projections { get; private set; }

    /// <summary>What the one-point sets without a projection ask of every point.</summary>
    private List<Constraint> Functions => field ??= [.. _unprojected.SelectMany(part => ConstraintsOf(part, "A penalty method"))];

    /// <summary>Whether some points and numbers lie in a set, allowing for rounding.</summary>
    public static bool Contains(IJointSet set, PointCloud x, double[] numbers)
    {
        double[] place = JointSpan.Pack(x, numbers);
        var region = new Region(set, x, numbers);
        return Enumerable.Range(0, x.Count).All(i => region.SetOf(i)?.Contains(x[i]) != false) && region.MeetsConstraints(place);
    }

    public IConvexSet? SetOf(int point) => _own is null ? _common : _own[point];

    public bool IsPinned(int point) => _isPinned?[point] == true;

    /// <summary>The constraint functions of a one-point set, which a penalty method needs.</summary>
    public List<Constraint> ConstraintsOf(IConstraintSet set, string user) =>
    [
        .. set.GetConstraints(Domain.Space) ?? throw new ArgumentException(
            $"{user} needs constraint functions, and {set} has none: use a method that projects.", nameof(set)),
    ];

    /// <summary>Zeroes what a tangent has at the pinned points.</summary>
    public void HoldPinned(Span<double> tangent)
    {
        for (int i = 0; i < _isPinned?.Length; i++)
        {
            if (_isPinned[i])
                Domain.Part(tangent, i).Clear();
        }
    }

    /// <inheritdoc/>
    public bool Project(ReadOnlySpan<double> x, Span<double> destination)
    {
        Projections += Projects ? 1 : 0;
        x[^Domain.NumberCount..].CopyTo(destination[^Domain.NumberCount..]);
        bool hasMoved = false;
        for (int i = 0; i < Domain.Count; i++)
            hasMoved |= Project(i, Domain.Point(x, i), Domain.Coordinates(destination, i));
        return hasMoved;
    }

    /// <summary>Projects one of the points, and returns whether that moved it.</summary>
    public bool Project(int point, PointSpan p, Span<double> destination)
    {
        if (SetOf(point) is not { } set)
        {
            p.Coordinates.CopyTo(destination);
            return false;
        }

        try
        {
            set.Project(p, destination);
        }
        catch (ArgumentException error) when (_start is not null)
        {
            throw Blame(point, error);
        }

        return !destination[..^1].SequenceEqual(p.Spatial);
    }

    /// <summary>Tells a recording what the constraints without a projection require, in the order of their multipliers.</summary>
    public void Require(Recording recording)
    {
        RequireCoupled(recording);
        for (int i = 0; i < Domain.Count; i++)
            Require(Functions, recording.Point(i));
    }

    /// <summary>Tells a recording what some constraints require of a point.</summary>
    public static void Require(List<Constraint> constraints, TracedPoint p)
    {
        foreach (var constraint in constraints)
            p.Recording.Requirements.Add(new(PointCost.Trace(constraint.Function, p), constraint.IsEquality));
    }

    /// <summary>Whether the constraints without a projection hold, or would after a move no longer than rounding.</summary>
    public bool MeetsConstraints(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < Domain.Count && _unprojected.Length > 0; i++)
        {
            var point = Domain.Point(x, i).ToPoint();
            if (!_unprojected.All(part => part.Contains(point)))
                return false;
        }

        if (_coupled.Length == 0)
            return true;
        var recording = BeginFirstOrder(x);
        RequireCoupled(recording);
        double slack = Slack(x);
        return recording.Requirements.TrueForAll(
            each => each.Violation <= 0 || each.Violation / each.Excess.Steepness <= slack);
    }

    /// <summary>The most by which a constraint without a projection is violated, in its own units.</summary>
    public double Violation(ReadOnlySpan<double> x)
    {
        var recording = BeginFirstOrder(x);
        Require(recording);
        return recording.Requirements.Select(each => each.Violation).Append(0).Max();
    }

    /// <summary>How far outside a constraint a place may lie and still count as meeting it.</summary>
    public double Slack(ReadOnlySpan<double> x)
    {
        double slack = 0;
        for (int i = 0; i < Domain.Count; i++)
            slack = Math.Max(slack, SetSupport.Slack(Domain.Point(x, i)));
        return slack;
    }

    private Recording BeginFirstOrder(ReadOnlySpan<double> x)
    {
        var recording = new Recording(Domain, new()) { IsFirstOrder = true };
        recording.Begin(x);
        return recording;
    }

    private void RequireCoupled(Recording recording)
    {
        foreach (var part in _coupled)
            part.Require(new(recording, _start!), recording);
    }

    /// <summary>What errors call a point.</summary>
    private string NameOf(int point) =>
        FormattableString.Invariant($"point {point}") + (_start?.Names is { } names ? $" ('{names[point]}')" : "");

    private bool IsInBall(IConvexSet? set)
    {
        var parts = SetParts.Of(Domain.Space, set is null ? [] : [RuntimeSet.From(set)]);
        bool hasBall = Enumerable.Range(0, parts.Affine.Count).Any(k => parts.Affine[k].Kind == AffineKind.Ball);
        return hasBall || parts.Others.Exists(part => part is ConvexHullSet);
    }

    private static IConvexSet? Intersect(List<IConvexSet> sets) => sets.Count > 1 ? Sets.Intersect([.. sets]) : sets.FirstOrDefault();

    /// <summary>Reads declared sets' values once, so that iterations need not rebuild them.</summary>
    private IConstraintSet? Resolve(IConstraintSet? set) => set switch
    {
        IDeclaredSet { HasClosedForm: false } declared => Resolve(declared.Resolve(Domain.Space)),
        RuntimeSet runtime => runtime.Resolve(Domain.Space),
        _ => set,
    };

    private void TakeApart(IJointSet? set, List<IConvexSet> common, List<EachSet> each)
    {
        switch (set)
        {
            case CombinedSet combined:
                foreach (var part in combined.Parts)
                    TakeApart(part, common, each);
                break;
            case EachSet own:
                each.Add(own);
                break;
            case ICoupledSet coupled:
                _coupled = [.. _coupled, coupled];
                TakeApart(coupled.PointSet(Domain.Space), common, each);
                break;
            case IConstraintSet single:
                single = Resolve(single)!;
                IsConvex &= single.IsConvex;
                if (single is IConvexSet convex)
                    common.Add(convex);
                else
                    _unprojected = [.. _unprojected, single];
                break;
            case not null:
                throw new ArgumentException(
                    $"{set} implements only IJointSet, which gives nothing to solve with: "
                    + "declare it with [HyperbolicSet], or use Sets.Each.",
                    nameof(set));
        }
    }

    private void ReadOwnSets(List<IConvexSet> common, List<EachSet> each)
    {
        (_own, _isPinned) = (new IConvexSet?[Domain.Count], new bool[Domain.Count]);
        var resolved = new Dictionary<IConvexSet, IConvexSet>(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < Domain.Count; i++)
        {
            List<IConvexSet> sets = [];
            foreach (var part in each)
            {
                if (part[i] is not { } set)
                    continue;
                if (!resolved.TryGetValue(set, out var known))
                    resolved[set] = known = ResolveFor(i, set);
                sets.Add(known);
            }

            IsConvex &= sets.TrueForAll(set => set.IsConvex);
            _isPinned[i] = sets.Exists(set => set is PinnedSet);
            if (sets.Count == 0)
                _own[i] = _common;
            else
                _own[i] = _isPinned[i] ? Pin(i, [.. sets, .. common]) : Intersect([.. sets, .. common]);
        }
    }

    private IConvexSet ResolveFor(int point, IConvexSet set)
    {
        try
        {
            return (IConvexSet)Resolve(set)!;
        }
        catch (ArgumentException error)
        {
            throw Blame(point, error);
        }
    }

    /// <summary>
    /// The pin among a point's sets. It stands for them all, so it is refused if it lies outside another.
    /// </summary>
    private IConvexSet Pin(int point, List<IConvexSet> sets)
    {
        var pin = _own![point] = sets.Find(set => set is PinnedSet)!;

        // Projecting any point on the pin gives its place, and refuses a pin from another space.
        var place = new double[Domain.Space.Dimension + 1];
        Project(point, Domain.Space.Origin, place);
        var pinned = new HPoint(Domain.Space, place);
        if (sets.Find(set => set != pin && !set.Contains(pinned)) is not { } other)
            return pin;

        string cause = $"The intersection is empty: {pin} lies outside {other}.";
        throw Blame(point, new EmptySetException(cause, $"{pin}", $"{other}"));
    }

    private ArgumentException Blame(int point, ArgumentException error) => error is EmptySetException empty
        ? new EmptySetException($"The set of {NameOf(point)} is empty. {empty.Message}", [.. empty.ConflictingParts])
        : new ArgumentException($"The set of {NameOf(point)} cannot hold it. {error.Message}", error);
}
