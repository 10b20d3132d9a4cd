using System.Buffers;
using System.ComponentModel;
using HypDsl.Kernels;

namespace HypDsl.CompilerServices;

/// <summary>
/// The working memory of one generated evaluation: a stack on which the forward sweep leaves what the reverse sweep
/// needs from its loops, a few buffers, and its tracked values. Each thread reuses its tapes, so only the first call allocates.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Tape : IDisposable
{
    [ThreadStatic]
    private static Tape? s_outermost;

    private readonly Stack<object?> _objects = [];
    private readonly List<double[]> _columns = [];
    private readonly List<ITracked> _tracked = [];
    private readonly PooledList<double> _numbers = new();
    private double[] _view = [], _otherView = [];
    private Tape? _nested;
    private bool _isRented;
    private int _viewCount;

    private Tape()
    {
    }

    /// <summary>How many numbers are on the stack.</summary>
    public int Length => _numbers.Count;

    internal bool IsRecording { get; private set; }

    /// <summary>An empty tape. One that is not recording ignores what is pushed, which suits a call for the value alone.</summary>
    public static Tape Rent(bool isRecording)
    {
        // A thread has a tape for each depth of nesting. They stay in place, because reaching a thread's storage is slow.
        var tape = s_outermost ??= new Tape();
        while (tape._isRented)
            tape = tape._nested ??= new Tape();
        (tape._isRented, tape.IsRecording) = (true, isRecording);
        return tape;
    }

    /// <summary>Pushes a number. An int is held exactly.</summary>
    public void Push(double value)
    {
        if (IsRecording)
            _numbers.Add(value);
    }

    /// <summary>Pops a number.</summary>
    public double Pop() => _numbers.Remove(1)[0];

    /// <summary>Pushes a reference.</summary>
    public void PushObject(object? value)
    {
        if (IsRecording)
            _objects.Push(value);
    }

    /// <summary>Pops a reference.</summary>
    public T PopObject<T>() => (T)_objects.Pop()!;

    /// <summary>Pushes a copy of some numbers, which the caller is then free to change, and returns the originals.</summary>
    public ReadOnlySpan<double> PushCopy(ReadOnlySpan<double> values)
    {
        if (IsRecording)
            values.CopyTo(Reserve(values.Length));
        return values;
    }

    /// <summary>Pushes room for numbers. The span is valid until the next push.</summary>
    public Span<double> Reserve(int length) => _numbers.Extend(length);

    /// <summary>Pops what <see cref="Reserve"/> or <see cref="PushCopy"/> pushed.</summary>
    public ReadOnlySpan<double> Pop(int length) => _numbers.Remove(length);

    /// <summary>Another objective's value. Its gradient is pushed for <see cref="PopGradient"/>.</summary>
    public double Evaluate(IObjective objective, PointSpan p, int maxThreads)
    {
        // A hand-written objective may remember its values, so it must never get an estimate.
        if (!PointCost.CanTrace(objective))
            CloudSampling.Decline();
        double value = objective.Evaluate(p, Reserve(IsRecording ? p.Coordinates.Length : 0), maxThreads);
        Push(0);
        return value;
    }

    /// <summary>The distance from p to a convex set. Its gradient is pushed for <see cref="PopGradient"/>.</summary>
    public double DistanceTo(IConvexSet set, PointSpan p)
    {
        double distance = SetDistance.Evaluate(set, p, Reserve(IsRecording ? p.Coordinates.Length : 0));
        Push(0);
        return distance;
    }

    /// <summary>Pops a gradient with the power of 2 that scales it, and adds a multiple of it to another.</summary>
    public void PopGradient(WideDouble seed, Span<double> gradient)
    {
        seed = seed.Shifted((int)Pop());
        var source = Pop(gradient.Length);
        if (double.IsNormal((double)seed))
        {
            Euclid.AddScaled((double)seed, source, gradient);
            return;
        }

        for (int j = 0; j < source.Length; j++)
            gradient[j] += (double)(seed * source[j]);
    }

    /// <summary>Pops a number with the power of 2 that scales it.</summary>
    public WideDouble PopSlope()
    {
        int exponent = (int)Pop();
        return new(Pop(), exponent);
    }

    /// <summary>Views <c>cloud[index]</c> without allocating. Two views are valid at a time.</summary>
    public PointSpan View(PointCloud cloud, int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, cloud.Count);
        if (++_viewCount == CloudSampling.ManyPoints)
            CloudSampling.Decline();
        (_view, _otherView) = (_otherView, _view);
        if (_view.Length <= cloud.Space.Dimension)
            _view = new double[cloud.Space.Dimension + 1];
        return Calculus.Read(cloud, index, _view);
    }

    /// <summary>
    /// An array of at least <paramref name="length"/> entries for values to go with a cloud's points. Each slot has its own.
    /// </summary>
    public double[] Column(int slot, int length)
    {
        CloudSampling.NoteUnsampled(length);
        while (_columns.Count <= slot)
            _columns.Add([]);
        if (_columns[slot].Length < length)
        {
            ArrayPool<double>.Shared.Return(_columns[slot]);
            _columns[slot] = ArrayPool<double>.Shared.Rent(length);
        }

        return _columns[slot];
    }

    /// <summary>Gives the tape back.</summary>
    public void Dispose()
    {
        if (_columns.Count + _objects.Count + _tracked.Count > 0)
            ReleaseObjects();
        _numbers.Clear();
        (_viewCount, _isRented) = (0, false);
    }

    /// <summary>A tracked value that is valid until the tape is given back.</summary>
    internal T Lease<T>()
        where T : class, ITracked, new()
    {
        var item = Pool<T>.Take();
        _tracked.Add(item);
        return item;
    }

    private void ReleaseObjects()
    {
        foreach (double[] column in _columns)
            ArrayPool<double>.Shared.Return(column);
        _columns.Clear();
        _objects.Clear();

        // Last in, first out, so that the next evaluation meets each with the size that it had.
        for (int i = _tracked.Count - 1; i >= 0; i--)
            _tracked[i].Release();
        _tracked.Clear();
    }
}
