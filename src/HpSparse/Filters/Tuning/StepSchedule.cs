using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Tuning;

/// <summary>
/// The normalised step size. Weights that are still travelling keep their direction from one epoch to the next, and the
/// step grows. Weights that only jitter about the answer undo their earlier moves, and it shrinks.
/// </summary>
internal sealed class StepSchedule<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The step at which NLMS converges fastest.</summary>
    private const double Largest = 1;

    /// <summary>Leaves an excess error 13 dB below the noise, and still follows a path that drifts.</summary>
    private const double Smallest = 0.1;

    /// <summary>Jitter gives an agreement of about −0.5, so this halves the step in each epoch of it.</summary>
    private const double DoublingsPerAgreement = 2;

    /// <summary>The trend spans several epochs because coloured input moves the weights only slowly in its weak bands.</summary>
    private const double TrendMemory = 0.85;

    private readonly Buffer<T> _origin = new(length);
    private readonly Buffer<T> _trend = new(length);

    // The sum of step sizes in an epoch: two time constants of the filter under white input.
    private readonly double _epoch = 2.0 * Math.Max(length, 64);
    private double _progress;

    public double Mu { get; private set; } = Largest;

    /// <summary>Counts one sample that deserves the share <paramref name="excitation"/> of a step.</summary>
    [MethodImpl(Jit.Inline)]
    public void Advance(double excitation, DeferredWeights<T> weights)
    {
        _progress += Mu * excitation;
        if (_progress >= _epoch)
        {
            EndEpoch(weights.Current);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Restart(ReadOnlySpan<T> weights, bool isSettled)
    {
        weights.CopyTo(_origin.Span);
        _trend.Span.Clear();
        _progress = 0;
        Mu = isSettled ? Smallest : Largest;
    }

    [MethodImpl(Jit.Hot)]
    private void EndEpoch(ReadOnlySpan<T> weights)
    {
        Span<T> move = _origin.Span;
        Vectors<T>.Axpby(T.One, weights, -T.One, move);
        Scaling<T>.Normalize(move, move);
        double energy = Vectors<T>.Energy(move);
        if (energy > 0)
        {
            Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(energy)), move);
            double agreement = Real<T>.ToDouble(Vectors<T>.Dot(move, _trend.Span));
            Mu = Math.Clamp(Mu * double.Exp2(DoublingsPerAgreement * agreement), Smallest, Largest);
            Vectors<T>.Axpby(T.One, move, Real<T>.From(TrendMemory), _trend.Span);
            Vectors<T>.Flush(_trend.Span, Real<T>.From(Samples<T>.Smallest));
        }

        weights.CopyTo(_origin.Span);
        _progress = 0;
    }
}
