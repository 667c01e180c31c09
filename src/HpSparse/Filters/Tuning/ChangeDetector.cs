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

    /// <summary>The evidence that proves a change: one very clear test, or a few fair ones.</summary>
    private const double Proof = 2.6;

    /// <summary>
    /// The further evidence wanted for each tenfold drop in the input's energy. In a pause, a false alarm would cost the weights.
    /// </summary>
    private const double ProofPerDecade = 2;

    /// <summary>A test costs a further sweep for each sample, so while the error is usual this many blocks lie between tests.</summary>
    private const int RestingBlocks = 14;

    private readonly Buffer<T> _gradient;
    private readonly int _partLength;
    private readonly int _block;
    private Sums _sums;
    private double _evidence;
    private int _count;
    private int _rest;

    public ChangeDetector(int length)
    {
        _gradient = new Buffer<T>(length);
        _partLength = Math.Max(length / 2 / Parts, 32);
        _block = Parts * _partLength;
    }

    /// <summary>e²/xᵀx over the last test.</summary>
    public double ErrorRatio { get; private set; }

    /// <summary>Counts one sample, and returns whether <see cref="Observe"/> should see it.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsAwake(bool isErrorUnusual)
    {
        _rest = isErrorUnusual ? 0 : Math.Max(_rest - 1, 0);
        return _rest == 0;
    }

    /// <summary>Takes one sample, and returns whether it completes the proof of a change.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Observe(double error, ReadOnlySpan<T> regressor, double energy, double peakEnergy, double usualEnergy)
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

        return _count == 2 * _block && Conclude(usualEnergy);
    }

    public void Restart()
    {
        BeginTest();
        _evidence = 0;
        _rest = 0;
    }

    [MethodImpl(Jit.Hot)]
    private bool Conclude(double usualEnergy)
    {
        // Σa/√Σa² of the parts' agreements a is about ±1 by chance, and 4 if all are alike. What exceeds 1 adds up.
        double consistency = _sums.Spread > 0 ? _sums.Agreement / _sums.Spread : 0;
        bool isCorrelated = _sums.Agreement > LeastCorrelation * Math.Sqrt(_sums.Errors) * Math.Sqrt(_sums.Guesses);
        _evidence = Math.Max(_evidence + (isCorrelated ? consistency : Math.Min(consistency, 0)) - 1, 0);
        _rest = _evidence > 0 ? 0 : RestingBlocks * _block;

        double decadesQuieter = Math.Max(Math.Log10(usualEnergy * _block / _sums.Energies), 0);
        bool isProved = isCorrelated && _evidence >= Proof + (ProofPerDecade * decadesQuieter);
        if (isProved)
        {
            ErrorRatio = _sums.Errors / _sums.Energies;
            _evidence = 0;
        }

        BeginTest();
        return isProved;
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
