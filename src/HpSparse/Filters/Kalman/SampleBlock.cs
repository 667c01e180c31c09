using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>The samples of the block that is being filled.</summary>
internal sealed class SampleBlock<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _inputs = new(2 * length);
    private readonly Buffer<T> _errors = new(2 * length);
    private Moments _input;
    private Moments _desired;
    private Moments _steadyError;
    private Moments _scoutError;

    public int Count { get; private set; }

    public bool IsFull => Count == length;

    /// <summary>The block before, and this one.</summary>
    public Span<T> Inputs => _inputs.Span;

    /// <summary>The steady path's and the scout's in turn.</summary>
    public Span<T> Errors => _errors.Span;

    public Moments Input => _input;

    public Moments Desired => _desired;

    public Moments SteadyError => _steadyError;

    public Moments ScoutError => _scoutError;

    /// <summary>Adds an input, and returns the latest block's worth of them.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> Push(T input)
    {
        Inputs[length + Count] = input;
        _input.Add(input);
        return Inputs.Slice(Count + 1, length);
    }

    /// <summary>Completes that input's sample.</summary>
    [MethodImpl(Jit.Inline)]
    public void Record(T desired, T steadyError, T scoutError)
    {
        Errors[2 * Count] = steadyError;
        Errors[(2 * Count) + 1] = scoutError;
        _desired.Add(desired);
        _steadyError.Add(steadyError);
        _scoutError.Add(scoutError);
        Count++;
    }

    public void Advance()
    {
        Inputs[length..].CopyTo(Inputs);
        _input = _desired = _steadyError = _scoutError = default;
        Count = 0;
    }

    public void Clear()
    {
        Inputs.Clear();
        Advance();
    }

    /// <summary>Sums over the block, in double precision, where no square overflows.</summary>
    public struct Moments
    {
        private double _sum;

        public double Energy { get; private set; }

        /// <summary>The mean power of so many samples, without their mean.</summary>
        public readonly double Variance(int count) => Math.Max(0, (Energy / count) - (_sum / count * (_sum / count)));

        [MethodImpl(Jit.Inline)]
        public void Add(T sample)
        {
            double value = Real<T>.ToDouble(sample);
            _sum += value;
            Energy += value * value;
        }
    }
}
