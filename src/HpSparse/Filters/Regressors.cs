using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters;

/// <summary>
/// The input vectors x of the last Q + 1 steps: the one to predict from, and the window that the step before it fits.
/// Each is a stretch of the delay line or a copy of a caller's row, and none is ever moved.
/// </summary>
internal sealed class Regressors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // First the delay line, a ring written backwards and stored twice so that every stretch of it is contiguous.
    // Then Q + 1 slots for whole rows, used in turn.
    private readonly Buffer<T> _memory;
    private readonly int[] _starts;
    private readonly SlidingEnergy _lineEnergy;
    private readonly int _length;
    private readonly int _ring;
    private int _position;
    private int _slot;
    private int _samplesUntilWhole;

    public Regressors(int length, int window)
    {
        _length = length;
        _ring = length + window;
        _starts = new int[window + 1];
        _lineEnergy = new SlidingEnergy(length);
        _memory = new Buffer<T>(SlotStart(window + 1));
    }

    public ReadOnlySpan<T> Memory
    {
        [MethodImpl(Jit.Inline)]
        get => _memory.Span;
    }

    /// <summary>Where in <see cref="Memory"/> each vector starts, the newest first.</summary>
    public ReadOnlySpan<int> Starts => _starts;

    /// <summary>xᵀx of the newest vector.</summary>
    public double Energy { get; private set; }

    /// <summary>Whether the newest vector is free of zeros that stand in for invalid samples.</summary>
    public bool IsWhole { get; private set; }

    public ReadOnlySpan<T> this[int age]
    {
        [MethodImpl(Jit.Inline)]
        get => _memory.Span.Slice(_starts[age], _length);
    }

    /// <summary>Adds the delay line as it stands once <paramref name="sample"/> has entered it.</summary>
    /// <returns>Whether the sample is valid.</returns>
    [MethodImpl(Jit.Inline)]
    public bool Push(T sample)
    {
        bool isValid = Samples<T>.IsValid(sample);
        _samplesUntilWhole = isValid ? Math.Max(_samplesUntilWhole - 1, 0) : _length;
        _position = (_position == 0 ? _ring : _position) - 1;

        sample = Samples<T>.Clean(sample);
        Span<T> memory = _memory.Span;
        memory[_position] = sample;
        memory[_position + _ring] = sample;
        Add(_position, _lineEnergy.Push(Real<T>.ToDouble(sample)), _samplesUntilWhole == 0);
        return isValid;
    }

    /// <summary>Adds a copy of <paramref name="row"/>, or zeros if it is invalid.</summary>
    /// <returns>Whether the row is valid.</returns>
    [MethodImpl(Jit.Hot)]
    public bool Push(ReadOnlySpan<T> row)
    {
        _slot = (_slot + 1) % _starts.Length;
        Span<T> copy = _memory.Span.Slice(SlotStart(_slot), _length);
        row.CopyTo(copy);
        Vectors<T>.Flush(copy, Real<T>.From(Samples<T>.Smallest));

        // A NaN, an infinity or a huge entry all show in the energy.
        double energy = Vectors<T>.Energy(copy);
        bool isValid = energy <= Samples<T>.Largest * Samples<T>.Largest;
        if (!isValid)
        {
            copy.Clear();
        }

        Add(SlotStart(_slot), isValid ? energy : 0, isValid);
        return isValid;
    }

    public void Clear()
    {
        _memory.Span.Clear();
        _lineEnergy.Clear();
        _samplesUntilWhole = 0;
    }

    [MethodImpl(Jit.Inline)]
    private int SlotStart(int slot) => Buffer<T>.PadToLine(2 * _ring) + (slot * Buffer<T>.PadToLine(_length));

    [MethodImpl(Jit.Inline)]
    private void Add(int start, double energy, bool isWhole)
    {
        int[] starts = _starts;
        for (int age = starts.Length - 1; age > 0; age--)
        {
            starts[age] = starts[age - 1];
        }

        starts[0] = start;
        Energy = energy;
        IsWhole = isWhole;
    }
}
