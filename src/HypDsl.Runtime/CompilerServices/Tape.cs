using System.Buffers;
using System.ComponentModel;

namespace HypDsl.CompilerServices;

/// <summary>
/// The working memory of one generated evaluation: a stack on which the forward sweep leaves what the reverse sweep
/// needs from its loops, and a few buffers. Each thread reuses its tapes, so only the first call allocates.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Tape : IDisposable
{
    /// <summary>
    /// An idle tape keeps a stack of up to this many numbers. A longer one goes back to the shared pool, which can let it go.
    /// </summary>
    private const int KeptLength = 1 << 12;

    [ThreadStatic]
    private static Tape? s_idle;

    private readonly Stack<object?> _objects = [];
    private readonly List<double[]> _columns = [];
    private double[] _numbers = [], _view = [], _otherView = [];
    private int _lastCapacity = 16;
    private bool _isRecording;
    private Tape? _nextIdle;

    private Tape()
    {
    }

    /// <summary>How many numbers are on the stack.</summary>
    public int Length { get; private set; }

    /// <summary>An empty tape. One that is not recording ignores what is pushed, which suits a call for the value alone.</summary>
    public static Tape Rent(bool isRecording)
    {
        var tape = s_idle ?? new Tape();
        s_idle = tape._nextIdle;
        tape._isRecording = isRecording;
        return tape;
    }

    /// <summary>Pushes a number. An int is held exactly.</summary>
    public void Push(double value)
    {
        if (!_isRecording)
            return;
        if (Length == _numbers.Length)
            Grow(1);
        _numbers[Length++] = value;
    }

    /// <summary>Pops a number.</summary>
    public double Pop() => _numbers[--Length];

    /// <summary>Pushes a reference.</summary>
    public void PushObject(object? value)
    {
        if (_isRecording)
            _objects.Push(value);
    }

    /// <summary>Pops a reference.</summary>
    public T PopObject<T>() => (T)_objects.Pop()!;

    /// <summary>Pushes a copy of some numbers, which the caller is then free to change, and returns the originals.</summary>
    public ReadOnlySpan<double> PushCopy(ReadOnlySpan<double> values)
    {
        if (_isRecording)
            values.CopyTo(Reserve(values.Length));
        return values;
    }

    /// <summary>Pushes room for numbers. The span is valid until the next push.</summary>
    public Span<double> Reserve(int length)
    {
        if (length > _numbers.Length - Length)
            Grow(length);
        Length += length;
        return _numbers.AsSpan(Length - length, length);
    }

    /// <summary>Pops what <see cref="Reserve"/> or <see cref="PushCopy"/> pushed.</summary>
    public ReadOnlySpan<double> Pop(int length) => _numbers.AsSpan(Length -= length, length);

    /// <summary>Views <c>cloud[index]</c> without allocating. Two views are valid at a time.</summary>
    public PointSpan View(PointCloud cloud, int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, cloud.Count);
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
        foreach (double[] column in _columns)
            ArrayPool<double>.Shared.Return(column);
        _columns.Clear();
        _objects.Clear();
        Length = 0;
        if (_numbers.Length > KeptLength)
        {
            _lastCapacity = _numbers.Length;
            ArrayPool<double>.Shared.Return(_numbers);
            _numbers = [];
        }

        _nextIdle = s_idle;
        s_idle = this;
    }

    // Starting from the last call's capacity saves growing through every size again.
    private void Grow(int extra)
    {
        int needed = checked(Length + extra);
        double[] larger =
            ArrayPool<double>.Shared.Rent(Math.Max(_lastCapacity, (int)Math.Clamp(2L * _numbers.Length, needed, int.MaxValue)));
        _numbers.AsSpan(0, Length).CopyTo(larger);
        ArrayPool<double>.Shared.Return(_numbers);
        _numbers = larger;
    }
}
