using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>The samples of the block that is being filled.</summary>
internal sealed class SampleBlock<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _inputs = new(length);
    private readonly Buffer<T> _errors = new(2 * length);
    private Moments _input;
    private Moments _desired;
    private Moments _steadyError;
    private Moments _scoutError;

    public int Count { get; private set; }

    public bool IsFull => Count == length;

    public ReadOnlySpan<T> Inputs => _inputs.Span[..Count];

    /// <summary>The steady path's and the scout's in turn.</summary>
    public Span<T> Errors => _errors.Span;

    public Moments Input => _input;

    public Moments Desired => _desired;

    public Moments SteadyError => _steadyError;

    public Moments ScoutError => _scoutError;

    [MethodImpl(Jit.Inline)]
    public void Add(T input, T desired, T steadyError, T scoutError)
    {
        _inputs.Span[Count] = input;
        Errors[2 * Count] = steadyError;
        Errors[(2 * Count) + 1] = scoutError;
        _input.Add(input);
        _desired.Add(desired);
        _steadyError.Add(steadyError);
        _scoutError.Add(scoutError);
        Count++;
    }

    public void Clear()
    {
        _input = _desired = _steadyError = _scoutError = default;
        Count = 0;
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
