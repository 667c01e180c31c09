using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>The samples of the block that is being filled.</summary>
internal sealed class SampleBlock<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _inputs = new(length);
    private readonly Buffer<T> _desired = new(length);
    private readonly Buffer<T> _errors = new(2 * length);

    /// <summary>How many it has so far.</summary>
    public int Count { get; set; }

    public int Room => length - Count;

    public Span<T> Inputs => _inputs.Span;

    /// <summary>NaN where one was skipped.</summary>
    public Span<T> DesiredValues => _desired.Span;

    /// <summary>The foreground's and the background's in turn. This and the moments are as of the last <see cref="Complete"/>.</summary>
    public ReadOnlySpan<T> Errors => _errors.Span;

    public Moments Input { get; private set; }

    public Moments Desired { get; private set; }

    public Moments ForegroundError { get; private set; }

    public Moments BackgroundError { get; private set; }

    /// <summary>Finds the errors and the moments. With a skipped value, only the input's mean anything.</summary>
    /// <param name="echoes">The block's, by each path in turn.</param>
    [MethodImpl(Jit.Hot)]
    public void Complete(ReadOnlySpan<T> echoes)
    {
        Span<T> inputs = Inputs, desiredValues = DesiredValues, errors = _errors.Span;
        Sums input = default, desired = default, foreground = default, background = default;
        for (int n = 0; n < inputs.Length; n++)
        {
            T heard = desiredValues[n];
            input.Add(inputs[n]);
            desired.Add(heard);
            foreground.Add(errors[2 * n] = heard - Samples<T>.Clean(echoes[2 * n]));
            background.Add(errors[(2 * n) + 1] = heard - Samples<T>.Clean(echoes[(2 * n) + 1]));
        }

        (Input, Desired) = (input.Over(length), desired.Over(length));
        (ForegroundError, BackgroundError) = (foreground.Over(length), background.Over(length));
    }

    /// <summary>In double precision, where no square overflows.</summary>
    private struct Sums
    {
        private double _sum;
        private double _energy;

        [MethodImpl(Jit.Inline)]
        public readonly Moments Over(int count) => new(_sum / count, Math.Max(0, (_energy / count) - (_sum / count * (_sum / count))));

        [MethodImpl(Jit.Inline)]
        public void Add(T sample)
        {
            double value = Real<T>.ToDouble(sample);
            _sum += value;
            _energy = double.MultiplyAddEstimate(value, value, _energy);
        }
    }
}
