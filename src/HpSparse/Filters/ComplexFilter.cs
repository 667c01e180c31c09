using HpSparse.Filters;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>
/// An <see cref="AdaptiveFilter{T}"/> for I/Q samples, as in channel estimation and equalisation: d(n) = Σ wₖ·x(n − k), with no
/// conjugate. All spans hold real and imaginary parts in turn, and the attraction acts on each weight's magnitude.
/// </summary>
/// <remarks>
/// Processing allocates nothing, and gives the same bits however the stream is cut. Use a filter from one thread at a time.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class ComplexFilter<T> : IAdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostTaps = 1 << 26;

    /// <summary>A sample is two real measurements of the weights' parts. Their rows are orthogonal, so they can be taken in turn.</summary>
    private readonly AdaptiveFilter<T> _parts;

    // The rows (Re x, −Im x, …) and (Im x, Re x, …). Each is written twice, a row's length apart, so that it never wraps.
    private readonly T[] _realRows;
    private readonly T[] _imaginaryRows;
    private int _newest;
    private int _samplesUntilWhole;

    /// <summary>Creates a filter whose weights are zero.</summary>
    /// <param name="length">The number of complex taps.</param>
    /// <param name="options">
    /// <see cref="NlmsFilterOptions"/> (the default), <see cref="LmsFilterOptions"/> or <see cref="EfwLmsFilterOptions"/>. Their type
    /// chooses the method.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">The length or an option is out of range.</exception>
    public ComplexFilter(int length, AdaptiveFilterOptions? options = null)
    {
        Guard.Range(length is >= 1 and <= MostTaps, length, $"from 1 to {MostTaps}");
        options ??= new NlmsFilterOptions();
        Guard.NotNegative(options.Kappa);
        _parts = (options with { IsComplex = true, Kappa = options.Kappa / 2 }) switch
        {
            LmsFilterOptions lms => new LmsFilter<T>(2 * length, lms),
            EfwLmsFilterOptions windowed => new EfwLmsFilter<T>(2 * length, OverParts(windowed)),
            var nlms => new NlmsFilter<T>(2 * length, (NlmsFilterOptions)nlms),
        };
        _realRows = new T[4 * length];
        _imaginaryRows = new T[4 * length];
    }

    /// <summary>The number of complex taps.</summary>
    public int Length => _parts.Length / 2;

    /// <inheritdoc/>
    public ReadOnlySpan<T> Weights => _parts.Weights;

    /// <inheritdoc/>
    public bool IsFrozen { get; set; }

    /// <inheritdoc/>
    public long SkippedSamples { get; private set; }

    /// <inheritdoc cref="AdaptiveFilter{T}.HasDiverged"/>
    public bool HasDiverged => _parts.HasDiverged;

    /// <summary>Feeds samples into the delay line, predicts each desired value and learns from the miss.</summary>
    /// <param name="input">The system's input, the oldest first.</param>
    /// <param name="desired">The system's output, one value for each input.</param>
    /// <param name="error">Receives the errors, 0 for a skipped value. It may be the very same span as another, or empty.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ or are odd, or <paramref name="error"/> partly overlaps another span.
    /// </exception>
    [MethodImpl(Jit.Hot)]
    public void Process(ReadOnlySpan<T> input, ReadOnlySpan<T> desired, Span<T> error = default)
    {
        Guard.Range(input.Length % 2 == 0, input.Length, "an even length: a real and an imaginary part for each sample", nameof(input));
        Samples<T>.CheckBlock(input, desired, error);
        for (int n = 0; n < input.Length; n += 2)
        {
            bool isInputValid = Push(input[n], input[n + 1]);
            bool isDesiredValid = Samples<T>.IsValid(desired[n]) && Samples<T>.IsValid(desired[n + 1]);
            SkippedSamples += isInputValid && isDesiredValid ? 0 : 1;
            _parts.IsFrozen = IsFrozen || _samplesUntilWhole > 0;
            T real = _parts.ProcessRow(_realRows.AsSpan(_newest, _parts.Length), isDesiredValid ? desired[n] : T.NaN);
            T imaginary = _parts.ProcessRow(_imaginaryRows.AsSpan(_newest, _parts.Length), isDesiredValid ? desired[n + 1] : T.NaN);
            if (!error.IsEmpty)
            {
                error[n] = real;
                error[n + 1] = imaginary;
            }
        }
    }

    /// <summary>Continues from the given weights. The delay line keeps its samples.</summary>
    /// <param name="weights">Two parts for each tap.</param>
    /// <exception cref="ArgumentException"><paramref name="weights"/> has the wrong length or an invalid entry.</exception>
    public void Load(ReadOnlySpan<T> weights) => _parts.Load(weights);

    /// <inheritdoc/>
    public void Reset()
    {
        _parts.Reset();
        Array.Clear(_realRows);
        Array.Clear(_imaginaryRows);
        _samplesUntilWhole = 0;
        SkippedSamples = 0;
        IsFrozen = false;
    }

    /// <summary>The same stretch of time, and the same decay over it, with two rows for each sample.</summary>
    private static EfwLmsFilterOptions OverParts(EfwLmsFilterOptions options)
    {
        Guard.Range(options.Window is >= 1 and <= MostTaps, options.Window, $"from 1 to {MostTaps}");
        Guard.Range(options.Forgetting is > 0 and <= 1, options.Forgetting, "above 0 and at most 1");
        return options with { Window = 2 * options.Window, Forgetting = Math.Sqrt(options.Forgetting) };
    }

    /// <summary>An invalid sample enters as zero, and the weights rest until it has left.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Push(T real, T imaginary)
    {
        bool isValid = Samples<T>.IsValid(real) && Samples<T>.IsValid(imaginary);
        _samplesUntilWhole = isValid ? Math.Max(0, _samplesUntilWhole - 1) : Length;
        _newest = (_newest == 0 ? _parts.Length : _newest) - 2;
        for (int at = _newest; at < _realRows.Length; at += _parts.Length)
        {
            _realRows[at] = _imaginaryRows[at + 1] = isValid ? Samples<T>.Clean(real) : T.Zero;
            _imaginaryRows[at] = isValid ? Samples<T>.Clean(imaginary) : T.Zero;
            _realRows[at + 1] = -_imaginaryRows[at];
        }

        return isValid;
    }
}
