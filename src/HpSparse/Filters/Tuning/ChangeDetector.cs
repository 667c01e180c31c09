using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Tuning;

/// <summary>
/// Tells an error that the input explains, as after a change of path, from one that it does not, such as noise or a
/// second talker. Their power alone cannot. One block of samples sums the gradient e·x; the next tests whether that
/// direction predicts errors it has never seen.
/// </summary>
internal sealed class ChangeDetector<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The least correlation between errors and guesses. White input and no noise give about 0.5.</summary>
    private const double LeastCorrelation = 0.25;

    /// <summary>Coloured signals often correlate by chance, but seldom throughout a block, so it is judged in parts.</summary>
    private const int Parts = 16;

    /// <summary>The least Σa/√Σa² of the parts' agreements a: about 1 by chance, and 4 if all are alike.</summary>
    private const double LeastConsistency = 2.5;

    /// <summary>A test costs a further sweep for each sample, so while the error is usual this many blocks lie between tests.</summary>
    private const int RestingBlocks = 14;

    private readonly Buffer<T> _gradient;
    private readonly int _partLength;
    private readonly int _block;
    private Sums _sums;
    private int _count;
    private int _rest;

    public ChangeDetector(int length)
    {
        _gradient = new Buffer<T>(length);
        _partLength = Math.Max(length / 2 / Parts, 32);
        _block = Parts * _partLength;
    }

    /// <summary>The summed consistency of the latest unbroken run of tests that found the error explained.</summary>
    public double Evidence { get; private set; }

    /// <summary>The mean e² of the last test.</summary>
    public double ErrorPower { get; private set; }

    /// <summary>The mean xᵀx of the last test.</summary>
    public double Energy { get; private set; }

    /// <summary>Counts one sample, and returns whether <see cref="Observe"/> should see it.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsAwake(bool isErrorUnusual)
    {
        _rest = isErrorUnusual ? 0 : Math.Max(_rest - 1, 0);
        return _rest == 0;
    }

    /// <summary>Takes one sample, and returns whether it ends a test that found the error explained.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Observe(double error, ReadOnlySpan<T> regressor, double energy, double peakEnergy)
    {
        if (++_count <= _block)
        {
            Vectors<T>.Axpy(Real<T>.From(error / peakEnergy), regressor, _gradient.Span);
            return false;
        }

        double guess = Real<T>.ToDouble(Vectors<T>.Dot(_gradient.Span, regressor));
        _sums.Errors += error * error;
        _sums.Guesses += guess * guess;
        _sums.Energies += energy;
        _sums.PartAgreement += error * guess;
        if (_count % _partLength == 0)
        {
            _sums.Agreement += _sums.PartAgreement;
            _sums.Spread = double.Hypot(_sums.Spread, _sums.PartAgreement);
            _sums.PartAgreement = 0;
        }

        return _count == 2 * _block && Conclude();
    }

    public void Restart()
    {
        BeginTest();
        Evidence = 0;
        _rest = 0;
    }

    [MethodImpl(Jit.Hot)]
    private bool Conclude()
    {
        bool isExplained = _sums.Agreement > LeastCorrelation * Math.Sqrt(_sums.Errors) * Math.Sqrt(_sums.Guesses)
            && _sums.Agreement > LeastConsistency * _sums.Spread;
        Evidence = isExplained ? Evidence + (_sums.Agreement / _sums.Spread) : 0;
        ErrorPower = _sums.Errors / _block;
        Energy = _sums.Energies / _block;
        _rest = isExplained ? 0 : RestingBlocks * _block;
        BeginTest();
        return isExplained;
    }

    [MethodImpl(Jit.Inline)]
    private void BeginTest()
    {
        _gradient.Span.Clear();
        _sums = default;
        _count = 0;
    }

    private struct Sums
    {
        public double Errors;
        public double Guesses;
        public double Energies;
        public double Agreement;
        public double PartAgreement;
        public double Spread;
    }
}
