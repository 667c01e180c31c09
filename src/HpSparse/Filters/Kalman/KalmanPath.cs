using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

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
    /// <summary>The share of what a step explains that comes off the variance.</summary>
    public const double Learning = 0.63;

    /// <summary>Keeping one block of each step's two loses half of it. This makes up for most of that.</summary>
    private const double Boost = 1.75;

    /// <summary>What a block leaves of the noise's estimate.</summary>
    private const double NoiseMemory = 0.7;

    /// <summary>With noise so many times the largest possible echo, there is nothing to learn, and the steps would be subnormal.</summary>
    private const double Drowned = 1e10;

    /// <summary>The unit falls no faster than by this in a block, so that the squares of a step just taken fit the next one.</summary>
    private const double LargestFall = 1e-6;

    private readonly Buffer<T> _variances = new(parts.Frequencies * parts.Columns);
    private readonly Buffer<T> _priors = new(parts.Frequencies * parts.Columns);
    private readonly Buffer<T> _movements = new(parts.Columns);
    private readonly Buffer<T> _expected = new(parts.Frequencies);
    private readonly Buffer<T> _precisions = new(parts.Frequencies);
    private readonly T[] _mobility = [.. Enumerable.Repeat(T.One, parts.Frequencies)];
    private readonly Buffer<T> _noise = new(parts.Frequencies);
    private double _noiseUnit;

    public PathWeights<V, T> Weights { get; } = new(parts);

    public double Attraction => temperament.Attraction;

    /// <summary>A correction is this times the error and its precision, over the root of the input's unit.</summary>
    public double StepSize => Boost / (2 * parts.Block);

    /// <summary>That of the variances. Times the input's, it is the unit of an error's power.</summary>
    public double Unit { get; private set; }

    /// <summary>What the movement that it expects is multiplied by, at each frequency.</summary>
    public Span<T> Mobility => _mobility;

    /// <summary>The power of the error that the variances account for, at each frequency.</summary>
    public ReadOnlySpan<T> Expected => _expected.Padded;

    /// <summary>The reciprocal of the whole error's power, with leakage and noise.</summary>
    public ReadOnlySpan<T> Precisions => _precisions.Padded;

    /// <summary>‖w‖² before the latest step; or more, if that step may have been far larger.</summary>
    public double Energy { get; private set; }

    /// <summary>The variance that each partition's every frequency has yet to gain.</summary>
    public double AddedVariance { get; set; }

    /// <summary>A step's spectrum is the prior times the correction times the conjugate of the input, over the root of its unit.</summary>
    public Span<T> Priors => _priors.Span;

    /// <summary>Before <see cref="Update"/> they are the error's spectrum.</summary>
    public Spectrum<T> Corrections { get; } = new(parts);

    /// <summary>Starts from the weights as they stand, and is sure of them.</summary>
    public void Restart(double energy)
    {
        _variances.Span.Clear();
        _noise.Padded.Clear();
        Energy = energy;
        AddedVariance = Unit = _noiseUnit = 0;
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
        other._noise.Span.CopyTo(_noise.Span);
        Unit = other.Unit;
        _noiseUnit = other._noiseUnit;
        AddedVariance = other.AddedVariance;
    }

    /// <summary>Turns the error into corrections, and lowers the variances by what they teach.</summary>
    /// <param name="input">With its powers found.</param>
    /// <param name="errorPower">That of the block.</param>
    /// <param name="echoGain">The energy that the path is thought to have, whatever the weights say.</param>
    /// <param name="movement">The share of its usual movement to expect.</param>
    [MethodImpl(Jit.Hot)]
    public void Update(InputSpectra<V, T> input, double errorPower, double echoGain, double movement)
    {
        // No variance can be more than that of a wholly wrong path, which is therefore their unit.
        double unit = Math.Clamp(2 * Math.Max(echoGain, Energy), Samples<T>.SmallestPower, Math.Pow(Samples<T>.Largest, 2));
        Energy = Math.Max(Weights.Survey(unit), LargestFall * unit);
        Predict(input.Powers, Unit / unit, Math.Min(AddedVariance / unit, 1));
        Unit = unit;
        AddedVariance = 0;

        double noise = TrackNoise(errorPower) / input.Unit / unit;
        if (noise > Drowned)
        {
            Corrections.Clear();
            _precisions.Padded.Clear();
            return;
        }

        T rate = Real<T>.From(movement * temperament.Movement * parts.Pace), spread = Real<T>.From(0.5 / parts.Count);
        for (int column = 0; column < parts.Count; column++)
        {
            _movements.Span[column] = rate * (Weights.Energies[column] + spread);
        }

        Correct(input, temperament.Caution * noise);
        Narrow(input.Powers);
    }

    /// <summary>Finds the error that the variances lead one to expect at each frequency.</summary>
    [MethodImpl(Jit.Hot)]
    private void Predict(ReadOnlySpan<T> powers, double rescale, double added)
    {
        int columns = parts.Columns;
        Span<T> variances = _variances.Span, priors = Priors, shares = Weights.Shares, expected = _expected.Span;
        V factor = V.Broadcast(Real<T>.From(rescale)), term = V.Broadcast(Real<T>.From(Math.Max(added, Real<T>.Negligible)));
        V most = V.Broadcast(T.One);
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

            expected[k] = V.Sum(sum);
        }
    }

    /// <summary>Takes the recent error's spectrum for the noise's, and returns its unit.</summary>
    [MethodImpl(Jit.Hot)]
    private double TrackNoise(double errorPower)
    {
        double old = NoiseMemory * _noiseUnit;
        _noiseUnit = Math.Max(old + ((1 - NoiseMemory) * errorPower / 2), Samples<T>.SmallestPower);
        V keep = Splat(old / _noiseUnit), scale = Splat(Math.Sqrt((1 - NoiseMemory) / _noiseUnit)), floor = Splat(Real<T>.Negligible);
        Span<T> noise = _noise.Padded, re = Corrections.Re, im = Corrections.Im;
        for (nint k = 0; k < noise.Length; k += V.Count)
        {
            ComplexLanes<V, T> error = ComplexLanes<V, T>.Load(re, im, k) * scale;
            V power = V.MultiplyAdd(error.Re, error.Re, V.MultiplyAdd(error.Im, error.Im, floor));
            V.Store(V.MultiplyAdd(keep, V.Load(noise, k), power), noise, k);
        }

        return _noiseUnit;
    }

    /// <summary>Weighs the error at each frequency by its precision.</summary>
    [MethodImpl(Jit.Hot)]
    private void Correct(InputSpectra<V, T> input, double noiseUnit)
    {
        ReadOnlySpan<T> expected = Expected, leakage = input.Leakage.Factors, noise = _noise.Padded;
        Span<T> precisions = _precisions.Padded, re = Corrections.Re, im = Corrections.Im;
        V caution = Splat(noiseUnit), floor = Splat(Real<T>.Negligible), scale = Splat(StepSize / Math.Sqrt(input.Unit)), one = Splat(1);
        for (nint k = 0; k < precisions.Length; k += V.Count)
        {
            V precision = one / V.MultiplyAdd(V.Load(expected, k), V.Load(leakage, k), V.MultiplyAdd(V.Load(noise, k), caution, floor));
            V.Store(precision, precisions, k);
            (ComplexLanes<V, T>.Load(re, im, k) * scale * precision).Store(re, im, k);
        }
    }

    /// <summary>Lowers the variances by what the block teaches, and raises them by the movement that it expects.</summary>
    [MethodImpl(Jit.Hot)]
    private void Narrow(ReadOnlySpan<T> powers)
    {
        int columns = parts.Columns;
        Span<T> variances = _variances.Span, priors = Priors, movements = _movements.Span, precisions = _precisions.Span;
        Span<T> factors = Mobility;
        V learning = Splat(-Learning);
        for (int k = 0; k < precisions.Length; k++)
        {
            V loss = learning * V.Broadcast(precisions[k]), mobility = V.Broadcast(factors[k]);
            for (nint column = 0, i = k * columns; column < columns; column += V.Count, i += V.Count)
            {
                V variance = V.Load(variances, i), explained = V.Load(priors, i) * V.Load(powers, i);
                V moved = V.MultiplyAdd(V.Load(movements, column), mobility, variance);
                V.Store(V.MultiplyAdd(explained * loss, variance, moved), variances, i);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Splat(double value) => V.Broadcast(Real<T>.From(value));
}
