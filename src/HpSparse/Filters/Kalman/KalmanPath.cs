using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// One Kalman filter's belief of the path: its weights, and the variance of their error by partition and frequency. A gain for each
/// frequency whitens speech, and a second talker raises the noise and so stops the gain.
/// </summary>
/// <remarks>
/// After G. Enzner and P. Vary. Each array of powers has a unit of its own, so that any level fits <typeparamref name="T"/>.
/// </remarks>
internal sealed class KalmanPath<V, T>(Partitioning parts, Temperament temperament)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Keeping one block of each step's two loses half of it. This makes up for most of that.</summary>
    private const double Boost = 1.75;

    /// <summary>The share of the mean expected error that strong bands spill into weak ones.</summary>
    private const double Leakage = 0.003;

    /// <summary>The share of what a step explains that comes off the variance, and what a block leaves of the noise's estimate.</summary>
    private const double Learning = 0.57, NoiseMemory = 0.7;

    /// <summary>With noise so many times the largest possible echo, there is nothing to learn.</summary>
    private const double Drowned = 1e10;

    /// <summary>The unit falls no faster than by this in a block, so that the squares of a step just taken fit the next one.</summary>
    private const double LargestFall = 1e-6;

    private readonly Buffer<T> _variances = new(parts.Frequencies * parts.Columns);
    private readonly Buffer<T> _priors = new(parts.Frequencies * parts.Columns);
    private readonly Buffer<T> _drifts = new(parts.Columns);
    private readonly T[] _expected = new T[parts.Frequencies];
    private readonly T[] _noise = new T[parts.Frequencies];
    private readonly T[] _corrections = new T[2 * parts.Frequencies];
    private double _unit;
    private double _noiseUnit;

    public PathWeights<V, T> Weights { get; } = new(parts);

    public double Attraction => temperament.Attraction;

    /// <summary>‖w‖² before the latest step; or more, if that step may have been far larger.</summary>
    public double Energy { get; private set; }

    /// <summary>The variance that each partition's every frequency has yet to gain.</summary>
    public double AddedVariance { get; set; }

    /// <summary>A step's spectrum is the prior times the correction times the conjugate of the input, over the root of its unit.</summary>
    public Span<T> Priors => _priors.Span;

    /// <summary>A complex number for each frequency. Before <see cref="Update"/> it is the error's spectrum.</summary>
    public Span<T> Corrections => _corrections;

    /// <summary>Starts from the weights as they stand, and is sure of them.</summary>
    public void Restart(double energy)
    {
        _variances.Span.Clear();
        Array.Clear(_noise);
        Energy = energy;
        AddedVariance = _unit = _noiseUnit = 0;
    }

    public void CopyWeightsFrom(KalmanPath<V, T> other)
    {
        other.Weights.Values.CopyTo(Weights.Values);
        Energy = other.Energy;
    }

    public void CopyFrom(KalmanPath<V, T> other)
    {
        CopyWeightsFrom(other);
        other._variances.Span.CopyTo(_variances.Span);
        other._noise.CopyTo(_noise, 0);
        _unit = other._unit;
        _noiseUnit = other._noiseUnit;
        AddedVariance = other.AddedVariance;
    }

    /// <summary>Turns the error into corrections, and lowers the variances by what they teach.</summary>
    /// <param name="input">With its powers found.</param>
    /// <param name="errorEnergy">That of the block.</param>
    /// <param name="echoGain">The energy that the path is thought to have, whatever the weights say.</param>
    /// <param name="drift">The share of its usual drift to expect.</param>
    [MethodImpl(Jit.Hot)]
    public void Update(InputSpectra<V, T> input, double errorEnergy, double echoGain, double drift)
    {
        // No variance can be more than that of a wholly wrong path, which is therefore their unit.
        double unit = Math.Clamp(2 * Math.Max(echoGain, Energy), Math.Pow(Samples<T>.Smallest, 2), Math.Pow(Samples<T>.Largest, 2));
        Energy = Math.Max(Weights.Survey(unit), LargestFall * unit);
        double expected = Predict(input.Powers, Math.Min(_unit / unit, Drowned), Math.Min(AddedVariance / unit, 1));
        _unit = unit;
        AddedVariance = 0;

        double noise = TrackNoise(errorEnergy) / input.Unit / unit;
        if (noise > Drowned)
        {
            Corrections.Clear();
            return;
        }

        T rate = Real<T>.From(drift * temperament.Drift * parts.Pace), spread = Real<T>.From(0.5 / parts.Count);
        for (int column = 0; column < parts.Count; column++)
        {
            _drifts.Span[column] = rate * (Weights.Energies[column] + spread);
        }

        Correct(input, Real<T>.From((Leakage * expected) + Real<T>.Negligible), Real<T>.From(temperament.Caution * noise));
    }

    /// <summary>Finds the error that the variances lead one to expect at each frequency, and returns its mean.</summary>
    [MethodImpl(Jit.Hot)]
    private double Predict(ReadOnlySpan<T> powers, double rescale, double added)
    {
        int columns = parts.Columns;
        Span<T> variances = _variances.Span, priors = Priors, shares = Weights.Shares, expected = _expected;

        // An offset would make the zero frequency certain at once, yet every step disturbs it.
        variances.Slice(columns, columns).CopyTo(variances);
        V factor = V.Broadcast(Real<T>.From(rescale)), term = V.Broadcast(Real<T>.From(Math.Max(added, Real<T>.Negligible)));
        V most = V.Broadcast(T.One);
        T total = T.Zero;
        for (int k = 0; k < expected.Length; k++)
        {
            V sum = V.Zero;
            for (nint column = 0, i = k * columns; column < columns; column += V.Count, i += V.Count)
            {
                V variance = V.MultiplyAdd(V.Load(variances, i), factor, term);
                variance = V.IfLess(variance, most, variance, most);
                V prior = variance * V.Load(shares, column);
                V.Store(variance, variances, i);
                V.Store(prior, priors, i);
                sum = V.MultiplyAdd(prior, V.Load(powers, i), sum);
            }

            total += expected[k] = V.Sum(sum);
        }

        return Real<T>.ToDouble(total - expected[0]) / parts.Block;
    }

    /// <summary>Takes the recent error's spectrum for the noise's, and returns its unit.</summary>
    [MethodImpl(Jit.Hot)]
    private double TrackNoise(double errorEnergy)
    {
        double old = NoiseMemory * _noiseUnit;
        _noiseUnit = Math.Max(old + ((1 - NoiseMemory) * errorEnergy / (2 * parts.Block)), Math.Pow(Samples<T>.Smallest, 2));
        T keep = Real<T>.From(old / _noiseUnit), scale = Real<T>.From(Math.Sqrt((1 - NoiseMemory) / _noiseUnit));
        T floor = Real<T>.From(Real<T>.Negligible);
        Span<T> noise = _noise, errors = Corrections;
        for (int k = 0; k < noise.Length; k++)
        {
            T re = errors[2 * k] * scale, im = errors[(2 * k) + 1] * scale;
            noise[k] = (keep * noise[k]) + (re * re) + (im * im) + floor;
        }

        return _noiseUnit;
    }

    [MethodImpl(Jit.Hot)]
    private void Correct(InputSpectra<V, T> input, T leakage, T caution)
    {
        int columns = parts.Columns;
        Span<T> variances = _variances.Span, priors = Priors, powers = input.Powers, drifts = _drifts.Span, corrections = Corrections;
        T scale = Real<T>.From(Boost / (2 * parts.Block) / Math.Sqrt(input.Unit)), learning = Real<T>.From(-Learning);
        for (int k = 0; k < _noise.Length; k++)
        {
            T inverse = T.One / (_expected[k] + leakage + (caution * _noise[k]));
            corrections[2 * k] *= scale * inverse;
            corrections[(2 * k) + 1] *= scale * inverse;
            V loss = V.Broadcast(learning * inverse);
            for (nint column = 0, i = k * columns; column < columns; column += V.Count, i += V.Count)
            {
                V variance = V.Load(variances, i), explained = V.Load(priors, i) * V.Load(powers, i);
                V.Store(V.MultiplyAdd(explained * loss, variance, variance + V.Load(drifts, column)), variances, i);
            }
        }
    }
}
