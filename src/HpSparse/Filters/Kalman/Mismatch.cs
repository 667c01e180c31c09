using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// A block's error regressed on the predicted echo at each frequency, in units of the error that the Kalman filter expects. It is noise
/// while the weights are right. Where they lag, score over information is the share that they lack, with the phase as its imaginary part.
/// </summary>
internal sealed class Mismatch<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BlockFourier<T> _fourier;
    private readonly Buffer<T> _information;

    /// <summary>In radians a sample; but 0 in the top quarter, where what aliases turns the other way.</summary>
    private readonly Buffer<T> _frequencies;

    public Mismatch(Partitioning parts, BlockFourier<T> fourier)
    {
        _fourier = fourier;
        _information = new(parts.Frequencies);
        _frequencies = new(parts.Frequencies);
        Scores = new(parts);
        for (int k = 0; k < 3 * parts.Block / 4; k++)
        {
            _frequencies.Span[k] = Real<T>.From(Math.PI * k / parts.Block);
        }
    }

    public Spectrum<T> Scores { get; }

    public ReadOnlySpan<T> Information => _information.Padded;

    /// <summary>The same for a shift in time, which turns each frequency in proportion.</summary>
    public TimingEvidence Timing { get; private set; }

    /// <param name="path">The foreground, just updated.</param>
    /// <param name="echoes">The block's, by each path in turn.</param>
    /// <param name="offset">The level of the foreground's.</param>
    /// <param name="inputUnit">That of the input's powers.</param>
    [MethodImpl(Jit.Hot)]
    public void Find(KalmanPath<V, T> path, ReadOnlySpan<T> echoes, T offset, double inputUnit)
    {
        Transform(echoes, offset);
        Span<T> re = Scores.Re, im = Scores.Im, informations = _information.Padded, frequencies = _frequencies.Padded;
        ReadOnlySpan<T> errorsRe = path.Corrections.Re, errorsIm = path.Corrections.Im;
        ReadOnlySpan<T> precisions = path.Precisions, expected = path.Expected;
        V inputScale = Splat(1 / Math.Sqrt(inputUnit)), pathScale = Splat(1 / Math.Sqrt(path.Unit)), errorScale = Splat(1 / path.StepSize);
        V score = V.Zero, total = V.Zero, absorbed = V.Zero;
        for (nint k = 0; k < re.Length; k += V.Count)
        {
            ComplexLanes<V, T> echo = ComplexLanes<V, T>.Load(re, im, k) * inputScale * pathScale;
            ComplexLanes<V, T> error = ComplexLanes<V, T>.Load(errorsRe, errorsIm, k) * pathScale * errorScale;
            ComplexLanes<V, T> product = error.TimesConjugate(echo);
            V precision = V.Load(precisions, k), frequency = V.Load(frequencies, k);
            V information = V.MultiplyAdd(echo.Re, echo.Re, echo.Im * echo.Im) * precision, weight = frequency * frequency * information;
            product.Store(re, im, k);
            V.Store(information, informations, k);
            score = V.MultiplyAdd(frequency, product.Im, score);
            total += weight;
            absorbed = V.MultiplyAdd(weight, V.Load(expected, k) * precision, absorbed);
        }

        double sum = Real<T>.ToDouble(V.Sum(total)), share = sum > 0 ? Real<T>.ToDouble(V.Sum(absorbed)) / sum : 0;
        Timing = new(Real<T>.ToDouble(V.Sum(score)), sum, KalmanPath<V, T>.Learning * share);
    }

    [MethodImpl(Jit.Inline)]
    private static V Splat(double value) => V.Broadcast(Real<T>.From(value));

    /// <summary>Leaves the echo's spectrum where the scores go.</summary>
    [MethodImpl(Jit.Hot)]
    private void Transform(ReadOnlySpan<T> echoes, T offset)
    {
        int block = echoes.Length / 2;
        Span<T> re = Scores.Re[..block], im = Scores.Im[..block];
        Lines<V, T>.Unzip(echoes, re, im);
        TensorPrimitives.Subtract(re, offset, re);
        im.Clear();
        _fourier.Samples[..echoes.Length].Clear();
        Lines<V, T>.Zip(re, im, _fourier.Samples[echoes.Length..]);
        _fourier.Forward();
        Lines<V, T>.Unzip(_fourier.Spectrum[..(2 * (block + 1))], Scores.Re[..(block + 1)], Scores.Im[..(block + 1)]);
    }
}
